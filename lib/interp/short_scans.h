// Scans of a line that need no tables, sixteen bytes at a time.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace rxjit::detail {

using ShortVector = signed char __attribute__((vector_size(16)));

[[nodiscard]] inline ShortVector load_short(const char* at) {
  ShortVector bytes;
  std::memcpy(&bytes, at, sizeof bytes);
  return bytes;
}

[[nodiscard]] inline bool any_byte(ShortVector bytes) {
  const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(bytes);
  return (words[0] | words[1]) != 0;
}

/// Whether `text` has no line feed and no high byte.
[[nodiscard]] inline bool is_ascii_line(std::string_view text) {
  ShortVector found{};
  const auto add = [&](ShortVector bytes) { found |= (bytes < 0) | (bytes == '\n'); };
  if (text.size() < sizeof found) {
    for (const char byte : text) add(ShortVector{static_cast<signed char>(byte)});
  } else {
    for (std::size_t at = 0; at < text.size() - sizeof found; at += sizeof found) add(load_short(&text[at]));
    add(load_short(&text[text.size() - sizeof found]));
  }
  return !any_byte(found);
}

/// False only if `text` lacks `literal` in any ASCII case, as judged by its first, middle and last bytes.
[[nodiscard]] inline bool may_hold(std::string_view text, std::string_view literal) {
  const std::size_t last = literal.size() - 1;
  if (text.size() < last + sizeof(ShortVector)) return true;
  const auto fits_from = [&](std::size_t at) {
    const auto fits = [&](std::size_t i) {
      return (load_short(&text[at + i]) | 0x20) == static_cast<signed char>(literal[i] | 0x20);
    };
    return fits(0) & fits(last / 2) & fits(last);
  };
  const std::size_t final_start = text.size() - last - sizeof(ShortVector);
  ShortVector found = fits_from(final_start);
  for (std::size_t at = 0; at < final_start; at += sizeof found) found |= fits_from(at);
  return any_byte(found);
}

/// As `text.find(literal)`, by its first and last bytes. `literal` is not empty.
[[nodiscard]] inline std::size_t find_literal(std::string_view text, std::string_view literal) {
  const std::size_t last = literal.size() - 1;
  std::size_t at = 0;
  for (; at + last + sizeof(ShortVector) <= text.size(); at += sizeof(ShortVector)) {
    const ShortVector both = (load_short(&text[at]) == static_cast<signed char>(literal.front())) &
                             (load_short(&text[at + last]) == static_cast<signed char>(literal.back()));
    if (!any_byte(both)) continue;
    std::size_t base = at;
    for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, 2>>(both)) {
      for (std::uint64_t bits = word & 0x0101010101010101; bits != 0; bits &= bits - 1) {
        const std::size_t start = base + (static_cast<std::size_t>(std::countr_zero(bits)) / 8);
        if (std::memcmp(&text[start], literal.data(), last) == 0) return start;
      }
      base += sizeof word;
    }
  }
  return text.find(literal, at);
}

}  // namespace rxjit::detail
