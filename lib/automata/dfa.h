// A DFA as a plain value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/alphabet.h"
#include "automata/nfa.h"
#include "automata/subsets.h"

namespace rxjit::detail {

struct Dfa {
  const Alphabet* alphabet = nullptr;
  Direction direction = Direction::Forward;
  /// By the context behind the first position.
  std::vector<StateId> starts;
  /// A row for each state, with a column for each symbol.
  std::vector<StateId> targets;
  /// For each state, the contexts ahead with which it accepts.
  std::vector<ContextSet> accepts;
  /// Empty, or for each state a number that says more of what it accepts, such as a lexer's rule.
  std::vector<std::uint32_t> labels;

  /// Counting the dead state.
  [[nodiscard]] std::size_t size() const { return accepts.size(); }
  [[nodiscard]] StateId target(StateId state, Symbol symbol) const {
    return targets[(std::size_t{state} * alphabet->size()) + symbol];
  }
  /// Whether the arrays agree in size, each edge leads to a state, and the dead state is dead.
  [[nodiscard]] bool is_well_formed() const;
};

/// The DFA for `goal`, over an alphabet that must outlive it.
/// Empty if that takes more than `max_work` steps, each of a few nanoseconds and at most a few bytes.
[[nodiscard]] std::optional<Dfa> determinize(const Nfa& nfa, const Alphabet& alphabet, Goal goal,
                                             std::size_t max_work,
                                             Anchoring anchoring = Anchoring::Unanchored);

/// The same for each state that `subsets` can reach from `starts`, which it gave. Throws `Error`.
[[nodiscard]] Dfa determinize(Subsets& subsets, std::vector<StateId> starts, const Limits& limits);

/// The contexts ahead with which `state` accepts.
[[nodiscard]] ContextSet accepting_contexts(Subsets& subsets, const Alphabet& alphabet, StateId state);

}  // namespace rxjit::detail
