// The contract between the driver and a *kernel*: one strategy of one plan, interpreted or compiled.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "automata/backtrack_program.h"
#include "automata/dfa_table.h"
#include "plan/costs.h"
#include "plan/plan.h"
#include "rxjit/cursor.h"

namespace rxjit::detail {

/// Writes results from `progress->at` on, moves that past them, and returns how many. It returns when
///
///   - the text is done, or there are `capacity` results;
///   - it finds itself at or past `stop`, or works by blocks and has less than one left;
///   - its meter runs out. The status is then `GaveWay`, and it has looked ahead as far as `pending`;
///   - it is compiled, and lacks the DFA, the budget or the stack for an attempt. The status is then
///     `Deferred`, and the starts below `pending` are left to the interpreter.
///
/// For `Call::Lines`, a result is an offset in a line and that of its terminator, and with no `results` they
/// are only counted. For `Call::Groups`, the capacity is one.
using FillKernel = std::size_t (*)(Progress* progress, std::size_t* results, std::size_t capacity);

/// The meter: the one rule by which a strategy gives way to another. It is a leaky bucket. Each byte passed
/// earns `Progress::rate`, which is what the strategy saves over the next best, and wasted work is spent from
/// that. `due` is what will have been earned when all waste is paid for.
///
/// So a prefilter that fires too often wastes no more than it has saved, and no text is read again and again.
namespace meter {

constexpr double kTicksPerNanosecond = 256;
[[nodiscard]] constexpr std::uint64_t ticks(double nanoseconds) {
  return static_cast<std::uint64_t>(nanoseconds * kTicksPerNanosecond);
}

/// The debt at which it runs out, which outlasts a cluster of matches.
constexpr std::uint64_t kAllowance = ticks(3000);
/// A strategy that takes over from another has only this much left, so that a trial is cheap.
constexpr std::uint64_t kTrialAllowance = ticks(400);
constexpr std::uint64_t kFalseCandidate = ticks(cost::kFalseCandidate);
constexpr std::uint64_t kFailedAttempt = ticks(cost::kFailedAttempt);
constexpr std::uint64_t kMatchingLine = ticks(cost::kMatchingLine);
[[nodiscard]] constexpr std::uint64_t stream_candidate(Call call) {
  return ticks(call == Call::Groups ? cost::kStreamCandidateForGroups : cost::kStreamCandidate);
}
/// For each byte that a failed attempt read, or that was read past a match.
constexpr std::uint64_t kWastedByte = ticks(cost::kCompiledWalk);
/// A walk may read this far past its match for nothing, as most must read a little,
constexpr std::size_t kFreeOverrunBytes = 256;
/// and as far again as no strategy would remember.
[[nodiscard]] inline std::size_t free_overrun(const Plan& plan) {
  return kFreeOverrunBytes + (plan.loop_free_chars * (plan.encoding == Encoding::Utf8 ? 4 : 1));
}

/// Whether the meter still runs, after `waste` at the offset `at`.
[[nodiscard]] inline bool charge(Progress& progress, std::size_t at, std::uint64_t waste) {
  const std::uint64_t earned = at * progress.rate;
  progress.due = std::max(progress.due, earned) + waste;
  return progress.due - earned <= kAllowance;
}

}  // namespace meter

/// The meter's rate for a plan's first strategy, while none has given way.
[[nodiscard]] inline std::uint64_t first_rate(const Plan& plan) {
  double rival_cost = plan.is_loose ? cost::kMemoizedBacktracking : 2 * cost::kSimulation;
  for (std::size_t each = 0; each < kStrategies; ++each) {
    if (each != index_of(plan.first)) rival_cost = std::min(rival_cost, plan.costs[each]);
  }
  return meter::ticks(std::max(rival_cost - plan.costs[index_of(plan.first)], 0.0)) + 1;
}

/// One attempt by a backtracking program. It returns the end of the match, or one of the constants here.
struct AttemptMemory {
  static constexpr std::size_t kNoMatch = ~std::size_t{0};
  static constexpr std::size_t kOverBudget = kNoMatch - 1;
  static constexpr std::size_t kOutOfRoom = kNoMatch - 2;

