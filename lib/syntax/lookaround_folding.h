// Short lookarounds, folded into the pattern around them, so that a DFA alone says whether there is a match.
//
// A lookahead is pushed through what follows it, a character at a time, and each class on the way is split by
// the lookahead's own. `(?!20)\d+` becomes `[013-9]\d*|2(?:(?!0)|[1-9]\d*)`, where a look at one character
// is an assertion. A lookbehind goes the other way.
//
// The result matches in just the same texts. It may read on where the pattern stops, so it says nothing of
// where a match is.
#pragma once

#include <optional>

#include "syntax/expr.h"

namespace rxjit::detail {

/// Nothing unless all that is left is regular, and small.
[[nodiscard]] std::optional<Expr> fold_lookarounds(const Expr& expr);

}  // namespace rxjit::detail
