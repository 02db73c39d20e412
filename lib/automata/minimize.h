// DFA minimization by Hopcroft's partition refinement, in O(k n log n) for n states and k symbols.
//
// States start out grouped by the contexts with which they accept, and by label, so a lexer's rules stay
// apart.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "automata/dfa.h"

namespace rxjit::detail {

/// A block of a partition of the states.
using BlockId = std::uint32_t;

/// A block falls into two parts, of which just one goes into `splitter` on `symbol`. With no splitter, they
/// differ in what they accept.
struct Split {
  std::span<const StateId> splitter;
  Symbol symbol = 0;
  std::span<const StateId> larger;
  std::span<const StateId> smaller;
};

/// The smallest DFA that accepts what `dfa` accepts. The dead state stays at index 0, and the others are
/// numbered breadth first, so that equivalent DFAs over one alphabet come out equal.
[[nodiscard]] Dfa minimize(const Dfa& dfa, const std::function<void(const Split&)>& watch = {});

/// `dfa` with the states of each block merged, numbered in the same way. Blocks are below its size.
[[nodiscard]] Dfa quotient(const Dfa& dfa, std::span<const BlockId> block_of);

}  // namespace rxjit::detail
