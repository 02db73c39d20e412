// One attempt of the backtracker's interpreter, written once over a class `Runs` that crosses runs of ASCII:
//
// - `skip(set, text, at, limit)` gives the first place from `at` on that has no member. Past `limit`, it may
//   stop anywhere in the run.
// - `find_last(set, text, floor, end)` gives the last place before `end` that has a member, or `floor` if
//   that is later.
//
// It may be included inside a target region, after the headers below.
#pragma once

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/backtrack_steps.h"
#include "engine/backtracker.h"

namespace rxjit::detail {

template <class Runs>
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

  [[gnu::always_inline]] Answer run() {
    // These stay in registers. `at_` is set only for what a step leaves to its instruction.
    const Step* const steps = program_.steps.data();
    const std::string_view text = text_;
    std::size_t* const registers = registers_;
    std::size_t at = at_;
    for (InstructionId id = program_.start; id != kStop;) {
      do {
        id = take(steps[id], text, registers, at);
      } while (id < kStop);
      if (id == kStop) break;
      at_ = at;
      id = backtrack();
      at = at_;
    }
    undo_to(0);
    m_.clean_for_ = &program_;
    return answer_;
  }

 private:
  using Op = Instruction::Op;

  static constexpr std::size_t kUnset = std::string_view::npos;
  // Beside the ids of instructions, a step may return these.
  static constexpr InstructionId kBacktrack = kNoInstruction;
  static constexpr InstructionId kStop{kNoInstruction - 1};

  // Steps.

  [[gnu::always_inline]] static bool has_literal(const Step& step, std::string_view text, std::size_t at) {
    std::uint64_t bytes = 0;
    if (at + sizeof bytes <= text.size()) [[likely]] {
      std::memcpy(&bytes, text.data() + at, sizeof bytes);
    } else {
      if (at + step.literal_size > text.size()) return false;
      for (std::size_t each = step.literal_size; each-- > 0;) bytes = (bytes << 8) | byte_at(text, at + each);
    }
    return (bytes & step.mask) == step.value;
  }

  [[gnu::always_inline]] static bool is_amid_ascii(std::string_view text, std::size_t at) {
    return (at == 0 || byte_at(text, at - 1) < 0x80) && (at == text.size() || byte_at(text, at) < 0x80);
  }

  [[gnu::always_inline]] InstructionId take(const Step& step, std::string_view text, std::size_t* registers,
                                            std::size_t& at) {
    if (!has_literal(step, text, at)) return kBacktrack;
    at += step.literal_size;
    registers[step.open] = at;
    const auto is_undecided_at = [&](std::size_t end) {
      return step.has_high_members && end != text.size() && byte_at(text, end) >= 0x80;
    };
    switch (step.kind) {
      case Step::Kind::Nothing: return step.next;
      case Step::Kind::One:
        if (at != text.size() && step.members.contains(byte_at(text, at)))
          return registers[step.close] = ++at, step.next;
        if (!is_undecided_at(at)) return kBacktrack;
        break;
      case Step::Kind::Fixed: {
        const std::size_t end = Runs::skip(step.members, text, at, at + step.min);
        if (end - at >= step.min) return registers[step.close] = at += step.min, step.next;
        // Moving makes the bytes that it read count as waste.
        if (!is_undecided_at(end)) return at = end, kBacktrack;
        break;
      }
      case Step::Kind::Run:
      case Step::Kind::Greedy: {
        const std::size_t limit = step.max == kUnbounded ? kUnset : at + step.max;
        const std::size_t end = std::min(Runs::skip(step.members, text, at, limit), limit);
        if (is_undecided_at(end)) [[unlikely]]
          break;
        const std::size_t floor = std::exchange(at, end) + step.min;
        if (end < floor) return kBacktrack;
        if (step.kind == Step::Kind::Greedy && end != floor) push_at(end, step.choice, floor);
        registers[step.close] = end;
        return step.next;
      }
      case Step::Kind::Lazy: {
        at_ = at;
        const InstructionId next = take_least(step, step.max == kUnbounded ? kUnset : step.max);
        return at = at_, next;
      }
      case Step::Kind::Split: return split(step.instruction, text, at);
      case Step::Kind::Other: {
        const Instruction& i = program_.instructions[step.instruction];
        // Outside ASCII, each dialect has word characters of its own.
        if (i.op == Op::Look && !i.look.is_about_set() && is_amid_ascii(text, at))
          return i.look.holds(side_before(text, at), side_after(text, at)) ? i.next : kBacktrack;
        if (i.op == Op::Save) return set(i.operand, at), i.next;
        if (i.op == Op::Accept) return accept(at);
        break;
      }
    }
    at_ = at;
    const InstructionId next = execute(step.instruction, program_.instructions[step.instruction]);
    return at = at_, next;
  }

  [[gnu::always_inline]] InstructionId split(InstructionId id, std::string_view text, std::size_t at) {
    const Instruction& i = program_.instructions[id];
    m_.interrupts_.count(1);  // Every loop passes one.
    if (!program_.next_bytes[i.next].allows(text, at)) return i.other;
    if (program_.next_bytes[i.other].allows(text, at)) push_at(at, id, 0);
    return i.next;
  }

  // Instructions.

