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

std::vector<std::string_view> words_of_c(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, word_size(text));
    text.remove_prefix(word.size());
    if (!is_blank(word)) words.push_back(word == "%{" || word == "%}" ? word.substr(1) : word);
  }
  return words;
}

std::size_t line_size(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && text[at] != '\n')
    at += text.substr(at).starts_with("\\\n") ? 2 : word_size(text.substr(at));
  return at;
}

std::optional<std::size_t> action_size(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view line = text.substr(at, line_size(text.substr(at)));
    for (const std::string_view word : words_of_c(line)) {
      if (word == "{") ++depth;
      if (word == "}" && depth > 0) --depth;
    }
    at += line.size();
    if (depth == 0) return at;
  }
  return text.empty() ? std::optional<std::size_t>(0) : std::nullopt;
}

bool is_blank(std::string_view word) {
  return word.find_first_of(" \t\r\n") == 0 || word.starts_with("/*") || word.starts_with("//");
}

bool is_word_byte(char byte) {
  return static_cast<unsigned char>(byte) < 0x80 &&
         kAsciiSides[static_cast<unsigned char>(byte)] == Side::AsciiWord;
}

}  // namespace rxjit::detail
