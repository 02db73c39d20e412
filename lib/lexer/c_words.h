// Cutting C into words: its tokens, its comments, and each byte of white space.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace rxjit::detail {

using Words = std::span<const std::string_view>;

/// Of the word that starts `text`, which is not empty.
[[nodiscard]] std::size_t word_size(std::string_view text);

/// Those that are not blank. flex's `%{` and `%}` count as braces.
[[nodiscard]] std::vector<std::string_view> words_of_c(std::string_view text);

/// Up to the first line feed that is not in a comment or a string.
[[nodiscard]] std::size_t line_size(std::string_view text);
/// Up to the end of a line on which no brace is left open. Empty if there is none.
[[nodiscard]] std::optional<std::size_t> action_size(std::string_view text);

/// White space, or a comment.
[[nodiscard]] bool is_blank(std::string_view word);
/// Of a name or a number.
[[nodiscard]] bool is_word_byte(char byte);

[[nodiscard]] inline bool names_member(Words words, std::size_t index) {
  return index > 0 && (words[index - 1] == "." || words[index - 1] == "->");
}

[[nodiscard]] inline bool is_among(std::string_view word, Words words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace rxjit::detail
