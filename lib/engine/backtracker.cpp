#include "engine/backtracker.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/backtrack_steps.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kUnset = std::string_view::npos;
// Beside the ids of instructions, a step may return these.
constexpr InstructionId kBacktrack = kNoInstruction;
constexpr InstructionId kStop{kNoInstruction - 1};

}  // namespace

class Backtracker::Run {
 public:
  Run(Backtracker& memory, const BacktrackProgram& program, const Question& question,
      std::span<std::size_t> slots, BacktrackMemo* memo)
      : m_(memory),
        program_(program),
        question_(question),
        text_(question.text),
        slots_(slots),
        memo_(memo),
        registers_(memory.registers_.data()),
        at_(question.start) {}

  Answer run() {
    for (InstructionId id = program_.start; id != kStop;)
      id = id == kBacktrack ? backtrack() : step(id, program_.instructions[id]);
    undo_to(0);
    return answer_;
  }

 private:
  using Op = Instruction::Op;

  [[gnu::always_inline]] InstructionId step(InstructionId id, const Instruction& i) {
    const auto if_true = [&](bool passes) { return passes ? i.next : kBacktrack; };
    switch (i.op) {
      case Op::Literal: return if_true(read_literal(i));
      case Op::Chars:
        return if_true(i.count == 1 && !i.reads_backwards ? read_member(set_of(i), text_, at_)
                                                          : move_to(read_chars(set_of(i), i, text_, at_)));
      case Op::Greedy: return take_run(id, i);
      case Op::Lazy: return take_least(id, i, i.count == kUnbounded ? kUnset : i.count);
      case Op::Look: return if_true(passes(i));
      case Op::Split:
        m_.interrupts_.count(1);  // Every loop passes one.
        if (!allows(i.next, at_)) return i.other;
        if (allows(i.other, at_)) push(id);
        return i.next;
      case Op::Save: i.flag ? void(registers_[i.operand] = at_) : set(i.operand, at_); return i.next;
      case Op::Copy: set(i.operand, registers_[i.count]); return i.next;
      case Op::Forget:
        for (std::uint32_t each = 0; each < i.count; ++each) set(i.operand + each, kUnset);
        return i.next;
      case Op::IfMoved: return registers_[i.operand] != at_ ? i.next : i.other;
      case Op::IfGroup: return if_true((registers_[i.operand] == kUnset) == i.flag);
      case Op::Enter:
        set(i.operand, m_.choices_.size());
        set(i.operand + 1, at_);
        return i.next;
      case Op::Commit: commit(registers_[i.operand]); return i.next;
      case Op::Rewind: return go_back_to(registers_[i.operand + 1]) ? i.next : give_up();
      case Op::Backreference:
        answer_.waste += (registers_[i.operand + 1] - registers_[i.operand]) / cost::kComparedBytesPerStep;
        return if_true(move_to(read_again(program_.encoding, i, text_, at_, registers_)));
      case Op::Call: return call(id, i);
      case Op::Return: return finish_call();
      case Op::Origin: return if_true(at_ == question_.origin);
      case Op::Skip: return fail(std::max(at_, question_.start + 1));
      case Op::Memo: return recall(id, i);
      case Op::GiveUp: return give_up();
      case Op::Fail: return kBacktrack;
      case Op::Accept: break;
    }
    return accept();
  }

  [[nodiscard]] const ByteClass& set_of(const Instruction& i) const { return program_.classes[i.operand]; }
  [[nodiscard]] bool allows(InstructionId id, std::size_t at) const {
    return program_.next_bytes[id].allows(text_, at);
  }
  bool move_to(std::size_t at) { return at != kUnset && (at_ = at, true); }

  bool read_literal(const Instruction& i) {
    if (text_.size() - at_ < i.count) return false;
    for (std::size_t k = 0; k < i.count; ++k) {
      if ((text_[at_ + k] | program_.masks[i.operand + k]) != program_.values[i.operand + k]) return false;
    }
    at_ += i.count;
    return true;
  }

  [[nodiscard]] bool passes(const Instruction& i) const {
    return holds_at(i.look, set_of(i).chars, program_.encoding, text_, at_);
  }

  // Runs.

