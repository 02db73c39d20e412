// A backtracking program as its interpreter runs it: each step is several instructions.
//
// Real patterns are literals between runs of one class. So a step is up to eight literal bytes, the start of
// a group, a run, and the end of a group. `\[(\w+)\] (.*)` is ten instructions and three steps:
//
//   "[" Save 2, \w{1,} Save 3      "] " Save 4, .{0,} Save 5      Accept
//
// Every instruction has a step that starts with it, so a saved choice can resume at any.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "support/byte_set.h"
#include "support/id.h"
#include "syntax/expr.h"

namespace rxjit::detail {

using InstructionId = Id<struct InstructionTag>;
constexpr InstructionId kNoInstruction{0xFFFFFFFF};

/// A set of ASCII bytes, as a vector shuffle tests it: entry n has bit h for the byte whose nibbles are (h,
/// n).
struct AsciiRows {
  alignas(16) std::array<std::uint8_t, 16> rows{};

  [[nodiscard]] bool contains(unsigned byte) const { return ((rows[byte % 16] >> (byte / 16)) & 1) != 0; }
};

struct Step {
  /// What comes after the literal and the first save.
  enum class Kind : std::uint8_t {
    Nothing,
    One,     ///< One of `members`.
    Fixed,   ///< `min` of them.
    Run,     ///< From `min` to `max` of them, none of which is ever given back.
    Greedy,  ///< The same, but it gives them back, as far as one of `others`.
    /// It skips `members`: the bytes of its class that cannot start what follows. If what follows starts with
    /// an unbounded run and fails, it would fail anywhere in that run, so the retry skips `others` too.
    Lazy,
    Split,
    Other,  ///< The `instruction`, as it is.
  };

  /// The next eight bytes, with only the bits of `mask`, must be `value`.
  std::uint64_t mask = 0;
  std::uint64_t value = 0;
  AsciiRows members;
  /// For `Greedy`, the bytes that can follow. For `Lazy`, those in both its class and that of the next run.
  AsciiRows others;
  std::uint32_t min = 0;
  std::uint32_t max = 0;
  /// The registers that get the position before the run and after it. No program reads register 0.
  std::uint32_t open = 0;
  std::uint32_t close = 0;
  /// The first after the literal and the save. It runs alone where the text has a byte outside ASCII.
  InstructionId instruction = kNoInstruction;
  /// The one that a saved choice resumes, and the one after the step.
  InstructionId choice = kNoInstruction;
  InstructionId next = kNoInstruction;
  std::uint8_t literal_size = 0;
  Kind kind = Kind::Nothing;
  /// Whether the class has members outside ASCII, and whether what follows it can start with such a byte.
  bool has_high_members = false;
  bool has_high_followers = false;

  /// If it fails from one start, it also fails from any later one in the run of its class there.
  [[nodiscard]] bool starts_with_open_run() const {
    return literal_size == 0 && (kind == Kind::Run || kind == Kind::Greedy) && max == kUnbounded;
  }
};

struct BacktrackProgram;

/// One for each instruction. `reads_groups` if what the pattern matches can depend on where its groups start.
[[nodiscard]] std::vector<Step> make_steps(const BacktrackProgram& program, bool reads_groups);

}  // namespace rxjit::detail
