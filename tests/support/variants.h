// Every way to run a pattern: each engine, and each strategy forced, on each instruction set that is at hand.
#pragma once

#include <cstddef>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/processor.h"
#include "rxjit/rxjit.h"
#include "search/driver.h"

namespace rxjit::testing {

struct Variant {
  std::string name;
  Engine engine = Engine::Auto;
  InstructionSet instruction_set = InstructionSet::Best;
  detail::Tuning tuning;
  Limits limits;
  /// What its regexes have done, which copies share. By default it is kept only if a strategy is forced.
  std::shared_ptr<detail::Trace> trace = tuning.strategy ? std::make_shared<detail::Trace>() : nullptr;

  [[nodiscard]] Regex compile(std::string_view pattern, Options options = {}) const;
  /// Whether the strategy that it forces has run: under `Engine::Jit`, as machine code.
  [[nodiscard]] bool has_run_its_strategy() const;

  friend std::ostream& operator<<(std::ostream& out, const Variant& variant) { return out << variant.name; }
};

[[nodiscard]] bool has_jit();
[[nodiscard]] std::vector<InstructionSet> instruction_sets();

/// The five engines as users get them.
[[nodiscard]] std::vector<Variant> engines();
/// `strategy` in the interpreters, and in machine code if it has any. Never none.
[[nodiscard]] std::vector<Variant> forcing(detail::Strategy strategy);

using Spans = std::vector<std::pair<std::size_t, std::size_t>>;

[[nodiscard]] Spans spans_of(std::ranges::range auto&& matches) {
  Spans spans;
  for (const Match& match : matches) spans.emplace_back(match.start(), match.end());
  return spans;
}

/// With (npos, npos) for a group that took no part.
[[nodiscard]] Spans spans_of(const Captures& groups);

}  // namespace rxjit::testing