  InstructionId take_run(InstructionId id, const Instruction& i) {
    const std::size_t floor = at_;
    std::size_t count = i.count == kUnbounded ? kUnset : i.count;
    at_ = read_run(set_of(i), text_, at_, count);
    if (at_ != floor && i.flag) push(id, floor);
    return i.next;
  }

  InstructionId give_back(InstructionId id, const Instruction& i, std::size_t floor) {
    const std::size_t from = at_;
    const ByteSet& follow = program_.next_bytes[i.next].bytes;
    do {
      at_ = set_of(i).is_wide ? char_start(text_, at_ - 1) : at_ - 1;
    } while (at_ > floor && !follow.contains(byte_at(text_, at_)));
    answer_.waste += from - at_;
    if (at_ > floor) push(id, floor);
    return i.next;
  }

  InstructionId take_least(InstructionId id, const Instruction& i, std::size_t left) {
    for (; !allows(i.next, at_); --left) {
      if (left == 0 || !read_member(set_of(i), text_, at_)) return kBacktrack;
    }
    if (left != 0) push(id, left);
    return i.next;
  }

  // Choices.

  void push(InstructionId id, std::size_t extra = 0) {
    m_.choices_.push_back({id, at_, extra, m_.trail_.size()});
  }

  void set(std::uint32_t target, std::size_t value) {
    m_.trail_.push_back({target, std::exchange(registers_[target], value)});
  }

  void undo_to(std::size_t size) {
    for (; m_.trail_.size() > size; m_.trail_.pop_back())
      registers_[m_.trail_.back().target] = m_.trail_.back().value;
  }

  /// False if that spends the budget.
  bool go_back_to(std::size_t at) {
    // A memo may have jumped over the bytes between.
    answer_.waste +=
        cost::kStepsPerBacktrack + (memo_ == nullptr ? std::max(at, at_) - std::min(at, at_) : 0);
    at_ = at;
    return answer_.waste <= question_.budget;
  }

  InstructionId backtrack() {
    if (m_.choices_.empty()) return go_back_to(question_.start), fail(question_.start + 1);
    const Choice choice = m_.choices_.back();
    m_.choices_.pop_back();
    if (!go_back_to(choice.at)) return give_up();
    undo_to(choice.trail);
    const Instruction& i = program_.instructions[choice.id];
    switch (i.op) {
      case Op::Split: return i.other;
      case Op::Greedy: return give_back(choice.id, i, choice.extra);
      case Op::Lazy:
        return read_member(set_of(i), text_, at_) ? take_least(choice.id, i, choice.extra - 1) : kBacktrack;
      default: memo_->outcome(key_of(choice)) = BacktrackMemo::kFailed; return kBacktrack;
    }
  }

  InstructionId accept() {
    if (at_ < question_.least_end || (answer_.verdict == Verdict::Match && at_ <= answer_.end))
      return kBacktrack;
    answer_.verdict = Verdict::Match;
    answer_.end = at_;
    if (slots_.size() > 2) std::copy(registers_ + 2, registers_ + slots_.size(), slots_.begin() + 2);
    return question_.wants_longest && at_ != text_.size() ? kBacktrack : kStop;
  }

  InstructionId fail(std::size_t next_start) {
    if (answer_.verdict != Verdict::Match) answer_ = {Verdict::NoMatch, next_start, answer_.waste};
    return kStop;
  }

  InstructionId give_up() {
    answer_.verdict = Verdict::Unknown;
    return kStop;
  }

  // Calls. The two registers after the slots hold the frame of the innermost, and the end of all frames.

  InstructionId call(InstructionId id, const Instruction& i) {
    const std::uint32_t innermost = program_.slot_count;
    // A call that is inside itself, having read nothing, would never end.
    for (std::size_t frame = registers_[innermost]; frame != kUnset && m_.calls_[frame + 1] == at_;
         frame = m_.calls_[frame + 2 + innermost]) {
      if (program_.instructions[m_.calls_[frame]].other == i.other) return give_up();
    }
    const std::size_t frame = registers_[innermost + 1] == kUnset ? 0 : registers_[innermost + 1];
    m_.calls_.resize(frame);
    m_.calls_.insert(m_.calls_.end(), {std::size_t{id}, at_});
    m_.calls_.insert(m_.calls_.end(), registers_, registers_ + program_.register_count);
    set(innermost, frame);
    set(innermost + 1, m_.calls_.size());
    answer_.waste += cost::kStepsPerBacktrack + program_.register_count;
    return answer_.waste <= question_.budget ? i.other : give_up();
  }

