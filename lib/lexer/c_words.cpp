#include "lexer/c_words.h"

#include <array>

#include "syntax/look.h"

namespace rxjit::detail {
namespace {

std::size_t literal_size(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != text.front() && text[at] != '\n') at += text[at] == '\\' ? 2U : 1U;
  return at < text.size() && text[at] == text.front() ? at + 1 : std::min(at, text.size());
}

}  // namespace

std::size_t word_size(std::string_view text) {
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.front() == '"' || text.front() == '\'') return literal_size(text);
  if (is_among(text.substr(0, 2), std::to_array<std::string_view>({"&&", "||", "::", "->", "%{", "%}"})))
    return 2;
  return std::max<std::size_t>(
      1, static_cast<std::size_t>(std::ranges::find_if_not(text, is_word_byte) - text.begin()));
}

bool is_blank(std::string_view word) {
  return word.find_first_of(" \t\r\n") == 0 || word.starts_with("/*") || word.starts_with("//");
}

bool is_word_byte(char byte) {
  return static_cast<unsigned char>(byte) < 0x80 &&
         kAsciiSides[static_cast<unsigned char>(byte)] == Side::AsciiWord;
}

}  // namespace rxjit::detail
