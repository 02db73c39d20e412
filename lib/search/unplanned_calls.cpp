// How a pattern's calls go with no plan, and when they stop.
//
// Each call earns what it would have cost in a driver, and its waste is paid from that. A debt as large as
// the time that planning takes ends it. So does much work on long texts, which a plan searches faster. On
// short texts the backtracker is the fastest interpreter, so it goes on, and tells a driver of its losses
// until that has compiled.

#include <algorithm>
#include <utility>

#include "search/pattern_program.h"

namespace rxjit::detail {
namespace {

// All times are in nanoseconds. A driver takes this long for a call, and a nanosecond for so many bytes: of a
// prefilter, and of a scan for groups.
constexpr std::size_t kDrivenCallTime = 80;
constexpr std::size_t kFilteredBytesPerNanosecond = 16;
constexpr std::size_t kScannedBytesPerNanosecond = 1;
constexpr std::size_t kUnplannedCallTime = 40;
// The share of an unplanned search's time that machine code would save.
constexpr double kLostShare = 0.5;

// Busy times are pooled among threads in such amounts.
constexpr std::size_t kTimeQuantum = 100'000;
// A plan from a sample of the text costs a fraction of the first, and no compile pays before the second.
constexpr std::size_t kBusyTimeForLongTexts = 2'000'000;
constexpr std::size_t kBusyTimeForShortTexts = 16'000'000;
constexpr std::size_t kMaxShortBytes = 2 * kBlockBytes;
// With more text in view, a plan pays at once.
constexpr std::size_t kMaxUnplannedBytes = 4 << 20;
// In less text, it takes longer to choose probes than to do without.
constexpr std::size_t kMinBytesForProbes = 200;

}  // namespace

void PatternProgram::announce(std::uint64_t bytes) const {
  jit_.announce(bytes);
  if (bytes > kMaxUnplannedBytes) is_unplanned_[index_of(Call::Lines)] = false;
}

inline bool PatternProgram::is_unplanned(Call call, std::size_t bytes) const {
  return is_unplanned_[index_of(call)].load(std::memory_order_relaxed) && bytes <= kMaxUnplannedBytes;
}

[[gnu::always_inline]] inline UnplannedSearch::Parts PatternProgram::unplanned_parts(
    Scratch& scratch, Call call, std::size_t bytes) const {
  const bool is_anchored = is_anchored_ || call == Call::FullMatch;
  const QuickFilter* filter = quick_filter_.peek();
  if (filter == nullptr && (!is_anchored || call == Call::Lines) &&
      bytes + scratch.times[index_of(call)] >= kMinBytesForProbes) {
    filter = quick_filter_.get([&]() -> std::optional<QuickFilter> {
      std::optional<QuickProbes> probes = quick_probes(pattern_);
      return probes ? std::optional<QuickFilter>(std::in_place, std::move(*probes), jit_.isa())
                    : std::nullopt;
    });
  }
  return {.program = backtracking(call).program(),
          .backtracker = scratch.of(call).interpreter(),
          .filter = filter,
          .least_bytes = is_linear_ ? pattern_.exact_expr().length.min : 0,
          .is_anchored = is_anchored,
          .most_steps = is_linear_ ? kNoOffset : options().limits.backtrack_steps};
}

[[gnu::always_inline]] inline void PatternProgram::settle_up(const UnplannedSearch& search, Scratch& scratch,
                                                             Call call, std::string_view passed,
                                                             bool is_long) const {
  if (tuning_.trace != nullptr)
    tuning_.trace->steps += passed.size() + (search.waste() * kStepsPerNanosecond);
  std::size_t& debt = scratch.debts[index_of(call)];
  const bool would_scan = call == Call::Groups && !is_long;
  const std::size_t earned = kDrivenCallTime + (passed.size() / (would_scan ? kScannedBytesPerNanosecond
                                                                            : kFilteredBytesPerNanosecond));
  debt = std::max(debt + search.waste(), earned) - earned;
  if (search.has_given_up() || debt >= planning_time_) is_unplanned_[index_of(call)] = false;
  std::size_t& time = scratch.times[index_of(call)];
  time += kUnplannedCallTime + search.time() + (passed.size() / kFilteredBytesPerNanosecond);
  if (static_cast<double>(time) >= kTimeQuantum * std::min(tuning_.compile_cost_factor, 1.0))
    note_busy_time(scratch, call, passed, is_long);
}

void PatternProgram::note_busy_time(Scratch& scratch, Call call, std::string_view passed,
                                    bool is_long) const {
  const std::size_t time = std::exchange(scratch.times[index_of(call)], 0);
  const std::size_t before = busy_times_[index_of(call)].fetch_add(time, std::memory_order_relaxed);
  const double threshold = static_cast<double>(is_long ? kBusyTimeForLongTexts : kBusyTimeForShortTexts) *
                           tuning_.compile_cost_factor;
  if (static_cast<double>(before + time) < threshold) return;
  const auto unnoted = static_cast<double>(static_cast<double>(before) < threshold ? before + time : time);
  if (is_long || driver(call).note_unplanned_work(passed, kLostShare * unnoted))
    is_unplanned_[index_of(call)] = false;
}

[[gnu::always_inline]] inline Verdict PatternProgram::find_unplanned(Question& question,
                                                                     std::span<std::size_t> slots,
                                                                     Call call) const {
  const std::string_view rest = question.text.substr(question.start);
  if (!is_unplanned(call, rest.size())) return Verdict::Unknown;
  question.least_end = call == Call::FullMatch ? question.text.size() : 0;
  question.wants_longest = call != Call::IsMatch && prefers_longest(options());
  const auto scratch = scratch_.borrow(backtracking_);
  const UnplannedSearch::Parts parts = unplanned_parts(*scratch, call, rest.size());
  UnplannedSearch search(parts, planning_time_, rest.size());
  const Answer answer = search.find(question, slots);
  const bool is_long = rest.size() > kMaxShortBytes;
  const std::size_t end = is_long && answer.verdict == Verdict::Match ? answer.end : question.text.size();
  settle_up(search, *scratch, call, {rest.data(), question.text.data() + end}, is_long);
  if (answer.verdict != Verdict::Match) return answer.verdict;
  slots[0] = question.start;
  slots[1] = answer.end;
  return Verdict::Match;
}

Verdict PatternProgram::first_unplanned(std::string_view text, std::size_t from, std::size_t* result,
                                        Call call) const {
  if (!starts_plain_[index_of(call)]) return Verdict::Unknown;
  Question question{.text = text.data() != nullptr ? text : "", .start = from, .origin = from};
  return find_unplanned(question, {result, call == Call::Groups ? pattern_.slot_count() : 2}, call);
}

Verdict PatternProgram::next_unplanned(Cursor& cursor, std::span<std::size_t> slots, Call call) const {
  while (!cursor.is_done()) {
    Question question{.text = cursor.view(), .start = cursor.at, .origin = cursor.origin};
    const Verdict verdict =
        cursor.status == Progress::Status::Fresh ? find_unplanned(question, slots, call) : Verdict::Unknown;
    if (verdict == Verdict::NoMatch) cursor.at = cursor.size + 1;
    if (verdict != Verdict::Match) return verdict;
    cursor.origin = slots[1];
    cursor.at = slots[1] + (slots[0] == slots[1] ? 1 : 0);
    if (std::exchange(cursor.last_end, slots[1]) != slots[1]) return Verdict::Match;
  }
  return Verdict::NoMatch;
}

std::size_t PatternProgram::fill_lines_unplanned(Cursor& cursor, std::size_t* results,
                                                 std::size_t capacity) const {
  const std::size_t from = cursor.at;
  if (cursor.is_done() || cursor.status != Progress::Status::Fresh ||
      !is_unplanned(Call::Lines, cursor.size - from))
    return 0;
  const auto scratch = scratch_.borrow(backtracking_);
  const UnplannedSearch::Parts parts = unplanned_parts(*scratch, Call::Lines, cursor.size - from);
  UnplannedSearch search(parts, planning_time_, cursor.size - from);
  const std::size_t count = search.fill_lines(cursor, options().line_end, results, capacity);
  const std::string_view passed = cursor.view().substr(from, cursor.at - from);
  jit_.note_searched(passed.size());
  settle_up(search, *scratch, Call::Lines, passed, true);
  return count;
}

/// Its machine code is the backtracker's alone, so no driver need be made.
void PatternProgram::note_match_at(Scratch& scratch, Call call, std::size_t steps) const {
  scratch.loss_in_match_at +=
      cost::kInterpretedAttempt + (cost::kInterpretedStep * static_cast<double>(steps));
  const bool may_compile = options().engine == Engine::Auto || options().engine == Engine::Jit;
  if (scratch.loss_in_match_at < kTimeQuantum * std::min(tuning_.compile_cost_factor, 1.0) || !may_compile)
    return;
  const std::size_t index = call == Call::Groups ? 1 : 0;
  Backtracking& shared = backtracking(call);
  const double loss = attempt_losses_[index] += std::exchange(scratch.loss_in_match_at, 0);
  if (!jit_.repays(loss, shared.compile_cost()) || shared.source() == nullptr || prefers_longest(options()))
    return;
  const auto compile = [this, index, &shared] {
    // It is tried once, by one thread.
    if (attempt_losses_[index].exchange(-kUnavailable) >= 0) compile_attempts(shared, jit_);
  };
  options().compile_in_background ? compiling_attempts_[index].submit(weak_from_this(), compile) : compile();
}

}  // namespace rxjit::detail
