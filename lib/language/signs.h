// The signs that books use, in each of the forms in which they get typed or pasted.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include "support/utf8.h"
#include "syntax/reader.h"
#include "syntax/unicode.h"

namespace rxjit::detail {

using Signs = std::span<const std::string_view>;

inline constexpr auto kEmptySigns =
    std::to_array<std::string_view>({"ε", "ϵ", "ɛ", "𝜀", "λ", "Λ", "\\epsilon", "\\varepsilon", "\\lambda"});
inline constexpr auto kEmptyWords = std::to_array<std::string_view>({"eps", "epsilon", "lambda"});
inline constexpr auto kNothingSigns =
    std::to_array<std::string_view>({"∅", "⌀", "Ø", "ø", "φ", "ϕ", "Φ", "\\emptyset", "\\varnothing"});
inline constexpr auto kArrows = std::to_array<std::string_view>({"->", "-->", "=>", "→", "⟶", "⇒", "::="});
/// A line of a grammar or a table whose symbols are bytes.
inline constexpr std::string_view kBytesDirective = "%bytes";

[[nodiscard]] inline bool is_one_of(std::string_view text, Signs signs) {
  return std::ranges::find(signs, text) != signs.end();
}
[[nodiscard]] inline bool names_empty_string(std::string_view text) {
  return is_one_of(text, kEmptySigns) || is_one_of(text, kEmptyWords);
}

inline bool eat_any(Reader& reader, Signs signs) {
  return std::ranges::any_of(signs, [&](std::string_view sign) { return reader.eat(sign); });
}

[[nodiscard]] inline bool sees_blank(const Reader& reader) {
  return !reader.at_end() && blank_chars().contains(char_after(reader.rest(), 0).code);
}
inline void skip_blanks(Reader& reader) {
  while (sees_blank(reader)) reader.take();
}

}  // namespace rxjit::detail
