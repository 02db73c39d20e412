// Regular grammars and automata are the same thing, with a nonterminal for each state.
//
// In a right-linear grammar, A derives what is accepted from A on, so `A -> a B` is an edge from A to B. In a
// left-linear one, B derives what leads to B, so that edge is `B -> A a`. Each is the other with its edges
// and its productions reversed.
#pragma once

#include "automata/graph.h"
#include "language/grammar.h"
#include "language/recorder.h"
#include "language/style.h"

namespace rxjit::detail {

/// `grammar` is right-linear or left-linear.
[[nodiscard]] Graph graph_of(const Grammar& grammar, const Style& style, Recorder& recorder);

/// States keep their names if all look like nonterminals. Throws `Error` unless each label is a class or
/// empty.
[[nodiscard]] Grammar linear_grammar(Graph graph, const Style& style, Linearity linearity,
                                     Recorder& recorder);

}  // namespace rxjit::detail