  /// In steps. What is left is written back, and may be below zero.
  std::ptrdiff_t budget = 0;
  std::size_t least_end = 0;
  // The rest, up to `memory_end`, is the kernel's stack.
};
using AttemptKernel = std::size_t (*)(const char* text, std::size_t size, std::size_t start,
                                      std::size_t* slots, AttemptMemory* memory, void* memory_end);

/// What one attempt may waste, before a strategy that is sure to be linear takes over.
constexpr std::size_t kLeastAttemptSteps = 4000;
constexpr std::size_t kAttemptStepsPerByte = 32;
constexpr std::size_t kMaxBudgetedBytes = 64 << 10;
[[nodiscard]] constexpr std::size_t attempt_budget(std::size_t bytes_ahead) {
  return kLeastAttemptSteps + (kAttemptStepsPerByte * std::min(bytes_ahead, kMaxBudgetedBytes));
}

/// Does what instruction `id` does to the position, and returns `kNoMatch` if that fails. A lazy run reads
/// one member. A greedy one with no `registers` only goes back to the start of a character.
using SlowStep = std::size_t (*)(const BacktrackProgram* program, std::size_t id, const char* text,
                                 std::size_t size, std::size_t at, const std::size_t* registers) noexcept;

/// What an `AttemptKernel` is compiled from. The program outlives the code, and has no call, `\G`, skip or
/// memo.
struct AttemptSource {
  const BacktrackProgram* program = nullptr;
  SlowStep slow_step = nullptr;
};

/// What a `FillKernel` is compiled from. With no DFA and no backtracker it defers each attempt, unless the
/// pattern is a literal. For groups with no tagged DFA, it defers each match.
struct FillSource {
  const Plan* plan = nullptr;
  Strategy strategy = Strategy::Scan;
  /// Anchored and perhaps tagged, or for a scan unanchored.
  const DfaTable* forward = nullptr;
  /// For a scan, where the end of a match does not tell its start.
  const DfaTable* reverse = nullptr;
  /// Makes the attempts in place of `forward`. It is set before the kernel runs.
  const std::atomic<AttemptKernel>* backtracker = nullptr;
  /// A DFA of more branches than this is walked from its table, and not made a jump table.
  std::size_t max_branches = 0;
  /// For a `Fresh` search, which has no driver to set it.
  std::uint64_t rate = 0;
};

/// All the searches of one pattern, for an object file. Each is a first strategy, and a scan to give way to
/// if it has a plan.
struct ObjectSource {
  struct Search {
    FillSource first;
    FillSource scan;
  };

  Search is_match;
  Search full_match;
  Search find;
  Search lines;
};

/// Where a match must end with the text, a search of more than this starts by going back from there. In less,
/// its prefilter is quicker.
constexpr std::size_t kMinNarrowedBytes = 256;

/// How far ahead vector loops prefetch: enough to hide the wait for main memory, which the hardware's own
/// prefetcher meets again at each page.
constexpr std::ptrdiff_t kPrefetchBytes = 4096;

/// Bit streams and lanes work on whole blocks, and write a bit for each byte.
constexpr std::size_t kBlockBytes = 512;
constexpr std::size_t kBlockWords = kBlockBytes / 64;
/// A search for matches takes one block at first, as it may need no more, and doubles that up to this many.
constexpr std::size_t kMaxStreamBlocks = 16;

/// Runs a `StreamProgram` over at least one block. The results are aligned to 64 bytes.
using StreamKernel = void (*)(const char* text, std::size_t blocks, std::uint64_t* hits,
                              std::uint64_t* candidates);

}  // namespace rxjit::detail
