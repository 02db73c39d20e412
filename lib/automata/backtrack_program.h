// A pattern as instructions for a backtracker. It is Thompson's NFA, with a run of one class as one
// instruction, and with instructions for what no NFA has a state for.
//
// Each instruction knows the bytes that can come next on a path through it. So a choice is saved only where
// both ways could go on, and real patterns are nearly deterministic. `(\d+),(.*);` is
//
//   Save 2, Chars \d, Greedy \d, Save 3, Literal ",", Save 4, Greedy ., Save 5, Literal ";", Accept
//
// in which the first run saves no choice, as no digit can follow it, and the second gives back only to a `;`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "automata/steps.h"
#include "support/byte_set.h"
#include "syntax/parse.h"

namespace rxjit::detail {

/// What can be next in the text. It may hold more than can.
struct NextBytes {
  ByteSet bytes;
  bool has_end = false;

  [[nodiscard]] bool allows(std::string_view text, std::size_t at) const {
    return at == text.size() ? has_end : bytes.contains(byte_at(text, at));
  }
  friend auto operator<=>(const NextBytes&, const NextBytes&) = default;
};

/// A class, ready to be read.
struct ByteClass {
  CharSet chars;
  /// The bytes that are members by themselves.
  ByteSet bytes;
  /// A byte outside ASCII must be decoded.
  bool is_wide = false;
  /// It holds bytes that are not valid UTF-8.
  bool has_strays = false;
};

struct Instruction {
  /// Each goes on to `next` unless it says otherwise, or fails to the last choice saved.
  enum class Op : std::uint8_t {
    Literal,  ///< Reads `count` bytes that are `values[operand...]` once the bits of `masks` are set in them.
    Chars,    ///< Reads `count` members of `classes[operand]`.
    Greedy,   ///< Reads up to `count` of them, and with `flag` gives them back one by one.
    Lazy,     ///< Reads none, and then one more each time, up to `count`.
    Look,     ///< Where `look` holds, of `classes[operand]` if it is about a set.
    Split,    ///< Saves the choice of `other`.

    Save,     ///< Puts the position in register `operand`. With `flag`, backtracking need not undo it.
    Copy,     ///< Puts register `count` there.
    Forget,   ///< Unsets `count` registers from there on.
    IfMoved,  ///< Goes to `other` instead if the position is that in register `operand`.
    IfGroup,  ///< Where register `operand` is set; or with `flag`, where it is not.

    // A *scope* is the body of a lookaround or an atomic group.
    Enter,   ///< Notes the choices saved, and the position, in register `operand` and the next. `other`
             ///< follows the scope.
    Commit,  ///< Drops the choices saved since then.
    Rewind,  ///< Goes back to that position.

    Backreference,  ///< Reads the text between register `operand` and the next.
    Call,           ///< Runs `other`, and then `next`. `flag`: the groups that it sets stay so.
    Return,
    Origin,  ///< Where the search began.
    Skip,    ///< Ends the attempt, and the next starts here.

    /// Fails, or goes to `other`, the end of its scope, if it is known what comes of going on from here. It
    /// has the points from `operand` on, one more than the `count` registers at `loop_registers[first_loop]`.
    Memo,
    GiveUp,  ///< Only a memoized program can say what follows.
    Fail,
    Accept,
  };

  Op op = Op::Fail;
  bool reads_backwards = false;
  bool flag = false;
  Folding folding = Folding::None;
  Look look;
  InstructionId next = kNoInstruction;
  InstructionId other = kNoInstruction;
  std::uint32_t operand = 0;
  std::uint32_t count = 0;
  std::uint32_t first_loop = 0;
};

/// An instruction's successors come before it, except at the end of a loop's round, and for a call.
struct BacktrackProgram {
  std::vector<Instruction> instructions;
  std::vector<NextBytes> next_bytes;  ///< For each instruction.
  std::vector<Step> steps;            ///< The same.
  InstructionId start = kNoInstruction;
  Encoding encoding = Encoding::Bytes;
  bool finds_groups = false;
  /// It starts with an unbounded run, as `\w+@` does, and is linear. So after an attempt fails, the next
  /// starts past the end of that run.
  bool skips_first_run = false;

  std::vector<ByteClass> classes;
  std::string values;
  std::string masks;

  /// The slots of the groups come first. Two more follow them, for the calls under way.
  std::uint32_t slot_count = 0;
  std::uint32_t register_count = 0;
  /// Those that a call may restore: all but that of `\K`.
  std::uint32_t restored_slots = 0;

  // For `Memo`.
  std::uint32_t memo_points = 0;
  std::vector<std::uint32_t> loop_registers;
  std::vector<std::uint32_t> tested_registers;
  bool looks_behind = false;
  bool has_origin = false;
};

struct ProgramForm {
  /// Otherwise it records only those that the pattern refers to.
  bool finds_groups = false;
  /// It has a `Memo` before each choice, and no unbounded run, so that none is read twice.
  bool is_memoized = false;
};

/// The pattern has no `&` or `~`, and its size has been checked.
[[nodiscard]] BacktrackProgram backtrack_program(const Pattern& pattern, ProgramForm form);

/// Fills `next_bytes`, and finds the runs that need save no choice.
void find_next_bytes(BacktrackProgram& program);

/// The bytes that can start a member.
[[nodiscard]] inline ByteSet starting_bytes(const ByteClass& set) {
  if (!set.is_wide) return set.bytes;
  return set.bytes | (set.has_strays ? ByteSet::high() : ByteSet::range(0xC2, 0xF4));
}

}  // namespace rxjit::detail
