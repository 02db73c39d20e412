// The instructions of a backtracking program that only read the text. Whatever needs decoding is left to the
// library's `SlowStep`, so the code is that for ASCII and one call.
#pragma once

#include <array>
#include <map>

#include "byte_runs.h"

namespace rxjit::detail {

/// Each function moves the offset `at`, or jumps to `fail`.
class StepEmitter {
 public:
  StepEmitter(Code& code, Isa isa, const AttemptSource& source, Text text, const Var& at,
              llvm::BasicBlock* fail)
      : c_(code),
        vectors_(code, isa, ByteVectors::kSearchWidth),
        source_(source),
        program_(*source.program),
        text_(text),
        at_(at),
        fail_(fail) {}

  /// The next byte, or 256 at the end.
  [[nodiscard]] Word peek() { return symbol_at(at_, at_ != text_.size); }
  [[nodiscard]] Word allows(const NextBytes& next, Word symbol);

  void read_literal(const Instruction& instruction);
  /// Of a run, one.
  void read_chars(InstructionId id);
  void read_again(InstructionId id, Word registers);
  void test(InstructionId id);

  // For runs.
  void read_run(InstructionId id);
  /// To the last place before `at` at which the run's follower could start, or to `floor`.
  void give_back(InstructionId id, Word floor);
  /// Over at most `count` members of one byte at which it could not.
  void skip_to_follower(InstructionId id, Word count);

 private:
  using Table = std::array<std::uint8_t, 257>;

  [[nodiscard]] const ByteClass& class_of(InstructionId id) const {
    return program_.classes[program_.instructions[id].operand];
  }
  [[nodiscard]] Word symbol_at(Word at, Word is_in_text);
  [[nodiscard]] Word look_up(const Table& table, Word symbol);
  [[nodiscard]] Word holds(const ByteSet& bytes, Word byte) { return allows({bytes}, byte); }
  [[nodiscard]] Word slow_step(InstructionId id, Word at, Word registers);
  void take_slow_step(InstructionId id, Word from, Word registers = 1);
  void skip(const ByteSet& bytes, std::uint32_t most, Word count);
  void test_neighbors(InstructionId id);

  Code& c_;
  ByteVectors vectors_;
  const AttemptSource& source_;
  const BacktrackProgram& program_;
  Text text_;
  Var at_;
  llvm::BasicBlock* fail_;
  std::map<Table, llvm::GlobalVariable*> tables_;
};

}  // namespace rxjit::detail
