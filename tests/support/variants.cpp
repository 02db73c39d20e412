#include "support/variants.h"

#include <array>
#include <limits>
#include <stdexcept>

#include "search/pattern_program.h"

namespace rxjit::testing {

Regex Variant::compile(std::string_view pattern, Options options) const {
  options.engine = engine;
  options.limits = limits;
  options.instruction_set = instruction_set;
  detail::Tuning traced = tuning;
  traced.trace = trace;
  return detail::make_regex(detail::parse(std::array{std::string(pattern)}, options), options,
                            std::string(pattern), traced);
}

bool Variant::has_run_its_strategy() const {
  const std::size_t strategy = index_of(tuning.strategy.value());
  return trace->compiled[strategy] || (engine != Engine::Jit && trace->interpreted[strategy]);
}

bool has_jit() {
  static const bool works = Regex::compile("a", {.engine = Engine::Jit}).has_value();
  return works;
}

std::vector<InstructionSet> instruction_sets() {
  std::vector<InstructionSet> sets{InstructionSet::Sse2};
  for (const InstructionSet wider : {InstructionSet::Avx2, InstructionSet::Avx512}) {
    if (detail::best_isa(wider) != detail::best_isa(sets.back())) sets.push_back(wider);
  }
  return sets;
}

std::vector<Variant> engines() {
  std::vector<Variant> variants;
  for (const Engine engine : {Engine::Nfa, Engine::LazyDfa, Engine::Table, Engine::Auto, Engine::Jit}) {
    if (engine != Engine::Jit || has_jit()) variants.push_back({std::string(to_string(engine)), engine});
  }
  return variants;
}

std::vector<Variant> forcing(detail::Strategy strategy) {
  static constexpr std::array kSetNames{"best", "avx512", "avx2", "sse2"};
  const detail::Tuning tuning{.backtracking_factor = 0,
                              .compile_cost_factor = std::numeric_limits<double>::infinity(),
                              .strategy = strategy};
  std::vector<Variant> variants;
  for (const InstructionSet set : instruction_sets()) {
    const std::string name = kSetNames[static_cast<std::size_t>(set)];
    variants.push_back({"precompiled " + name, Engine::Auto, set, tuning});
    if (has_jit() && traits_of(strategy).has_emitter)
      variants.push_back({"jit " + name, Engine::Jit, set, tuning});
  }
  if (variants.empty()) throw std::logic_error("no variant runs this strategy");
  return variants;
}

Spans spans_of(const Captures& groups) {
  Spans spans(groups.size(), {std::string_view::npos, std::string_view::npos});
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (const std::optional<Match> match = groups[group]) spans[group] = {match->start(), match->end()};
  }
  return spans;
}

}  // namespace rxjit::testing
