// Automata as text for people.
#pragma once

#include <string>

#include "automata/dfa.h"
#include "automata/nfa.h"

namespace rxjit::detail {

/// A heading, then a line for each state. `>` marks the start, and `*` a state that accepts.
[[nodiscard]] std::string describe(const Nfa& nfa);

/// The same for a DFA over whole texts. The dead state and the edges to it are left out.
[[nodiscard]] std::string describe(const Dfa& dfa);

}  // namespace rxjit::detail
