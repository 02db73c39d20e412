// Patterns as books write them, such as `(0 + 1)* · 1 + ε`. docs/languages.md has the notation.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "syntax/parse.h"

namespace rxjit::detail {

/// Each symbol is a group, so that the tree keeps the shape that was written. Throws `Error`.
[[nodiscard]] Pattern parse_textbook(std::string_view text, Options options);

/// Whether `symbol` means something else there.
[[nodiscard]] bool is_textbook_operator(std::string_view symbol);

/// A remark on the first thing in such a pattern that may be meant in another way.
[[nodiscard]] std::optional<std::string> note_on_textbook(std::string_view pattern, bool has_alphabet);
/// For a pattern in another syntax: a remark on the first sign that its writer may have meant as a book does.
[[nodiscard]] std::optional<std::string> note_on_signs(std::string_view pattern);

}  // namespace rxjit::detail
