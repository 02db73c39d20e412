// A DFA as a plain value.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/alphabet.h"
#include "automata/nfa.h"
#include "automata/subsets.h"

namespace rxjit::detail {

/// A set of sides, one bit each.
using SideSet = std::uint8_t;

[[nodiscard]] constexpr SideSet side_bit(Side side) {
  return static_cast<SideSet>(1U << static_cast<unsigned>(side));
}

struct Dfa {
  const Alphabet* alphabet = nullptr;
  Direction direction = Direction::Forward;
  /// By the side behind the first position.
  std::array<StateId, kSideCount> starts{};
  /// A row for each state, with a column for each symbol.
  std::vector<StateId> targets;
  /// For each state, the sides ahead with which it accepts.
  std::vector<SideSet> accepts;

  /// Counting the dead state.
  [[nodiscard]] std::size_t size() const { return accepts.size(); }
  [[nodiscard]] StateId start(Side behind) const { return starts[static_cast<std::size_t>(behind)]; }
  [[nodiscard]] StateId target(StateId state, Symbol symbol) const {
    return targets[(state * alphabet->size()) + symbol];
  }
};

/// The DFA for `goal`, over an alphabet that must outlive it.
/// Empty if that takes more than `max_work` steps, each of a few nanoseconds and at most a few bytes.
[[nodiscard]] std::optional<Dfa> determinize(const Nfa& nfa, const Alphabet& alphabet, Goal goal,
                                             std::size_t max_work);

/// The sides ahead with which `state` accepts.
[[nodiscard]] SideSet accepting_sides(Subsets& subsets, StateId state);

}  // namespace rxjit::detail
