#include "decode/json_object.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace rxgrep {
namespace {

constexpr std::size_t kNoEnd = std::string_view::npos;

void skip_blanks(std::string_view& text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
}

/// After the string whose quote is at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  for (std::size_t quote = start; (quote = text.find('"', quote + 1)) != kNoEnd;) {
    std::size_t backslashes = 0;
    while (text[quote - backslashes - 1] == '\\') ++backslashes;
    if (backslashes % 2 == 0) return quote + 1;
  }
  return kNoEnd;
}

std::size_t end_of_value(std::string_view text) {
  if (text.starts_with('"')) return end_of_string(text, 0);
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); at = text[at] == '"' ? end_of_string(text, at) : at + 1) {
    const bool closes = text[at] == '}' || text[at] == ']';
    if (depth == 0 && (closes || text[at] == ',')) return at;
    if (text[at] == '{' || text[at] == '[') ++depth;
    if (closes) --depth;
  }
  return kNoEnd;
}

/// Of a `\uXXXX` at the start of `text`, which it then drops.
std::optional<std::uint32_t> take_code_unit(std::string_view& text) {
  constexpr std::size_t kSize = 6;
  std::uint32_t unit = 0;
  if (text.size() < kSize || !text.starts_with("\\u") ||
      std::from_chars(text.data() + 2, text.data() + kSize, unit, 16).ptr != text.data() + kSize)
    return std::nullopt;
  text.remove_prefix(kSize);
  return unit;
}

void append_utf8(std::string& out, std::uint32_t code) {
  const int trailing = (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  out += static_cast<char>((trailing == 0 ? 0 : 0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
    out += static_cast<char>(0x80 | ((code >> shift) & 0x3F));
}

/// `first`, with the second half of a pair from `rest` if it needs one.
std::uint32_t take_character(std::uint32_t first, std::string_view& rest) {
  if (first < 0xD800 || first > 0xDFFF) return first;
  std::string_view after = rest;
  const std::uint32_t second = take_code_unit(after).value_or(0);
  if (first > 0xDBFF || second < 0xDC00 || second > 0xDFFF) return 0xFFFD;
  rest = after;
  return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

}  // namespace

std::optional<JsonMember> JsonObject::next() {
  skip_blanks(rest_);
  if (rest_.starts_with(',')) rest_.remove_prefix(1);
  skip_blanks(rest_);
  const std::size_t key_end = rest_.starts_with('"') ? end_of_string(rest_, 0) : kNoEnd;
  if (key_end == kNoEnd) return std::nullopt;
  std::string_view value = rest_.substr(key_end);
  skip_blanks(value);
  if (!value.starts_with(':')) return std::nullopt;
  value.remove_prefix(1);
  skip_blanks(value);
  const std::size_t end = end_of_value(value);
  if (end == kNoEnd) return std::nullopt;
  const JsonMember member{rest_.substr(1, key_end - 2), value.substr(0, end)};
  rest_ = value.substr(end);
  return member;
}

void append_unescaped(std::string& out, std::string_view value) {
  std::string_view rest = value.substr(1, value.size() - 2);
  for (;;) {
    const std::size_t backslash = std::min(rest.find('\\'), rest.size());
    out += rest.substr(0, backslash);
    rest.remove_prefix(backslash);
    if (rest.size() < 2) return;
    if (const std::optional<std::uint32_t> unit = take_code_unit(rest)) {
      append_utf8(out, take_character(*unit, rest));
      continue;
    }
    const std::size_t index = std::string_view("nrtbf\"\\/").find(rest[1]);
    out += index != std::string_view::npos ? std::string_view("\n\r\t\b\f\"\\/").substr(index, 1)
                                           : rest.substr(0, 2);
    rest.remove_prefix(2);
  }
}

}  // namespace rxgrep
