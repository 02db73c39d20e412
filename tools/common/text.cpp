#include "common/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

namespace tools {
namespace {

unsigned byte_at(std::string_view text, std::size_t at) { return static_cast<unsigned char>(text[at]); }

bool is_c1_control(std::string_view character) { return character.size() == 2 && character < "\xC2\xA0"; }

void append_hex(std::string& out, std::string_view prefix, unsigned byte) {
  out.append(prefix).append({"0123456789ABCDEF"[byte / 16], "0123456789ABCDEF"[byte % 16]});
}

/// How many bytes at the start of `text` are printable ASCII other than `a` and `b`.
std::size_t plain_prefix(std::string_view text, char a, char b) {
  using Bytes = signed char __attribute__((vector_size(16)));
  using Words = std::uint64_t __attribute__((vector_size(16)));
  const auto is_special = [&](auto bytes) {
    return (bytes < ' ') | (bytes == static_cast<signed char>(a)) | (bytes == static_cast<signed char>(b));
  };
  std::size_t size = 0;
  for (Bytes bytes; text.size() - size >= sizeof bytes; size += sizeof bytes) {
    std::memcpy(&bytes, &text[size], sizeof bytes);
    if (const auto found = Words(is_special(bytes)); (found[0] | found[1]) != 0) break;
  }
  while (size < text.size() && is_special(static_cast<signed char>(text[size])) == 0) ++size;
  return size;
}

/// Copies plain runs, and gives each other character to `special`, or each invalid byte with `false`.
void append_escaped(std::string& out, std::string_view text, char a, char b, auto special) {
  for (;;) {
    const std::size_t plain = plain_prefix(text, a, b);
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return;
    const std::size_t size = char_size(text);
    special(text.substr(0, std::max<std::size_t>(size, 1)), size != 0);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
}

}  // namespace

std::size_t char_size(std::string_view text) {
  const unsigned lead = byte_at(text, 0);
  if (lead < 0x80) return 1;
  const std::size_t size = 2U + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return 0;
  for (std::size_t i = 1; i < size; ++i) {
    if ((byte_at(text, i) & 0xC0) != 0x80) return 0;
  }
  const unsigned start = (lead << 8) | byte_at(text, 1);
  const bool is_overlong = (start >= 0xE080 && start < 0xE0A0) || (start >= 0xF080 && start < 0xF090);
  const bool is_no_character = (start >= 0xEDA0 && start < 0xEE00) || start >= 0xF490;
  return is_overlong || is_no_character ? 0 : size;
}

bool is_utf8(std::string_view text) {
  for (std::size_t size = 0; !text.empty(); text.remove_prefix(size)) {
    size = byte_at(text, 0) >= 0x80 ? char_size(text) : std::max<std::size_t>(plain_prefix(text, 0, 0), 1);
    if (size == 0) return false;
  }
  return true;
}

bool is_printable(std::string_view head) {
  constexpr std::string_view kUsualControls("\0\a\b\t\n\v\f\r\33", 9);
  constexpr std::size_t kMaxCharBytes = 4;
  while (head.remove_prefix(plain_prefix(head, 0, 0)), !head.empty()) {
    const std::size_t size = char_size(head);
    if (size == 0) return head.size() < kMaxCharBytes;
    if (size == 1 && kUsualControls.find(head.front()) == std::string_view::npos) return false;
    head.remove_prefix(size);
  }
  return true;
}

void append_number(std::string& out, std::uint64_t number, std::size_t width) {
  std::array<char, 20> digits{};
  const auto size =
      static_cast<std::size_t>(std::to_chars(digits.begin(), digits.end(), number).ptr - digits.data());
  if (width > size) out.append(width - size, ' ');
  out.append(digits.data(), size);
}

void append_for_terminal(std::string& out, std::string_view text) {
  append_escaped(out, text, '\x7F', '\x7F', [&](std::string_view bytes, bool is_valid) {
    if (bytes == "\t" || (is_valid && bytes.size() > 1 && !is_c1_control(bytes))) {
      out += bytes;
    } else {
      for (std::size_t i = 0; i < bytes.size(); ++i) append_hex(out, "\\x", byte_at(bytes, i));
    }
  });
}

std::string for_terminal(std::string_view text) {
  std::string out;
  append_for_terminal(out, text);
  return out;
}

void append_json(std::string& out, std::string_view text) {
  out += '"';
  append_escaped(out, text, '"', '\\', [&](std::string_view bytes, bool is_valid) {
    constexpr std::string_view kShort = "\"\\\n\r\t";
    if (const std::size_t index = kShort.find(bytes); index != std::string_view::npos) {
      out.append({'\\', "\"\\nrt"[index]});
    } else if (is_c1_control(bytes)) {
      append_hex(out, "\\u00", byte_at(bytes, 1));
    } else if (is_valid && bytes.size() == 1) {
      append_hex(out, "\\u00", byte_at(bytes, 0));
    } else {
      out += is_valid ? bytes : "\uFFFD";
    }
  });
  out += '"';
}

}  // namespace tools
