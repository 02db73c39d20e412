// An `AttemptKernel`: a backtracking program as a basic block for each instruction. engine/backtracker.cpp is
// its twin.
//
// Choices are frames that grow up from the start of the kernel's memory, and failing is a `switch` on the top
// one. A group that every match has is stored straight in its slot. Any other goes in a *log*, which grows
// down from the end, so failing need only cut that short, and a match replays it. Where the program reads its
// registers, they are kept up to date instead, and the log holds what to undo.
//
// No path between two rounds of a loop needs more than a known amount of memory, so only a loop checks for
// room.

#include <algorithm>
#include <map>
#include <vector>

#include "emitters.h"
#include "step_emitter.h"

namespace rxjit::detail {
namespace {

using llvm::BasicBlock;
using Op = Instruction::Op;

// The fields of a frame.
constexpr std::size_t kLabel = 0;
constexpr std::size_t kAt = 8;
constexpr std::size_t kExtra = 16;
constexpr std::size_t kLog = 24;
constexpr std::size_t kFrameBytes = 32;
// An address, and a value for it.
constexpr std::size_t kEntryBytes = 16;

bool is_loop(const Instruction& instruction, std::size_t id) {
  return instruction.op == Op::Split && (instruction.next > id || instruction.other > id);
}

std::size_t log_entries(const Instruction& instruction) {
  if (instruction.op == Op::Forget) return instruction.count;
  return instruction.op == Op::Copy || (instruction.op == Op::Save && !instruction.flag) ? 1 : 0;
}

/// The most that any path takes before it next goes round a loop.
std::size_t room_needed(const BacktrackProgram& program) {
  std::vector<std::size_t> needs;
  for (const Instruction& each : program.instructions) {
    const auto after = [&](InstructionId id) { return id < needs.size() ? needs[id] : 0; };
    const bool chooses =
        each.op == Op::Split || ((each.op == Op::Greedy || each.op == Op::Lazy) && each.flag);
    needs.push_back((chooses ? kFrameBytes : 0) + (kEntryBytes * log_entries(each)) +
                    std::max(after(each.next), after(each.other)));
  }
  return std::ranges::max(needs) + kFrameBytes;
}

class BacktrackEmitter {
 public:
  BacktrackEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const AttemptSource& source)
      : c_(module, 6, name),
        program_(*source.program),
        room_needed_(room_needed(program_)),
        has_log_(std::ranges::any_of(program_.instructions, log_entries)),
        undoes_(std::ranges::any_of(program_.instructions,
                                    [](const Instruction& each) {
                                      return each.op == Op::IfMoved || each.op == Op::IfGroup ||
                                             each.op == Op::Backreference || each.op == Op::Forget;
                                    })),
        slots_(program_.finds_groups || !undoes_
                   ? c_.argument(3)
                   : c_.word(c_.stack_buffer(8 * std::size_t{program_.slot_count}))),
        others_(c_.word(c_.stack_buffer(8 * std::size_t{program_.register_count - program_.slot_count}))),
        at_(c_.var(c_.argument(2))),
        top_(c_.var(c_.argument(4) + sizeof(AttemptMemory))),
        log_(c_.var(c_.argument(5))),
        budget_(c_.memory(c_.argument(4) + offsetof(AttemptMemory, budget))),
        fail_(c_.block("fail")),
        over_budget_(c_.block("over_budget")),
        out_of_room_(c_.block("out_of_room")),
        steps_(c_, isa, source, {c_.argument(0), c_.argument(1)}, at_, fail_) {}

  llvm::Function* emit() {
    // In the order in which they run, so that each falls into the next.
    blocks_.resize(program_.instructions.size());
    for (std::size_t id = blocks_.size(); id-- > 0;) blocks_[id] = c_.block("step");
    check_room();
    if (undoes_) unset_uncertain_slots();
    BasicBlock* const no_match = c_.block("no_match");
    push(no_match);
    c_.CreateBr(blocks_[program_.start]);
    for (std::size_t id = blocks_.size(); id-- > 0;) {
      c_.SetInsertPoint(blocks_[id]);
      const Instruction& instruction = program_.instructions[id];
      if (is_loop(instruction, id)) check_room();
      emit_instruction(InstructionId(id), instruction);
      if (instruction.next != kNoInstruction) c_.CreateBr(blocks_[instruction.next]);
    }
    emit_failure();
    c_.SetInsertPoint(over_budget_);
    c_.give(AttemptMemory::kOverBudget);
    c_.SetInsertPoint(out_of_room_);
    c_.give(AttemptMemory::kOutOfRoom);
    c_.SetInsertPoint(no_match);
    return c_.end(AttemptMemory::kNoMatch);
  }

