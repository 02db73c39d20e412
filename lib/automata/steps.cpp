#include "automata/steps.h"

#include <cstring>

#include "automata/backtrack_program.h"

namespace rxjit::detail {
namespace {

AsciiRows rows_of(const ByteSet& bytes) {
  using Bits = std::uint16_t __attribute__((vector_size(16)));
  using Rows = std::uint8_t __attribute__((vector_size(8)));
  constexpr Bits kPlaces{1, 2, 4, 8, 16, 32, 64, 128};
  // For the low nibbles from 0 to 7, and from 8 to 15.
  std::array<Bits, 2> halves{};
  for (unsigned high = 0; high < 8; ++high) {
    const std::uint16_t members = bytes.with_high_nibble(high);
    const auto bit = static_cast<std::uint16_t>(1U << high);
    halves[0] |= Bits((kPlaces & members) != 0) & bit;
    halves[1] |= Bits(((kPlaces << 8) & members) != 0) & bit;
  }
  const std::array narrow{__builtin_convertvector(halves[0], Rows), __builtin_convertvector(halves[1], Rows)};
  AsciiRows set;
  std::memcpy(set.rows.data(), narrow.data(), sizeof set.rows);
  return set;
}

/// An instruction's successors come before it, apart from those of a `Split`. So each step is made from
/// theirs.
class StepMaker {
 public:
  StepMaker(const BacktrackProgram& program, bool reads_groups)
      : program_(program), reads_groups_(reads_groups) {}

  std::vector<Step> make() && {
    steps_.reserve(program_.instructions.size());
    for (const Instruction& each : program_.instructions)
      steps_.push_back(step_of(InstructionId(steps_.size()), each));
    return std::move(steps_);
  }

 private:
  using Op = Instruction::Op;

  [[nodiscard]] Step step_of(InstructionId id, const Instruction& i) const {
    if (i.op == Op::Literal && i.count <= sizeof(Step::value)) return literal_before(i);
    if (i.op == Op::Save && i.flag) {
      Step step = steps_[i.next].literal_size == 0 && steps_[i.next].open == 0 ? steps_[i.next]
                                                                               : Step{.next = i.next};
      step.open = i.operand;
      return step;
    }
    if (!i.reads_backwards && (i.op == Op::Chars || i.op == Op::Greedy || i.op == Op::Lazy))
      return run_of(id, i);
    return {.instruction = id, .kind = i.op == Op::Split ? Step::Kind::Split : Step::Kind::Other};
  }

  [[nodiscard]] Step literal_before(const Instruction& i) const {
    Step step = steps_[i.next].literal_size == 0 ? steps_[i.next] : Step{.next = i.next};
    step.literal_size = static_cast<std::uint8_t>(i.count);
    for (std::uint32_t at = i.count; at-- > 0;) {
      step.mask = (step.mask << 8) | (byte_at(program_.masks, i.operand + at) ^ 0xFFU);
      step.value = (step.value << 8) | byte_at(program_.values, i.operand + at);
    }
    step.value &= step.mask;
    return step;
  }

  [[nodiscard]] Step run_of(InstructionId id, const Instruction& i) const {
    const Instruction& next = program_.instructions[i.next];
    if (i.op == Op::Chars && next.op == Op::Greedy && next.operand == i.operand && !next.reads_backwards) {
      Step step = steps_[i.next];
      step.instruction = id;
      step.min = i.count;
      step.max = next.count == kUnbounded ? kUnbounded : next.count + i.count;
      return step;
    }
    const ByteClass& set = program_.classes[i.operand];
    const ByteSet& followers = program_.next_bytes[i.next].bytes;
    Step step{.members = rows_of(i.op == Op::Lazy ? set.bytes - followers : set.bytes),
              .min = i.op == Op::Chars ? i.count : 0,
              .max = i.count,
              .instruction = id,
              .choice = id,
              .next = i.next,
              .has_high_members = !set.chars.is_ascii(),
              .has_high_followers = !(followers & ByteSet::high()).empty()};
    if (i.op == Op::Lazy) {
      step.kind = Step::Kind::Lazy;
      if (i.count == kUnbounded) step.others = rows_of(leading_run(i.next) & set.bytes);
      return step;
    }
    step.kind = i.op == Op::Chars ? (i.count == 1 ? Step::Kind::One : Step::Kind::Fixed)
                : i.flag          ? Step::Kind::Greedy
                                  : Step::Kind::Run;
    if (step.kind == Step::Kind::Greedy) step.others = rows_of(followers);
    if (next.op == Op::Save && next.flag) {
      step.close = next.operand;
      step.next = next.next;
    }
    return step;
  }

  /// The class of the unbounded run that the step `id` starts with, or else none.
  [[nodiscard]] ByteSet leading_run(InstructionId id) const {
    const Step& step = steps_[id];
    return !reads_groups_ && step.starts_with_open_run()
               ? program_.classes[program_.instructions[step.instruction].operand].bytes
               : ByteSet();
  }

  const BacktrackProgram& program_;
  bool reads_groups_;
  std::vector<Step> steps_;
};

}  // namespace

std::vector<Step> make_steps(const BacktrackProgram& program, bool reads_groups) {
  return StepMaker(program, reads_groups).make();
}

}  // namespace rxjit::detail
