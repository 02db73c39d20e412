// Cutting a pattern that may span lines down to what one line must hold.
//
// In a text of several lines, `ERROR\s+disk full` can match across a line feed, but some line then holds
// `disk full`. Searching whole buffers for lines is fast, so that finds the few texts worth trying.
//
// A part that reads no line feed matches inside one line. Assertions that see a line feed and the text's edge
// alike stay, and the others are dropped, which only loosens it.
#pragma once

#include <vector>

#include "syntax/expr.h"

namespace rxjit::detail {

/// Whether `expr` matches in lines joined by line feeds just if it matches in one of them alone.
[[nodiscard]] bool keeps_to_a_line(const Expr& expr);

/// A regular expression without groups that matches in some line wherever `expr` matches in them all.
[[nodiscard]] Expr line_filter(const Expr& expr);

/// Whether every match of `expr` has a line feed. It may miss obscure cases.
[[nodiscard]] bool needs_line_feed(const Expr& expr);

/// Where `expr` has a telling start, then a repetition of text and line feeds alike, and then more: adds a
/// regular expression without groups for that start and that repetition, up to the end of the text.
void add_unclosed_openers(const Expr& expr, std::vector<Expr>& openers);

}  // namespace rxjit::detail