 private:
  void emit_instruction(InstructionId id, const Instruction& i) {
    switch (i.op) {
      case Op::Literal: return steps_.read_literal(i);
      case Op::Chars: return steps_.read_chars(id);
      case Op::Greedy: return emit_greedy(id, i);
      case Op::Lazy: return emit_lazy(id, i);
      case Op::Look: return steps_.test(id);
      case Op::Split: return emit_split(i);
      case Op::Save: return i.flag ? void(value_of(i.operand) = at_) : set(i.operand, at_);
      case Op::Copy: return set(i.operand, value_of(i.count));
      case Op::Forget:
        for (std::uint32_t each = 0; each < i.count; ++each) set(i.operand + each, kUnset);
        return;
      case Op::IfMoved: return c_.leave_rarely(value_of(i.operand) == at_, blocks_[i.other]);
      case Op::IfGroup:
        return c_.leave_if(c_.truth(i.flag ? value_of(i.operand) != kUnset : value_of(i.operand) == kUnset),
                           fail_);
      case Op::Enter:
        value_of(i.operand) = top_;
        if (i.flag) value_of(i.operand + 1) = at_;
        return;
      case Op::Commit: top_ = value_of(i.operand); return;
      case Op::Rewind: return go_back_to(value_of(i.operand + 1));
      case Op::Backreference:
        budget_ -=
            (value_of(i.operand + 1) - value_of(i.operand)) >> std::countr_zero(cost::kComparedBytesPerStep);
        return steps_.read_again(id, slots_);
      case Op::GiveUp: return c_.go_to(over_budget_);
      case Op::Accept: return emit_accept();
      default: return c_.go_to(fail_);
    }
  }

  // Registers.

  static constexpr std::uint64_t kUnset = ~std::uint64_t{0};

  [[nodiscard]] Word address_of(std::uint32_t target) const {
    return target < program_.slot_count ? slots_ + (8 * target)
                                        : others_ + (8 * (target - program_.slot_count));
  }
  [[nodiscard]] Var value_of(std::uint32_t target) { return c_.memory(address_of(target)); }

  void set(std::uint32_t target, Word value) {
    log_ -= kEntryBytes;
    c_.memory(log_) = address_of(target);
    c_.memory(log_ + 8) = undoes_ ? Word(value_of(target)) : value;
    if (undoes_) value_of(target) = value;
  }

  void apply_entry(Word entry) { c_.memory(c_.memory(entry)) = c_.memory(entry + 8); }

  void unset_uncertain_slots() {
    std::vector<bool> is_uncertain(program_.slot_count + 4, false);
    std::fill(is_uncertain.begin() + 2, is_uncertain.end() - 4, true);
    for (const Instruction& each : program_.instructions) {
      if (each.op == Op::Save && each.flag) is_uncertain[each.operand] = false;
    }
    for (std::uint32_t slot = 2; slot < program_.slot_count; slot += 2) {
      if (!is_uncertain[slot]) continue;
      const unsigned count = is_uncertain[slot + 2] ? 4 : 2;
      c_.store(llvm::Constant::getAllOnesValue(llvm::FixedVectorType::get(c_.getInt64Ty(), count)),
               c_.pointer(address_of(slot)));
      slot += count - 2;
    }
  }

  void emit_accept() {
    c_.leave_rarely(at_ < c_.memory(c_.argument(4) + offsetof(AttemptMemory, least_end)), fail_);
    if (!undoes_ && program_.finds_groups) {
      unset_uncertain_slots();
      const Var entry = c_.var(c_.argument(5));
      c_.loop_while([&] { return has_log_ ? entry != log_ : Word(0); },
                    [&] {
                      entry -= kEntryBytes;
                      apply_entry(entry);
                    });
    }
    c_.give(at_);
  }

  // Choices.

  void check_room() { c_.leave_rarely(log_ - top_ < room_needed_, out_of_room_); }

