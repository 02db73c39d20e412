// Text as a sequence of characters.
//
// A character is a valid UTF-8 sequence or else a single *stray byte*. Stray byte b has the code U+DC00 + b,
// a surrogate, which no valid sequence encodes. So any bytes split into characters in exactly one way, read
// from either end, and a pattern over raw bytes is a pattern over text in which every high byte is stray.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace rxjit::detail {

enum class Encoding : std::uint8_t { Utf8, Bytes };

constexpr char32_t kMaxChar = 0x10FFFF;
constexpr char32_t kFirstSurrogate = 0xD800;
constexpr char32_t kLastSurrogate = 0xDFFF;
constexpr char32_t kFirstStray = 0xDC80;
constexpr char32_t kLastStray = 0xDCFF;

[[nodiscard]] constexpr char32_t char_of_byte(unsigned byte) { return byte < 0x80 ? byte : 0xDC00 + byte; }
[[nodiscard]] constexpr bool is_stray(char32_t code) { return code >= kFirstStray && code <= kLastStray; }
[[nodiscard]] constexpr bool is_continuation(unsigned byte) { return (byte & 0xC0) == 0x80; }
[[nodiscard]] constexpr bool is_scalar(char32_t code) {
  return code <= kMaxChar && (code < kFirstSurrogate || code > kLastSurrogate);
}
[[nodiscard]] constexpr unsigned utf8_size(char32_t code) {
  return 1U + (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
}
/// Byte `index` of the UTF-8 for `code`.
[[nodiscard]] constexpr unsigned utf8_byte(char32_t code, unsigned index) {
  const unsigned size = utf8_size(code);
  if (size == 1) return code;
  const unsigned bits = code >> (6 * (size - 1 - index));
  return index == 0 ? ((0xFF00U >> size) & 0xFF) | bits : 0x80 | (bits & 0x3F);
}

[[nodiscard]] constexpr std::uint8_t byte_at(std::string_view text, std::size_t at) {
  return static_cast<std::uint8_t>(text[at]);
}

struct Char {
  char32_t code;
  unsigned size;  ///< In bytes.
};

/// The character that starts at `at`, which is before the end.
[[nodiscard]] constexpr Char char_after(std::string_view text, std::size_t at) {
  const unsigned lead = byte_at(text, at);
  const Char single{char_of_byte(lead), 1};
  if (lead < 0xC2 || lead > 0xF4) return single;
  const unsigned size = 2U + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (text.size() - at < size) return single;
  char32_t code = lead & (0x7FU >> size);
  for (unsigned i = 1; i < size; ++i) {
    if (!is_continuation(byte_at(text, at + i))) return single;
    code = (code << 6) | (byte_at(text, at + i) & 0x3FU);
  }
  return utf8_size(code) == size && is_scalar(code) ? Char{code, size} : single;
}

/// The start of the character that holds the byte at `at`. The end of the text is its own start.
[[nodiscard]] constexpr std::size_t char_start(std::string_view text, std::size_t at) {
  if (at == text.size()) return at;
  std::size_t start = at;
  while (start > 0 && at - start < 3 && is_continuation(byte_at(text, start))) --start;
  return start == at || start + char_after(text, start).size > at ? start : at;
}

/// The character that ends at `at`, which is after the start.
[[nodiscard]] constexpr Char char_before(std::string_view text, std::size_t at) {
  const std::string_view head(text.data(), at);
  return char_after(head, char_start(head, at - 1));
}

inline void append_char(std::string& text, char32_t code) {
  if (is_stray(code)) return text.push_back(static_cast<char>(code & 0xFF));
  for (unsigned i = 0; i < utf8_size(code); ++i) text.push_back(static_cast<char>(utf8_byte(code, i)));
}

}  // namespace rxjit::detail
