#include "syntax/printable.h"

#include <vector>

#include "support/utf8.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kMaxRangesShown = 8;

void append_printable(std::string& text, char32_t code) {
  static const auto& hidden = *new CharSet(unicode_property("C").value_or(CharSet()) | CharSet::strays() |
                                           (space_chars() - CharSet::of(' ')));
  if (hidden.contains(code)) {
    text += escaped(code);
  } else {
    append_char(text, code);
  }
}

std::string class_body(const std::vector<CharRange>& ranges) {
  std::string text;
  const auto append = [&](char32_t code) {
    if (code == '\\' || code == '[' || code == ']' || code == '^' || code == '-') text += '\\';
    append_printable(text, code);
  };
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (i == kMaxRangesShown) return text + "...";
    const auto [first, last] = ranges[i];
    append(first);
    if (last > first + 1) text += '-';
    if (last > first) append(last);
  }
  return text;
}

}  // namespace

std::string escaped(char32_t code) {
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (code == '\t') return "\\t";
  std::string digits;
  for (char32_t rest = is_stray(code) ? code & 0xFF : code; rest != 0 || digits.size() < 2; rest /= 16) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[rest % 16]);
  }
  return code < 0x80 || is_stray(code) ? "\\x" + digits : "\\x{" + digits + "}";
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const Char next = char_after(text, at);
    append_printable(result, next.code);
    at += next.size;
  }
  return result;
}

std::string printable(const CharSet& chars) {
  if (chars == word_chars()) return "\\w";
  if (chars == digit_chars()) return "\\d";
  if (chars == space_chars()) return "\\s";
  const auto ranges = chars.ranges();
  if (ranges.size() == 1 && ranges[0].first == ranges[0].last && ranges[0].first != ' ')
    return class_body(ranges);
  const CharSet universe = chars.contains(kMaxChar) ? CharSet::scalars() : CharSet::of_bytes(~ByteSet());
  const auto missing = (universe - chars).ranges();
  if (missing.empty()) return "any";
  const bool is_negated = (chars - CharSet::strays() - universe).empty() && missing.size() < ranges.size();
  return is_negated ? "[^" + class_body(missing) + "]" : "[" + class_body(ranges) + "]";
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace rxjit::detail
