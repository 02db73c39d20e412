// What can come next at each instruction of a backtracking program: the FIRST sets of a grammar.
//
// A path that they rule out must have failed with no effect. So anything may come next where a scope commits,
// as a choice that gets that far shuts out the others even if it fails just after.

#include <utility>

#include "automata/backtrack_program.h"

namespace rxjit::detail {
namespace {

constexpr NextBytes kAnything{~ByteSet(), true};

NextBytes either(const NextBytes& a, const NextBytes& b) {
  return {a.bytes | b.bytes, a.has_end || b.has_end};
}

NextBytes passing(Look look, const ByteClass& set, const NextBytes& after) {
  switch (look.kind) {
    case Look::Kind::TextEnd: return {{}, after.has_end};
    case Look::Kind::TextEndOrFinalLineFeed:
    case Look::Kind::LineEnd: return {after.bytes & ByteSet::of('\n'), after.has_end};
    case Look::Kind::BeforeMember: return {after.bytes & starting_bytes(set), false};
    case Look::Kind::BeforeNonMember: return {after.bytes - set.bytes, after.has_end};
    default: return after;
  }
}

NextBytes next_bytes_of(const BacktrackProgram& program, const Instruction& instruction) {
  using enum Instruction::Op;
  if (instruction.reads_backwards) return kAnything;
  const auto of = [&](InstructionId id) { return program.next_bytes[id]; };
  const auto members = [&] { return NextBytes{starting_bytes(program.classes[instruction.operand])}; };
  switch (instruction.op) {
    case Literal: {
      const unsigned value = byte_at(program.values, instruction.operand);
      return {ByteSet::of(value) |
              ByteSet::of(value & ~unsigned{byte_at(program.masks, instruction.operand)})};
    }
    case Chars: return members();
    case Greedy:
    case Lazy: return either(members(), of(instruction.next));
    case Look: return passing(instruction.look, program.classes[instruction.operand], of(instruction.next));
    case Split:
    case IfMoved: return either(of(instruction.next), of(instruction.other));
    case Enter: {
      const NextBytes after = instruction.flag ? of(instruction.other) : kAnything;
      return {of(instruction.next).bytes & after.bytes, of(instruction.next).has_end && after.has_end};
    }
    case Save:
    case Copy:
    case Forget:
    case IfGroup:
    case Origin:
    case Memo: return of(instruction.next);
    case Fail: return {};
    default: return kAnything;
  }
}

}  // namespace

void find_next_bytes(BacktrackProgram& program) {
  std::vector<Instruction>& instructions = program.instructions;
  program.next_bytes.assign(instructions.size(), {});
  // One pass is enough, but for each loop that is inside another.
  for (bool is_settled = false; !is_settled;) {
    bool has_changed = false;
    bool has_loop = false;
    for (std::size_t id = 0; id < instructions.size(); ++id) {
      const Instruction& each = instructions[id];
      has_loop |= each.op == Instruction::Op::Split && (each.next > id || each.other > id);
      const NextBytes found = next_bytes_of(program, each);
      has_changed |= std::exchange(program.next_bytes[id], found) != found;
    }
    is_settled = !has_changed || !has_loop;
  }
  for (Instruction& each : instructions) {
    if (each.op != Instruction::Op::Greedy && each.op != Instruction::Op::Lazy) continue;
    each.flag =
        !(starting_bytes(program.classes[each.operand]) & program.next_bytes[each.next].bytes).empty();
    if (!each.flag) each.op = Instruction::Op::Greedy;
  }
}

}  // namespace rxjit::detail
