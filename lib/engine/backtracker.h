// Backtracking: one path at a time, in order of preference, with a stack of the choices not yet tried.
// backtrack_run.h has the interpreter, and jit/backtrack_emitter.cpp is its twin.
//
// For `(a+)(ab)` on "aaab", the run takes three a's, the `a` after it fails, and the run gives one back. The
// first path to reach the end is the match, so the groups cost only a store each.
//
// It can take exponential time. So it counts the steps that it *wastes*, on paths that fail and on
// lookarounds, and gives no answer once they pass a budget. A memoized program needs none: see
// backtrack_memo.h.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "automata/backtrack_program.h"
#include "engine/backtrack_memo.h"
#include "plan/costs.h"
#include "support/interrupts.h"

namespace rxjit::detail {

enum class Verdict : std::uint8_t { NoMatch, Match, Unknown };

/// One attempt.
struct Question {
  std::string_view text;
  std::size_t start = 0;
  /// No match ends before this.
  std::size_t least_end = 0;
  /// Where `\G` holds.
  std::size_t origin = 0;
  bool wants_longest = false;
  std::size_t budget = 0;
};

struct Answer {
  Verdict verdict = Verdict::Unknown;
  /// Of the match. With none, the next start that may have one.
  std::size_t end = 0;
  std::size_t waste = 0;

  /// All that the attempt from `start` took: its waste, and the bytes of its match.
  [[nodiscard]] std::size_t steps_from(std::size_t start) const {
    return waste + (verdict == Verdict::Match ? end - start : 0);
  }
};

/// Holds the memory for one attempt at a time. Each program that it runs must outlive it.
class Backtracker {
 public:
  explicit Backtracker(Isa isa = Isa::Baseline) : isa_(isa) {}

  /// On a match, fills `slots` from the third on. `memo` is for a memoized program.
  Answer attempt(const BacktrackProgram& program, const Question& question, std::span<std::size_t> slots,
                 BacktrackMemo* memo = nullptr) {
    assert(slots.size() <= program.slot_count && question.start <= question.text.size());
    // An attempt undoes its changes as it ends, unless an exception ends it.
    if (clean_for_ != &program) reset_for(program);
    clean_for_ = nullptr;
    choices_.clear();
#ifdef __x86_64__
    if (isa_ != Isa::Baseline) return run_with_avx2(program, question, slots, memo);
#endif
    return run_portably(program, question, slots, memo);
  }

 private:
  template <class Runs>
  class Run;

  void reset_for(const BacktrackProgram& program);
  Answer run_portably(const BacktrackProgram& program, const Question& question, std::span<std::size_t> slots,
                      BacktrackMemo* memo);
  Answer run_with_avx2(const BacktrackProgram& program, const Question& question,
                       std::span<std::size_t> slots, BacktrackMemo* memo);

  /// What a `Split`, a run or a `Memo` left to do, and the size of the trail then.
  struct Choice {
    Choice() = default;
    Choice(InstructionId its_id, std::size_t position, std::size_t more, std::size_t trail_size)
        : id(its_id), at(position), extra(more), trail(trail_size) {}

    InstructionId id;
    std::size_t at;
    /// The start of a greedy run, what a lazy one may still read, or a memo's point and conditions.
    std::size_t extra;
    std::size_t trail;
  };
  /// A register, and what to put back in it.
  struct Undo {
    Undo(std::uint32_t its_target, std::size_t old_value) : target(its_target), value(old_value) {}

    std::uint32_t target;
    std::size_t value;
  };

  Isa isa_;
  std::vector<Choice> choices_;
  std::vector<Undo> trail_;
  std::vector<std::size_t> registers_;
  /// For each call: its instruction, its position, and the registers then.
  std::vector<std::size_t> calls_;
  std::vector<std::uint8_t> is_linked_;  // By slot, while a memo's list is made.
  InterruptPoller interrupts_;
  const BacktrackProgram* clean_for_ = nullptr;
};

}  // namespace rxjit::detail
