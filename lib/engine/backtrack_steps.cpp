#include "engine/backtrack_steps.h"

#include <algorithm>
#include <cstring>

#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kFails = std::string_view::npos;

/// Folded, and moving `at` past it.
char32_t take_folded(std::string_view text, std::size_t& at, Folding folding, bool backwards) {
  Char next{char_of_byte(byte_at(text, backwards ? at - 1 : at)), 1};
  if (folding == Folding::Unicode) next = backwards ? char_before(text, at) : char_after(text, at);
  at = backwards ? at - next.size : at + next.size;
  if (next.code < 0x80) return next.code - 'a' < 26 ? next.code - 0x20 : next.code;
  return folding == Folding::Unicode ? folded(next.code) : next.code;
}

}  // namespace

bool read_wide(const ByteClass& set, std::string_view text, std::size_t& at) {
  const Char next = char_after(text, at);
  if (!set.chars.contains(next.code)) return false;
  at += next.size;
  return true;
}

std::size_t read_run(const ByteClass& set, std::string_view text, std::size_t at, std::size_t& count) {
  for (;; --count) {
    const std::size_t from = at;
    const std::size_t limit = at + std::min(count, text.size() - at);
    while (at != limit && set.bytes.contains(byte_at(text, at))) ++at;
    count -= at - from;
    if (at == limit || !set.is_wide || byte_at(text, at) < 0x80 || !read_wide(set, text, at)) return at;
  }
}

std::size_t read_chars(const ByteClass& set, const Instruction& instruction, std::string_view text,
                       std::size_t at) {
  std::size_t count = instruction.count;
  if (!instruction.reads_backwards) return at = read_run(set, text, at, count), count == 0 ? at : kFails;
  for (; count > 0; --count) {
    if (at == 0) return kFails;
    const Char last = set.is_wide ? char_before(text, at) : Char{0, 1};
    if (set.is_wide ? !set.chars.contains(last.code) : !set.bytes.contains(byte_at(text, at - 1)))
      return kFails;
    at -= last.size;
  }
  return at;
}

std::size_t read_again(Encoding encoding, const Instruction& instruction, std::string_view text,
                       std::size_t at, const std::size_t* registers) {
  const std::size_t start = registers[instruction.operand];
  if (start == kFails) return kFails;
  const std::string_view group = text.substr(start, registers[instruction.operand + 1] - start);
  const bool backwards = instruction.reads_backwards;
  if (instruction.folding == Folding::None) {
    if (!(backwards ? text.substr(0, at).ends_with(group) : text.substr(at).starts_with(group)))
      return kFails;
    at = backwards ? at - group.size() : at + group.size();
    // A stray byte is not the first of a character.
    return encoding == Encoding::Bytes || char_start(text, at) == at ? at : kFails;
  }
  for (std::size_t in = backwards ? group.size() : 0; in != (backwards ? 0 : group.size());) {
    if (at == (backwards ? 0 : text.size()) || take_folded(group, in, instruction.folding, backwards) !=
                                                   take_folded(text, at, instruction.folding, backwards))
      return kFails;
  }
  return at;
}

std::size_t take_slow_step(const BacktrackProgram* program, std::size_t id, const char* text,
                           std::size_t size, std::size_t at, const std::size_t* registers) noexcept {
  const Instruction& instruction = program->instructions[id];
  const std::string_view whole(text, size);
  if (instruction.op == Instruction::Op::Backreference)
    return read_again(program->encoding, instruction, whole, at, registers);
  const ByteClass& set = program->classes[instruction.operand];
  std::size_t count = instruction.count == kUnbounded ? size : instruction.count;
  switch (instruction.op) {
    case Instruction::Op::Chars: return read_chars(set, instruction, whole, at);
    case Instruction::Op::Greedy:
      return registers == nullptr ? char_start(whole, at) : read_run(set, whole, at, count);
    case Instruction::Op::Lazy: return read_member(set, whole, at) ? at : kFails;
    default: return holds_at(instruction.look, set.chars, program->encoding, whole, at) ? at : kFails;
  }
}

}  // namespace rxjit::detail
