// The instructions of a backtracking program that only read the text. Machine code calls these for whatever
// needs decoding.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "automata/backtrack_program.h"
#include "plan/kernels.h"

namespace rxjit::detail {

/// The runs of backtrack_run.h, a byte at a time.
struct ScalarRuns {
  static std::size_t skip(const AsciiRows& set, std::string_view text, std::size_t at, std::size_t limit) {
    limit = std::min(limit, text.size());
    while (at < limit && set.contains(byte_at(text, at))) ++at;
    return at;
  }
  static std::size_t find_last(const AsciiRows& set, std::string_view text, std::size_t floor,
                               std::size_t end) {
    for (; end > floor; --end) {
      if (set.contains(byte_at(text, end - 1))) return end - 1;
    }
    return floor;
  }
};

/// Moves `at` past a member of `set`, if one is next.
[[nodiscard]] bool read_wide(const ByteClass& set, std::string_view text, std::size_t& at);
[[nodiscard]] inline bool read_member(const ByteClass& set, std::string_view text, std::size_t& at) {
  if (at == text.size()) return false;
  if (set.bytes.contains(byte_at(text, at))) return ++at, true;
  return set.is_wide && byte_at(text, at) >= 0x80 && read_wide(set, text, at);
}

/// Where a run of up to `count` members from `at` ends. `count` is left with how many more it could have had.
[[nodiscard]] std::size_t read_run(const ByteClass& set, std::string_view text, std::size_t at,
                                   std::size_t& count);

// These return the position after the instruction, or `npos` if it fails.
[[nodiscard]] std::size_t read_chars(const ByteClass& set, const Instruction& instruction,
                                     std::string_view text, std::size_t at);
[[nodiscard]] std::size_t read_again(Encoding encoding, const Instruction& instruction, std::string_view text,
                                     std::size_t at, const std::size_t* registers);

/// A `SlowStep`.
std::size_t take_slow_step(const BacktrackProgram* program, std::size_t id, const char* text,
                           std::size_t size, std::size_t at, const std::size_t* registers) noexcept;

}  // namespace rxjit::detail
