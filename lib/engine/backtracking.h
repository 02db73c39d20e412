// The backtracking programs of one pattern, and how an attempt goes from one to the next:
//
//   machine code, or else the interpreter, on a budget  ->  the memoized program, or else the limit
//
// Nearly every attempt ends in the first. The budget is what keeps the others from taking long.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <span>
#include <vector>

#include "engine/backtracker.h"
#include "plan/kernels.h"
#include "support/once.h"

namespace rxjit::detail {

/// All threads share it, and each program is built on first need.
class Backtracking {
 public:
  /// Both must outlive this.
  Backtracking(const Pattern& pattern, const Options& options, Isa isa, bool finds_groups)
      : pattern_(pattern), options_(options), isa_(isa), finds_groups_(finds_groups) {}

  [[nodiscard]] const Pattern& pattern() const { return pattern_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] Isa isa() const { return isa_; }
  [[nodiscard]] const BacktrackProgram& program(bool is_memoized = false) {
    return *programs_[is_memoized ? 1 : 0].get(
        [&] { return backtrack_program(pattern_, {finds_groups_, is_memoized}); });
  }
  /// Null if the program cannot be compiled.
  [[nodiscard]] const AttemptSource* source();

  /// In nanoseconds.
  [[nodiscard]] double compile_cost() {
    return cost::kCompilePerInstruction * static_cast<double>(program().instructions.size());
  }

  /// Compiled from `source`.
  std::atomic<AttemptKernel> code = nullptr;

 private:
  const Pattern& pattern_;
  const Options& options_;
  Isa isa_;
  bool finds_groups_;
  std::array<Once<BacktrackProgram>, 2> programs_;
  Once<AttemptSource> source_;
};

/// What the attempts of one search have wasted, and learnt.
struct BacktrackHistory {
  /// The steps wasted beyond what the bytes up to `start` have earned.
  std::size_t debt = 0;
  std::size_t start = 0;
  std::size_t origin = 0;
  bool is_memoized = false;
  BacktrackMemo memo;
};

/// One search's way into a `Backtracking`.
class Attempts {
 public:
  explicit Attempts(Backtracking& shared) : shared_(shared), backtracker_(shared.isa()) {}

  [[nodiscard]] bool is_compiled() const { return shared_.code.load(std::memory_order_relaxed) != nullptr; }

  [[nodiscard]] Backtracker& interpreter() { return backtracker_; }

  /// The answer is unknown past the question's budget.
  Answer run(const Question& question, std::span<std::size_t> slots);
  /// The same, on a budget that is linear in the text ahead.
  Answer try_once(Question question, std::span<std::size_t> slots);
  /// Always answers. Throws `Error` past `Limits::backtrack_steps`, if the pattern is not linear.
  Answer decide(Question question, std::span<std::size_t> slots, BacktrackHistory& history);

 private:
  Answer run_memoized(Question question, std::span<std::size_t> slots, BacktrackHistory& history);

  Backtracking& shared_;
  Backtracker backtracker_;
  std::vector<AttemptMemory> memory_;
};

}  // namespace rxjit::detail