  InstructionId finish_call() {
    const std::size_t* const frame = &m_.calls_[registers_[program_.slot_count]];
    const Instruction& i = program_.instructions[frame[0]];
    for (std::uint32_t each = i.flag ? program_.slot_count : 2; each < program_.register_count; ++each) {
      const bool outlasts =
          each == program_.slot_count + 1 || (each >= program_.restored_slots && each < program_.slot_count);
      if (!outlasts && registers_[each] != frame[2 + each]) set(each, frame[2 + each]);
    }
    return i.next;
  }

  // Memoization.

  static BacktrackMemo::Key key_of(const Choice& choice) {
    return {static_cast<std::uint32_t>(choice.extra), static_cast<std::uint32_t>(choice.extra >> 32),
            choice.at};
  }

  InstructionId recall(InstructionId id, const Instruction& i) {
    BacktrackMemo::Key key{i.operand, 0, at_};
    ++answer_.waste;
    // What follows depends also on how many of the loops around are in a round that has read nothing.
    for (std::uint32_t loop = 0;
         loop < i.count && registers_[program_.loop_registers[i.first_loop + loop]] == at_; ++loop)
      ++key.point;
    for (const std::uint32_t tested : program_.tested_registers)
      key.conditions = (key.conditions << 1) | (registers_[tested] != kUnset ? 1 : 0);
    if (i.other == kNoInstruction) return memo_->visit(key) ? i.next : kBacktrack;

    std::uint32_t known = memo_->outcome(key);
    if (known == BacktrackMemo::kFailed) return kBacktrack;
    if (known == BacktrackMemo::kUnknown)
      return push(id, key.point | (std::size_t{key.conditions} << 32)), i.next;
    for (; memo_->link(known).target != BacktrackMemo::Link::kEnd; known = memo_->link(known).rest)
      set(memo_->link(known).target, memo_->link(known).value);
    at_ = memo_->link(known).value;
    return i.other;
  }

  void commit(std::size_t size) {
    if (memo_ != nullptr && size != m_.choices_.size()) note_success(size);
    m_.choices_.resize(size);
  }

  /// Each `Memo` among the choices from `first` on is on the path that has just reached the end of its scope.
  void note_success(std::size_t first) {
    const std::uint32_t end = memo_->add_link({.value = at_});
    std::uint32_t list = end;
    std::size_t trail = m_.trail_.size();
    for (std::size_t each = m_.choices_.size(); each-- > first;) {
      const Choice& choice = m_.choices_[each];
      if (program_.instructions[choice.id].op != Op::Memo) continue;
      for (; trail > choice.trail; --trail) {
        const std::uint32_t target = m_.trail_[trail - 1].target;
        if (target < program_.slot_count && !std::exchange(m_.is_linked_[target], true))
          list = memo_->add_link({target, list, registers_[target]});
      }
      memo_->outcome(key_of(choice)) = list;
    }
    for (; list != end; list = memo_->link(list).rest) m_.is_linked_[memo_->link(list).target] = false;
  }

  Backtracker& m_;
  const BacktrackProgram& program_;
  const Question& question_;
  std::string_view text_;
  std::span<std::size_t> slots_;
  BacktrackMemo* memo_;
  std::size_t* registers_;
  std::size_t at_;
  Answer answer_;
};

Answer Backtracker::attempt(const BacktrackProgram& program, const Question& question,
                            std::span<std::size_t> slots, BacktrackMemo* memo) {
  assert(slots.size() <= program.slot_count && question.start <= question.text.size());
  // An attempt undoes its changes as it ends, unless an exception ends it.
  if (std::exchange(clean_for_, nullptr) != &program) {
    registers_.assign(program.register_count, kUnset);
    trail_.clear();
    if (memo != nullptr) is_linked_.assign(program.slot_count, 0);
  }
  choices_.clear();
  const Answer answer = Run(*this, program, question, slots, memo).run();
  clean_for_ = &program;
  return answer;
}

}  // namespace rxjit::detail
