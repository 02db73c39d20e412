#include "engine/backtracking.h"

#include <algorithm>
#include <limits>
#include <string>

#include "engine/backtrack_steps.h"
#include "plan/compiler.h"
#include "rxjit/error.h"
#include "support/limits.h"

namespace rxjit::detail {
namespace {

// Each is at least so much IR, so a longer program is not even emitted.
constexpr std::size_t kMaxCompiledInstructions = kMaxIrSize / 10;
// Those that are not the caller's slots are in the kernel's frame.
constexpr std::size_t kMaxCompiledRegisters = 1024;
constexpr std::size_t kLeastMemoryBytes = 16 << 10;

// A linear pattern is memoized once it has wasted this much, and about what that would cost for each byte.
constexpr std::size_t kStepsBeforeMemo = 20'000;
constexpr std::size_t kLinearStepsPerByte = 64;
// With this share, a long text does not pass the limit by being long.
constexpr std::size_t kNonlinearStepsPerByte = 256;
constexpr auto kMostSteps = static_cast<std::size_t>(std::numeric_limits<std::ptrdiff_t>::max() / 2);

bool has_no_emitter(const Instruction& instruction) {
  using enum Instruction::Op;
  return instruction.op == Call || instruction.op == Origin || instruction.op == Skip;
}

}  // namespace

const AttemptSource* Backtracking::source() {
  return source_.get([&]() -> std::optional<AttemptSource> {
    const BacktrackProgram& own = program();
    if (own.instructions.size() > kMaxCompiledInstructions ||
        own.register_count - (finds_groups_ ? own.slot_count : 0) > kMaxCompiledRegisters ||
        std::ranges::any_of(own.instructions, has_no_emitter))
      return std::nullopt;
    return AttemptSource{&own, take_slow_step};
  });
}

Answer Attempts::run(const Question& question, std::span<std::size_t> slots) {
  const AttemptKernel code = shared_.code.load(std::memory_order_acquire);
  if (code == nullptr || question.wants_longest)
    return backtracker_.attempt(shared_.program(), question, slots);
  for (std::size_t size = std::max(memory_.size(), kLeastMemoryBytes / sizeof(AttemptMemory));; size *= 4) {
    memory_.resize(size);
    const auto budget = static_cast<std::ptrdiff_t>(question.budget);
    memory_.front() = {budget, question.least_end};
    const std::size_t end = code(question.text.data(), question.text.size(), question.start, slots.data(),
                                 memory_.data(), memory_.data() + size);
    const auto waste = static_cast<std::size_t>(budget - memory_.front().budget);
    if (end == AttemptMemory::kNoMatch) return {Verdict::NoMatch, question.start + 1, waste};
    if (end != AttemptMemory::kOutOfRoom)
      return {end == AttemptMemory::kOverBudget ? Verdict::Unknown : Verdict::Match, end, waste};
  }
}

Answer Attempts::try_once(Question question, std::span<std::size_t> slots) {
  question.budget = attempt_budget(question.text.size() - question.start);
  if (!shared_.pattern().is_linear)
    question.budget = std::min(question.budget, shared_.options().limits.backtrack_steps);
  return run(question, slots);
}

Answer Attempts::decide(Question question, std::span<std::size_t> slots, BacktrackHistory& history) {
  const bool is_linear = shared_.pattern().is_linear;
  // That engine is the reference for the others.
  history.is_memoized |= is_linear && shared_.options().engine == Engine::Nfa;
  if (history.is_memoized) return run_memoized(question, slots, history);

  const std::size_t limit =
      is_linear ? kStepsBeforeMemo : std::min(shared_.options().limits.backtrack_steps, kMostSteps);
  const std::size_t passed =
      question.start - std::min(question.start, std::exchange(history.start, question.start));
  history.debt -= std::min(history.debt, passed * (is_linear ? kLinearStepsPerByte : kNonlinearStepsPerByte));
  if (history.debt <= limit) {
    question.budget = limit - history.debt;
    const Answer answer = run(question, slots);
    history.debt += answer.waste;
    if (answer.verdict != Verdict::Unknown) return answer;
    if (!is_linear && answer.waste <= question.budget) {
      throw Error(ErrorCode::TooLarge,
                  "a group calls itself before it has read anything, which would never end",
                  "put something before the call");
    }
  }
  if (!is_linear) {
    throw Error(ErrorCode::TooLarge,
                "the search backtracked past the limit of " + std::to_string(limit) + " steps",
                how_to_raise("backtrack_steps"));
  }
  history.is_memoized = true;
  return run_memoized(question, slots, history);
}

Answer Attempts::run_memoized(Question question, std::span<std::size_t> slots, BacktrackHistory& history) {
  const BacktrackProgram& program = shared_.program(true);
  if (program.has_origin && std::exchange(history.origin, question.origin) != question.origin) {
    if (program.looks_behind) history.memo = {};
    history.memo.distrust_up_to(question.origin);
  }
  history.memo.begin_attempt(question.start, program.looks_behind);
  question.budget = std::numeric_limits<std::size_t>::max();
  Answer answer = backtracker_.attempt(program, question, slots, &history.memo);
  // A path that was cut off may not have failed.
  if (answer.verdict == Verdict::Match) history.memo.distrust_up_to(answer.end);
  if (question.least_end != 0) history.memo.distrust_up_to(question.least_end);
  return answer;
}

}  // namespace rxjit::detail
