// Automaton to pattern, by state elimination: a state is removed, and each path through it becomes an edge
// labelled `in (loop)* out`, until one edge is left.
//
// Arden's method is the same algebra. A state's edges are its equation, `X = loop X + out Y`; Arden's rule
// solves that as `X = (loop)* out Y`; and putting this into the other equations removes the state.
//
// The length of the result depends on the order. The state that adds least goes first (Delgado and Morais,
// 2004), and the DFA of the reversed language is tried too: `[ab]*abb` is what that one says.
#pragma once

#include <span>
#include <string>

#include "language/named_dfa.h"

namespace rxjit::detail {

/// The states named in `order` go first. Throws `Error`.
[[nodiscard]] std::string pattern_of(const Graph& graph, const Style& style, const Limits& limits,
                                     RegexMethod method, std::span<const std::string> order,
                                     Recorder& recorder);

/// By `RegexMethod::Shortest`. `dfa` is minimal.
[[nodiscard]] std::string pattern_of(const NamedDfa& dfa, Recorder& recorder);

}  // namespace rxjit::detail
