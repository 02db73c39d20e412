// Surrogates as characters, as in a Python `str`.
//
// UTF-8 has no surrogates, so a class that names one usually just lacks it. But Python can hand over a text
// in which each has the three bytes that UTF-8 would give its code: U+DC80 is ED B2 80. The engines read
// those as three stray bytes. For such a text the pattern starts with `(*SURROGATES)`, and its classes are
// rewritten to take the three together: `[^a]` becomes `[^a]|\xED[\xA0-\xBF][\x80-\xBF]`.
#pragma once

#include <optional>
#include <string_view>

#include "syntax/expr.h"

namespace rxjit::detail {

constexpr std::string_view kReadsSurrogates = "(*SURROGATES)";

/// The surrogate whose three bytes start `text`.
[[nodiscard]] std::optional<char32_t> leading_surrogate(std::string_view text);

/// In the classes of `expr`, the codes from D800 to DFFF are surrogates. In those of the result, they are
/// stray bytes.
[[nodiscard]] Expr with_surrogates_as_bytes(const Expr& expr);

}  // namespace rxjit::detail