  void push(BasicBlock* resume, std::optional<Word> extra = std::nullopt) {
    const auto [label, is_new] = labels_.try_emplace(resume, resumes_.size());
    if (is_new) resumes_.push_back(resume);
    c_.memory(top_ + kLabel) = label->second;
    if (extra) c_.memory(top_ + kExtra) = *extra;
    if (has_log_) c_.memory(top_ + kLog) = log_;
    keep_frame();
  }

  /// The one just above the top, from the position here.
  void keep_frame() {
    c_.memory(top_ + kAt) = at_;
    top_ += kFrameBytes;
  }

  void go_back_to(Word at) {
    const Word left = budget_ - (program_.looks_behind ? c_.max(at, at_) - c_.min(at, at_) : at_ - at) -
                      cost::kStepsPerBacktrack;
    budget_ = left;
    at_ = at;
    c_.leave_rarely(c_.word(c_.CreateIsNeg(left.in(c_))), over_budget_);
  }

  void emit_failure() {
    c_.SetInsertPoint(fail_);
    top_ -= kFrameBytes;
    go_back_to(c_.memory(top_ + kAt));
    if (has_log_ && !undoes_) log_ = c_.memory(top_ + kLog);
    c_.loop_while([&] { return has_log_ && undoes_ ? log_ != c_.memory(top_ + kLog) : Word(0); },
                  [&] {
                    apply_entry(log_);
                    log_ += kEntryBytes;
                  });
    BasicBlock* const never = c_.block("");
    llvm::SwitchInst* const resume = c_.CreateSwitch(Word(c_.memory(top_ + kLabel)).in(c_), never);
    for (std::size_t label = 0; label < resumes_.size(); ++label)
      resume->addCase(c_.getInt64(label), resumes_[label]);
  }

  void emit_split(const Instruction& i) {
    const NextBytes& first = program_.next_bytes[i.next];
    const NextBytes& second = program_.next_bytes[i.other];
    const Word symbol = steps_.peek();
    c_.leave_if(c_.truth(steps_.allows(first, symbol) == 0), blocks_[i.other]);
    const NextBytes both{first.bytes & second.bytes, first.has_end && second.has_end};
    if (both == first) return push(blocks_[i.other]);
    if (both != NextBytes()) c_.when(steps_.allows(second, symbol), [&] { push(blocks_[i.other]); });
  }

  void emit_greedy(InstructionId id, const Instruction& i) {
    const Word start = at_;
    steps_.read_run(id);
    if (!i.flag) return;
    BasicBlock* const resume = c_.block("give_back");
    c_.when(at_ != start, [&] { push(resume, start); });
    c_.CreateBr(blocks_[i.next]);

    c_.SetInsertPoint(resume);
    const Word floor = c_.memory(top_ + kExtra);
    const Word from = at_;
    steps_.give_back(id, floor);
    budget_ -= from - at_;
    c_.when(at_ != floor, [&] { keep_frame(); });
  }

  void emit_lazy(InstructionId id, const Instruction& i) {
    const Var left = c_.var(i.count == kUnbounded ? kUnset : i.count);
    BasicBlock* const again = c_.block("take_least");
    BasicBlock* const resume = c_.block("take_more");
    c_.fall_into(again);
    const Word from = at_;
    steps_.skip_to_follower(id, left);
    left -= at_ - from;
    c_.when(left != 0, [&] { push(resume, left); });
    c_.CreateBr(blocks_[i.next]);

    c_.SetInsertPoint(resume);
    left = c_.memory(top_ + kExtra) - 1;
    steps_.read_chars(id);
    c_.go_to(again);
  }

  Code c_;
  const BacktrackProgram& program_;
  std::size_t room_needed_;
  bool has_log_;
  bool undoes_;
  Word slots_;
  Word others_;
  Var at_;
  Var top_;
  Var log_;
  Var budget_;
  BasicBlock* fail_;
  BasicBlock* over_budget_;
  BasicBlock* out_of_room_;
  StepEmitter steps_;
  std::vector<BasicBlock*> blocks_;
  std::vector<BasicBlock*> resumes_;
  std::map<BasicBlock*, std::size_t> labels_;
};

}  // namespace

llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa,
                            const AttemptSource& source) {
  return BacktrackEmitter(module, name, isa, source).emit();
}

}  // namespace rxjit::detail
