// Thompson's construction as books teach it, and ε-removal.
//
// Each part of the pattern has one start, which no edge of its own enters, and one end, which none leaves. So
// the end of one part can be the start of the next, and `(a+b)*abb` has 11 states. The engines use
// automata/nfa.h.
#pragma once

#include "automata/graph.h"
#include "language/recorder.h"
#include "language/source.h"

namespace rxjit::detail {

/// Each label is a class, an assertion or empty. A file's automaton keeps its states, and its longer labels
/// are spelled out.
[[nodiscard]] Graph classic_nfa(const Source& source, Recorder& recorder);

/// The same states. Each has an edge to the closure of wherever its own closure has one.
[[nodiscard]] Graph without_empty_edges(const Graph& graph, const Source& source, Recorder& recorder);

}  // namespace rxjit::detail
