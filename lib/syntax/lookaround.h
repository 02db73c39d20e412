// Lookaround, rewritten as far as it can be into what a DFA runs.
//
// At either end of the pattern, one of fixed length becomes a margin: `(?<=id=)\d+` is `id=\d+`, less three
// bytes. One that asks about a single character becomes a Look. Any other needs a pass of its own.
#pragma once

#include "syntax/parse.h"

namespace rxjit::detail {

/// Leaves no `Around` in `pattern.expr`, and numbers the group of `\K`.
void lower_lookarounds(Pattern& pattern);

/// `expr` with each lookaround of one character as an assertion, which a DFA can run.
[[nodiscard]] Expr with_neighbor_looks(const Expr& expr);

}  // namespace rxjit::detail
