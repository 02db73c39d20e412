#include "step_emitter.h"

#include <algorithm>
#include <bit>

namespace rxjit::detail {
namespace {

constexpr unsigned kNoByte = 256;
// In a table for an assertion: the neighbour must be decoded.
constexpr std::uint8_t kUndecoded = 0x80;
constexpr std::uint32_t kMaxUnrolledChars = 4;
// A run that is bound to be this short, or is of so few bytes that it likely is, is quicker byte by byte.
constexpr std::uint32_t kMaxShortRun = 8;
constexpr unsigned kMaxNarrowClass = 22;

}  // namespace

Word StepEmitter::symbol_at(Word at, Word is_in_text) {
  // Any address that can be read will do for the edge.
  const Word address = c_.choose(is_in_text, text_.address + at, c_.argument(4));
  return c_.choose(is_in_text, c_.byte(address), kNoByte);
}

Word StepEmitter::look_up(const Table& table, Word symbol) {
  llvm::GlobalVariable*& constant = tables_[table];
  if (constant == nullptr) constant = constant_table(c_.module(), table);
  return c_.element<std::uint8_t>(constant, symbol);
}

Word StepEmitter::allows(const NextBytes& next, Word symbol) {
  const unsigned first = next.bytes.front();
  const unsigned size = next.bytes.size();
  if (size == 256 && next.has_end) return {c_, c_.getInt64(1)};
  if (size == 0) return next.has_end ? symbol == kNoByte : Word(c_, c_.getInt64(0));
  if (!next.has_end && next.bytes == ByteSet::range(first, first + size - 1))
    return size == 1 ? symbol == first : symbol - first < size;
  Table table{};
  next.bytes.for_each([&](unsigned byte) { table[byte] = 1; });
  table[kNoByte] = next.has_end ? 1 : 0;
  return look_up(table, symbol);
}

Word StepEmitter::slow_step(InstructionId id, Word at, Word registers) {
  return c_.call(Word(reinterpret_cast<std::uintptr_t>(source_.slow_step)),
                 {reinterpret_cast<std::uintptr_t>(&program_), std::uint32_t{id}, text_.address, text_.size,
                  at, registers});
}

void StepEmitter::take_slow_step(InstructionId id, Word from, Word registers) {
  const Word end = slow_step(id, from, registers);
  c_.leave_if(c_.truth(end == AttemptMemory::kNoMatch), fail_);
  at_ = end;
}

void StepEmitter::read_literal(const Instruction& instruction) {
  const std::uint32_t size = instruction.count;
  c_.leave_rarely(at_ + size > text_.size, fail_);
  const std::uint32_t width = std::bit_floor(std::min(size, 8U));
  for (std::uint32_t done = 0; done < size; done += width) {
    // The last word may overlap the one before.
    const std::uint32_t offset = std::min(done, size - width);
    std::uint64_t values = 0;
    std::uint64_t masks = 0;
    for (std::uint32_t i = width; i-- > 0;) {
      values = (values << 8) | byte_at(program_.values, instruction.operand + offset + i);
      masks = (masks << 8) | byte_at(program_.masks, instruction.operand + offset + i);
    }
    const Word bytes = c_.memory(text_.address + at_ + offset, width);
    c_.leave_if(c_.truth((masks != 0 ? bytes | masks : bytes) != values), fail_);
  }
  at_ += size;
}

void StepEmitter::read_chars(InstructionId id) {
  const Instruction& instruction = program_.instructions[id];
  const ByteClass& set = class_of(id);
  const std::uint32_t count = instruction.op == Instruction::Op::Chars ? instruction.count : 1;
  const bool backwards = instruction.reads_backwards;
  const Word start = at_;
  llvm::BasicBlock* const mismatch = set.is_wide ? c_.block("decode") : fail_;
  c_.leave_rarely(backwards ? start < count : start + count > text_.size, fail_);
  const Var byte = c_.var(0);
  const auto check = [&](Word index) {
    byte = c_.byte(backwards ? text_.address + start - index - 1 : text_.address + start + index);
    c_.leave_if(c_.truth(holds(set.bytes, byte) == 0), mismatch);
  };
  for (std::uint32_t index = 0; index < count && count <= kMaxUnrolledChars; ++index) check(index);
  if (count > kMaxUnrolledChars) c_.for_each(count, check);
  at_ = backwards ? start - count : start + count;
  if (!set.is_wide) return;
  llvm::BasicBlock* const done = c_.block("read");
  c_.CreateBr(done);
  c_.SetInsertPoint(mismatch);
  c_.leave_often(byte < 0x80, fail_);
  take_slow_step(id, start);
  c_.fall_into(done);
}

void StepEmitter::read_again(InstructionId id, Word registers) {
  const Instruction& instruction = program_.instructions[id];
  // Most fail at their first byte.
  if (instruction.folding == Folding::None && !instruction.reads_backwards) {
    const Word start = c_.memory(registers + (8 * instruction.operand));
    c_.when(start < c_.memory(registers + (8 * (instruction.operand + 1))),
            [&] { c_.leave_if(c_.truth(c_.byte(text_.address + start) != peek()), fail_); });
  }
  take_slow_step(id, at_, registers);
}

/// Over at most `count` of `bytes`. `most` bounds that.
void StepEmitter::skip(const ByteSet& bytes, std::uint32_t most, Word count) {
  if (bytes.empty()) return;
  const Word limit = most == kUnbounded ? text_.size : c_.min(at_ + count, text_.size);
  if (bytes == ~ByteSet()) return void(at_ = limit);
  const auto skip_bytes = [&] {
    c_.loop_while([&] { return at_ != limit; },
                  [&] {
                    c_.break_if(holds(bytes, c_.byte(text_.address + at_)) == 0);
                    at_ += 1;
                  });
  };
  if (most <= kMaxShortRun || bytes.size() <= kMaxNarrowClass) return skip_bytes();
  ByteRuns runs(c_, vectors_, {text_.address, limit});
  c_.when_rarely(runs.is_short(), skip_bytes);
  runs.skip(at_, bytes);
}

void StepEmitter::read_run(InstructionId id) {
  const ByteClass& set = class_of(id);
  const std::uint32_t most = program_.instructions[id].count;
  const Word start = at_;
  skip(set.bytes, most, most);
  if (!set.is_wide) return;
  c_.when(at_ != text_.size, [&] {
    c_.when_rarely(c_.byte(text_.address + at_) >= 0x80,
                   [&] { at_ = slow_step(id, most == kUnbounded ? Word(at_) : start, 1); });
  });
}

void StepEmitter::skip_to_follower(InstructionId id, Word count) {
  const Instruction& instruction = program_.instructions[id];
  skip(class_of(id).bytes - program_.next_bytes[instruction.next].bytes, instruction.count, count);
}

void StepEmitter::give_back(InstructionId id, Word floor) {
  const Instruction& instruction = program_.instructions[id];
  const ByteClass& set = class_of(id);
  const ByteSet continuations = set.is_wide ? ByteSet::range(0x80, 0xBF) : ByteSet();
  const ByteSet follow =
      program_.next_bytes[instruction.next].bytes - (set.has_strays ? ByteSet() : continuations);
  if (instruction.count > kMaxShortRun && follow.size() <= kMaxNarrowClass &&
      set.bytes.size() > kMaxNarrowClass) {
    ByteRuns(c_, vectors_, text_).skip_back(at_, floor + 1, ~follow);
  }
  c_.forever([&] {
    at_ -= 1;
    c_.break_if(at_ == floor);
    c_.break_if(holds(follow, c_.byte(text_.address + at_)));
  });
  if ((follow & continuations).empty()) return;
  c_.when_rarely(holds(continuations, c_.byte(text_.address + at_)), [&] { at_ = slow_step(id, at_, 0); });
}

void StepEmitter::test(InstructionId id) {
  using enum Look::Kind;
  const Look::Kind kind = program_.instructions[id].look.kind;
  if (kind == TextStart) return c_.leave_if(c_.truth(at_ != 0), fail_);
  if (kind != TextEnd && kind != TextEndOrFinalLineFeed) return test_neighbors(id);
  c_.when(at_ != text_.size, [&] {
    c_.leave_if(c_.truth(kind == TextEnd ? Word(1) : at_ + 1 != text_.size), fail_);
    c_.leave_if(c_.truth(c_.byte(text_.address + at_) != '\n'), fail_);
  });
}

/// A table gives each neighbour's side, or whether it is a member, and a constant has a bit for each answer.
void StepEmitter::test_neighbors(InstructionId id) {
  const Look look = program_.instructions[id].look;
  const ByteClass& set = class_of(id);
  const bool decodes = look.unicode || set.is_wide;
  Table table{};
  for (unsigned byte = 0; byte < kNoByte; ++byte) {
    const Side side = byte < 0x80 ? kAsciiSides[byte] : Side::Other;
    table[byte] = byte >= 0x80 && decodes ? kUndecoded
                  : look.is_about_set()   ? std::uint8_t{set.bytes.contains(byte)}
                                          : static_cast<std::uint8_t>(side);
  }
  table[kNoByte] = look.is_about_set() ? 0 : static_cast<std::uint8_t>(Side::Edge);
  const auto before = [&] { return look_up(table, symbol_at(at_ - 1, at_ != 0)); };
  const auto after = [&] { return look_up(table, peek()); };
  std::uint64_t answers = look.wants_member() ? 2 : 1;
  if (!look.is_about_set()) {
    answers = 0;
    for (const Side left : kSides) {
      for (const Side right : kSides)
        answers |= std::uint64_t{look.holds(left, right)} << ((8 * index_of(left)) + index_of(right));
    }
  }
  const Word index = !look.is_about_set() ? (before() << 3) + after()
                     : look.looks_ahead() ? after()
                                          : before();
  llvm::BasicBlock* const done = c_.block("tested");
  if (decodes) {
    c_.when_rarely(index >= kUndecoded, [&] {
      take_slow_step(id, at_);
      c_.go_to(done);
    });
  }
  c_.leave_if(c_.truth(((answers >> index) & 1) == 0), fail_);
  c_.fall_into(done);
}

}  // namespace rxjit::detail
