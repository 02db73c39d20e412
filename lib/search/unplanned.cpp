#include "search/unplanned.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace rxjit::detail {
namespace {

// Of a plan, and the first edges of a lazy DFA.
constexpr std::size_t kPlanningTime = 60'000;
constexpr std::size_t kPlanningTimePerState = 500;
constexpr std::size_t kMaxPlanningTime = 5'000'000;
// Once it has wasted this share of its allowance, a search expects the rest of the text to be like the start.
constexpr std::size_t kTrialShare = 16;

constexpr auto kAttemptTime = static_cast<std::size_t>(cost::kInterpretedAttempt);
constexpr auto kCandidateTime = static_cast<std::size_t>(cost::kFalseCandidate);
// A match runs most instructions of a small program, and few of a large one.
constexpr std::size_t kInstructionTime = 2;
constexpr std::size_t kMaxMatchedInstructions = 64;
constexpr std::size_t kMatchedBytesPerNanosecond = 8;

}  // namespace

std::size_t planning_time(const Pattern& pattern, std::uint64_t states, const Options& options) {
  if (options.engine != Engine::Auto || pattern.is_boolean) return 0;
  return std::min<std::uint64_t>(kPlanningTime + (kPlanningTimePerState * states), kMaxPlanningTime);
}

QuickFilter::QuickFilter(QuickProbes probes, Isa isa)
    : reach_(std::move(probes.probes.reach)),
      lead_(probes.lead),
      late_byte_(probes.late_byte),
      tables_(probes.probes),
      scan_(vector_kernels(isa).scan_for(tables_)) {}

std::size_t QuickFilter::next_candidate(std::string_view text, std::size_t from) const {
  from += reach_.length.min - static_cast<std::size_t>(lead_);
  if (from >= text.size()) return text.size();
  return static_cast<std::size_t>(scan_(tables_, text.data() + from, text.data() + text.size()) -
                                  text.data());
}

Span QuickFilter::next_starts(std::string_view text, std::size_t from) const {
  const std::size_t candidate = next_candidate(text, from);
  const std::size_t end = candidate + static_cast<std::size_t>(lead_);
  if (candidate == text.size() || end > text.size()) return {kNoOffset, kNoOffset};
  const std::size_t last = end - reach_.length.min;
  return {
      reach_.length.min == reach_.length.max ? last : std::min(reach_.back_up(text.data(), from, end), last),
      last};
}

void UnplannedSearch::add_waste(std::size_t time, std::size_t at) {
  waste_ += time;
  if (waste_ <= allowance_ / kTrialShare) return;
  const std::size_t passed = std::max(passed_ + at - from_, bytes_ / kMaxBudgetedBytes) + 1;
  has_given_up_ |= waste_ > allowance_ || waste_ * (bytes_ / passed) > 2 * allowance_;
}

[[gnu::always_inline]] inline Answer UnplannedSearch::try_starts(Question& question, std::size_t last,
                                                                 std::span<std::size_t> slots) {
  const BacktrackProgram& program = parts_.program;
  const NextBytes& first_bytes = program.next_bytes[program.start];
  const std::string_view text = question.text;
  for (std::size_t start = question.start;;) {
    const std::size_t from = start;
    while (start < last && !first_bytes.bytes.contains(byte_at(text, start))) ++start;
    waste_ += (start - from) / kStepsPerNanosecond;
    if (start > last || !first_bytes.allows(text, start))
      return {Verdict::NoMatch, std::max(start, last + 1)};
    if (start != text.size() && is_continuation(byte_at(text, start)) && program.encoding == Encoding::Utf8 &&
        char_start(text, start) != start) {
      ++start;
      continue;
    }
    question.start = start;
    question.budget = std::min(attempt_budget(text.size() - start), parts_.most_steps);
    const Answer answer = parts_.backtracker.attempt(program, question, slots);
    if (answer.verdict == Verdict::Match) {
      const std::size_t size = answer.end - start;
      time_ += kAttemptTime + (kInstructionTime * std::min(program.steps.size(), kMaxMatchedInstructions)) +
               (size / kMatchedBytesPerNanosecond) + (answer.waste / kStepsPerNanosecond);
      // To read far past each match would take quadratic time.
      if (const std::size_t free = meter::kFreeOverrunBytes + (kAttemptStepsPerByte * size);
          answer.waste > free)
        add_waste(answer.waste - free, start);
      return answer;
    }
    has_given_up_ |= answer.verdict == Verdict::Unknown;
    add_waste(kAttemptTime + (answer.waste / kStepsPerNanosecond), start);
    if (has_given_up_) return {};
    start = answer.end;
  }
}

Answer UnplannedSearch::find(Question& question, std::span<std::size_t> slots) {
  const std::string_view text = question.text;
  from_ = question.start;
  if (text.size() - question.start < parts_.least_bytes) return {Verdict::NoMatch};
  const std::size_t last = parts_.is_anchored ? 0 : text.size() - parts_.least_bytes;
  for (std::size_t needed = 0;;) {
    Span starts{question.start, last};
    if (parts_.filter != nullptr && !parts_.is_anchored) {
      starts = parts_.filter->next_starts(text, question.start);
      if (starts.start <= last && needed <= starts.start)
        needed = parts_.filter->needed_place(text, starts.start);
    }
    if (starts.start > last || needed == kNoOffset) return {Verdict::NoMatch};
    question.start = starts.start;
    const Answer answer = try_starts(question, std::min(starts.end, last), slots);
    if (answer.verdict != Verdict::NoMatch || answer.end > last) return answer;
    question.start = answer.end;
    add_waste(kCandidateTime, question.start);
    if (has_given_up_) return {};
  }
}

std::size_t UnplannedSearch::fill_lines(Progress& progress, LineEnd line_end, std::size_t* results,
                                        std::size_t capacity) {
  const std::string_view text = progress.view();
  const Lines lines(text, line_end);
  const std::size_t first = progress.at;
  std::size_t count = 0;
  while (count < capacity && progress.at < text.size()) {
    const std::size_t inside =
        parts_.filter != nullptr ? parts_.filter->next_candidate(text, progress.at) : progress.at;
    if (inside == text.size()) break;
    const std::size_t start = lines.start_of(inside, progress.at);
    const std::size_t terminator = lines.terminator_from(inside);
    const Match line = lines.between(start, terminator);
    passed_ = start - first;
    Question question{.text = line.str()};
    const Verdict verdict = find(question, {}).verdict;
    if (verdict == Verdict::NoMatch) add_waste(2 * kCandidateTime, 0);
    if (has_given_up_) return progress.at = start, count;
    progress.at = terminator + 1;
    if (verdict == Verdict::NoMatch) continue;
    time_ += 2 * kCandidateTime;
    if (results != nullptr)
      std::tie(results[2 * count], results[(2 * count) + 1]) = std::pair(line.start(), line.end());
    if (++count == capacity) return count;
  }
  progress.at = text.size() + 1;
  return count;
}

}  // namespace rxjit::detail
