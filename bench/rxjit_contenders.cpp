// rxjit with its default options, then each engine, and each strategy forced.

#include "rxjit_contenders.h"

#include <limits>

#include "contender.h"
#include "support/shared_data.h"
#include "support/variants.h"

namespace rxjit::bench {
namespace {

using detail::Strategy;

std::size_t sum_rules(const RegexSet& set, std::string_view text) {
  std::size_t sum = 0;
  set.matches_by_line(text, [&](const Match&, std::span<const std::size_t> ids) {
    for (const std::size_t id : ids) sum += id + 1;
  });
  return sum;
}

std::vector<Job> modes_of(const testing::Variant& variant, Task task, const std::string& pattern) {
  if (task >= Task::Rules && variant.name != "rxjit") return {};
  if (task == Task::Rules)
    return {[set = RegexSet(testing::split_lines(pattern))](const Input& input) {
      return sum_rules(set, input.text);
    }};
  if (task == Task::FirstRules) {
    return {[pattern](const Input& input) {
      return sum_rules(RegexSet(testing::split_lines(pattern)), input.lines.front());
    }};
  }
  if (task == Task::Construct) {
    return {[pattern](const Input& input) { return Regex(pattern).is_match(input.lines.front()) ? 1U : 0U; }};
  }
  const bool is_for_lines = variant.tuning.strategy && variant.tuning.strategy != Strategy::Scan;
  if ((is_for_lines && task != Task::CountLines) || (variant.engine == Engine::Jit && !testing::has_jit()))
    return {};
  const Regex regex = variant.compile(pattern, {.multi_line = task == Task::FindAll});
  if (task == Task::CountLines)
    return {[regex](const Input& input) { return regex.count_lines(input.text); }};
  if (task == Task::Captures) return {group_sizes(regex)};
  if (task == Task::IsMatch)
    return {count_each_line([regex](std::string_view line) { return regex.is_match(line); })};
  return {[regex](const Input& input) {
    std::size_t sum = 0;
    for (const Match match : regex.find_all(input.text)) sum += match.start() + match.end();
    return sum;
  }};
}

Contender contender(testing::Variant variant, bool is_slow = false) {
  variant.trace = nullptr;
  return {variant.name,
          [variant](Task task, const std::string& pattern) { return modes_of(variant, task, pattern); },
          is_slow, variant.engine == Engine::Auto || variant.engine == Engine::Jit, true};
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
    Entry(contender({"probes", Engine::Jit, kBest, {.strategy = Strategy::Probes}})),
    Entry(contender({"streams", Engine::Jit, kBest, {.strategy = Strategy::LineStreams}})),
    Entry(contender({"lanes", Engine::Jit, kBest, {.strategy = Strategy::Lanes}}, true)),
    Entry(contender({"jump-table", Engine::Jit, kBest, {.strategy = Strategy::Scan}}, true)),
    Entry(contender({"table", Engine::Table}, true)),
    Entry(contender({"lazy", Engine::LazyDfa}, true)),
    Entry(contender({"nfa", Engine::Nfa}, true)),
};

}  // namespace

Job group_sizes(const Regex& regex) {
  return [regex, groups = Captures()](const Input& input) mutable {
    std::size_t sum = 0;
    for (const std::string_view line : input.lines) {
      regex.captures(line, groups);
      for (std::size_t i = 0; i < groups.size(); ++i) sum += groups[i].value_or(Match()).size();
    }
    return sum;
  };
}

}  // namespace rxjit::bench
