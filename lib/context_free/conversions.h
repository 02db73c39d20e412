// From a grammar to a pushdown automaton, and back.
//
// A grammar's automaton keeps on its stack what is left to derive: it replaces a nonterminal by a right side,
// and matches a terminal against the input. An automaton's grammar has a nonterminal `<p,X,q>` for the words
// on which it can go from p to q with the net effect of popping X. Either way, a run is a leftmost
// derivation.
#pragma once

#include "context_free/pushdown.h"
#include "language/grammar.h"
#include "language/recorder.h"

namespace rxjit::detail {

[[nodiscard]] Pushdown pushdown_of(const Grammar& grammar, const Style& style, Recorder& recorder);

/// It has no useless symbols. Each production's `origin` is the move that it stands for, if any. Throws
/// `Error`.
[[nodiscard]] Grammar grammar_of(const Pushdown& pushdown, const Limits& limits, Recorder& recorder);

/// For the same language. A new symbol at the bottom of the stack shows when the old stack is empty. The
/// moves keep their indexes.
[[nodiscard]] Pushdown accepting_by(ContextFree::Acceptance acceptance, Pushdown pushdown,
                                    const Limits& limits);

}  // namespace rxjit::detail
