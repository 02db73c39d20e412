// Automaton to pattern, by state elimination: a state is removed, and each path through it becomes an edge
// labelled `in (loop)* out`, until one edge is left.
//
// The length of the result depends on the order. The state that adds least goes first (Delgado and Morais,
// 2004), and the DFA of the reversed language is tried too: `[ab]*abb` is what that one says.
#pragma once

#include <string>

#include "language/language.h"

namespace rxjit::detail {

/// `language` is minimal.
[[nodiscard]] std::string pattern_of(const Language& language);

}  // namespace rxjit::detail
