// rxjit with its default options, then each engine, and each form forced.

#include <limits>

#include "contender.h"
#include "support/variants.h"

namespace rxjit::bench {
namespace {

using detail::LineForm;

std::vector<Job> modes_of(const testing::Variant& variant, Task task, const std::string& pattern) {
  if (task == Task::Construct) {
    if (variant.name != "rxjit") return {};
    return {[pattern](const Input& input) { return Regex(pattern).is_match(input.lines.front()) ? 1U : 0U; }};
  }
  const bool has_form = variant.tuning.line_form.has_value() && variant.tuning.has_probes;
  if ((has_form && task != Task::CountLines) || (variant.engine == Engine::Jit && !testing::has_jit()))
    return {};
  const Regex regex = variant.compile(pattern, {.multi_line = task == Task::FindAll});
  if (task == Task::CountLines)
    return {[regex](const Input& input) { return regex.count_lines(input.text); }};
  if (task == Task::IsMatch)
    return {count_each_line([regex](std::string_view line) { return regex.is_match(line); })};
  return {[regex](const Input& input) {
    std::size_t sum = 0;
    for (const Match match : regex.find_all(input.text)) sum += match.start() + match.end();
    return sum;
  }};
}

Contender contender(const testing::Variant& variant, bool is_slow = false) {
  return {variant.name,
          [variant](Task task, const std::string& pattern) { return modes_of(variant, task, pattern); },
          is_slow};
}

constexpr InstructionSet kBest = InstructionSet::Best;

const std::array kEntries{
    Entry(contender({"rxjit"})),
    Entry(contender({"avx2", Engine::Auto, InstructionSet::Avx2})),
    Entry(contender({"sse2", Engine::Auto, InstructionSet::Sse2})),
    Entry(contender({"jit", Engine::Jit})),
    Entry(contender({"precompiled",
                     Engine::Auto,
                     kBest,
                     {.compile_cost_factor = std::numeric_limits<double>::infinity()}})),
    Entry(contender({"probes", Engine::Jit, kBest, {.line_form = LineForm::Probes}})),
    Entry(contender({"streams", Engine::Jit, kBest, {.line_form = LineForm::Streams}})),
    Entry(contender({"lanes", Engine::Jit, kBest, {.line_form = LineForm::Lanes}}, true)),
    Entry(contender(
        {"jump-table", Engine::Jit, kBest, {.has_probes = false, .line_form = LineForm::EachLine}}, true)),
    Entry(contender({"table", Engine::Table}, true)),
    Entry(contender({"lazy", Engine::LazyDfa}, true)),
    Entry(contender({"nfa", Engine::Nfa}, true)),
};

}  // namespace
}  // namespace rxjit::bench
