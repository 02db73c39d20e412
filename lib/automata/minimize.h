// DFA minimization by Hopcroft's partition refinement, in O(k n log n) for n states and k symbols.
//
// States start out grouped by the contexts with which they accept.
#pragma once

#include "automata/dfa.h"

namespace rxjit::detail {

/// The smallest DFA that accepts what `dfa` accepts. The dead state stays at index 0, and the others are
/// numbered breadth first, so that equivalent DFAs over one alphabet come out equal.
[[nodiscard]] Dfa minimize(const Dfa& dfa);

}  // namespace rxjit::detail
