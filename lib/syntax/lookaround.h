// Lookaround, and all else that is not a regular expression, rewritten as far as it can be into what a DFA
// runs.
//
// At either end of the pattern, a lookaround of fixed length becomes a margin: `(?<=id=)\d+` is `id=\d+`,
// less three bytes. One that asks about a single character becomes a Look. If anything else is left, the
// pattern is kept for the backtracker, and the DFA gets a looser one.
#pragma once

#include "syntax/parse.h"

namespace rxjit::detail {

/// Leaves only what a DFA runs in `pattern.expr`, and numbers the group of `\K`. Throws `Error`.
void lower_to_regular(Pattern& pattern, const Options& options);

/// Whether a DFA can run all of it.
[[nodiscard]] bool is_regular(const Expr& expr);

/// `expr` with each lookaround of one character as an assertion, which a DFA can run.
[[nodiscard]] Expr with_neighbor_looks(const Expr& expr);

/// A regular expression with no groups that matches from wherever `expr` does, and from wherever a `Skip`
/// would be reached. Unless `reads_on`, it can also end where `expr` does.
[[nodiscard]] Expr loosened(const Expr& expr, Encoding encoding, bool reads_on = true);

/// Whether all its matches have as many characters.
[[nodiscard]] bool has_fixed_length(const Expr& expr);

/// Whether NFA simulation, with a pass for each lookaround, finds what `expr` matches, and its groups.
[[nodiscard]] bool can_simulate(const Expr& expr);

}  // namespace rxjit::detail