  [[gnu::noinline]] InstructionId execute(InstructionId id, const Instruction& i) {
    const auto if_true = [&](bool passes) { return passes ? i.next : kBacktrack; };
    switch (i.op) {
      case Op::Literal: return if_true(read_literal(i));
      case Op::Chars:
        return if_true(i.count == 1 && !i.reads_backwards ? read_member(set_of(i), text_, at_)
                                                          : move_to(read_chars(set_of(i), i, text_, at_)));
      case Op::Greedy: return take_run(id, i);
      case Op::Look: return if_true(passes(i));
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
      default: return kBacktrack;
    }
  }

  [[nodiscard]] const ByteClass& set_of(const Instruction& i) const { return program_.classes[i.operand]; }
  [[nodiscard]] bool allows(InstructionId id, std::size_t at) const {
    return program_.next_bytes[id].allows(text_, at);
  }
  bool move_to(std::size_t at) { return at != kUnset && (at_ = at, true); }

  bool read_literal(const Instruction& i) {
    if (text_.size() - at_ < i.count) return false;
    const auto word_at = [](const char* bytes) {
      std::uint64_t word = 0;
      std::memcpy(&word, bytes, sizeof word);
      return word;
    };
    // It is too long for a step, so it fills a word. The last word may overlap the one before.
    for (std::size_t done = 0; done < i.count; done += sizeof(std::uint64_t)) {
      const std::size_t at = std::min<std::size_t>(done, i.count - sizeof(std::uint64_t));
      if ((word_at(&text_[at_ + at]) | word_at(&program_.masks[i.operand + at])) !=
          word_at(&program_.values[i.operand + at]))
        return false;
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
    if (const Step& step = program_.steps[id]; !step.has_high_followers) {
      at_ = Runs::find_last(step.others, text_, floor, at_);
    } else {
      const ByteSet& follow = program_.next_bytes[i.next].bytes;
      do {
        at_ = set_of(i).is_wide ? char_start(text_, at_ - 1) : at_ - 1;
      } while (at_ > floor && !follow.contains(byte_at(text_, at_)));
    }
    answer_.waste += from - at_;
    if (at_ > floor) push(id, floor);
    return i.next;
  }

  InstructionId take_least(const Step& step, std::size_t left) {
    for (;; --left) {
      const std::size_t limit = at_ + std::min(left, text_.size() - at_);
      const std::size_t end = std::min(Runs::skip(step.members, text_, at_, limit), limit);
      left -= end - std::exchange(at_, end);
      if (allows(step.next, at_)) break;
      if (left == 0 || !read_member(set_of(program_.instructions[step.choice]), text_, at_))
        return kBacktrack;
    }
    if (left != 0) push(step.choice, left);
    return step.next;
  }

  InstructionId take_more(const Step& step, std::size_t left) {
    const std::size_t from = at_;
    if (at_ != text_.size() && step.others.contains(byte_at(text_, at_)))
      at_ = Runs::skip(step.others, text_, at_, kUnset);
    if (at_ == from && !read_member(set_of(program_.instructions[step.choice]), text_, at_))
      return kBacktrack;
    return take_least(step, left - 1);
  }

  // Choices.

  [[gnu::always_inline]] void push_at(std::size_t at, InstructionId id, std::size_t extra) {
    m_.choices_.emplace_back(id, at, extra, m_.trail_.size());
  }
  void push(InstructionId id, std::size_t extra = 0) { push_at(at_, id, extra); }

  void set(std::uint32_t target, std::size_t value) {
    m_.trail_.emplace_back(target, std::exchange(registers_[target], value));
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
    InstructionId id = kBacktrack;
    while (id == kBacktrack) id = m_.choices_.empty() ? fail_at_start() : resume_last_choice();
    return id;
  }

  InstructionId fail_at_start() {
    go_back_to(question_.start);
    if (!program_.skips_first_run) return fail(question_.start + 1);
    return fail(Runs::skip(program_.steps[program_.start].members, text_, question_.start, kUnset) + 1);
  }

  InstructionId resume_last_choice() {
    const Choice choice = m_.choices_.back();
    m_.choices_.pop_back();
    if (!go_back_to(choice.at)) return give_up();
    undo_to(choice.trail);
    const Instruction& i = program_.instructions[choice.id];
    switch (i.op) {
      case Op::Split: return i.other;
      case Op::Greedy: return give_back(choice.id, i, choice.extra);
      case Op::Lazy: return take_more(program_.steps[choice.id], choice.extra);
      default: memo_->outcome(key_of(choice)) = BacktrackMemo::kFailed; return kBacktrack;
    }
  }

  InstructionId accept(std::size_t at) {
    if (at < question_.least_end || (answer_.verdict == Verdict::Match && at <= answer_.end))
      return kBacktrack;
    answer_.verdict = Verdict::Match;
    answer_.end = at;
    // A call to memmove would take longer than these few groups do.
    for (std::size_t slot = 2; slot < slots_.size(); slot += 2) {
      slots_[slot] = registers_[slot];
      slots_[slot + 1] = registers_[slot + 1];
    }
    return question_.wants_longest && at != text_.size() ? kBacktrack : kStop;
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

}  // namespace rxjit::detail
