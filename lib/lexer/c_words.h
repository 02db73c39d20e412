// Cutting C into words: its tokens, its comments, and each byte of white space.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>

namespace rxjit::detail {

using Words = std::span<const std::string_view>;

/// Of the word that starts `text`, which is not empty.
[[nodiscard]] std::size_t word_size(std::string_view text);

/// White space, or a comment.
[[nodiscard]] bool is_blank(std::string_view word);
/// Of a name or a number.
[[nodiscard]] bool is_word_byte(char byte);

[[nodiscard]] inline bool is_among(std::string_view word, Words words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace rxjit::detail
