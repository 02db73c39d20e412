#include "search/interpreter.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "prefilter/candidates.h"
#include "search/memo.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kLeastIndexBytes = 64;
constexpr std::size_t kUsualIndexBytes = 1 << 10;
constexpr std::size_t kMaxIndexBytes = 16 << 10;
// A DFA can have exponentially more states that never meet than its NFA has. Past this many, that is
// simulated.
constexpr std::size_t kMaxFailedStates = 32;
// A lazy DFA that gives up has spent about this many nanoseconds on each byte of its cache.
constexpr double kCostPerCacheByte = 0.2;
// The extra cost of an interpreted attempt. It is charged only for lines, where streams and lanes make none.
constexpr std::uint64_t kSlowerAttempt = meter::ticks(2 * cost::kInterpretedAttempt);

/// A bit for each byte of a window.
class Marks {
 public:
  Marks(std::vector<StreamChunk>& memory, std::size_t bits) {
    const std::size_t chunks = (bits / 8 / sizeof(StreamChunk)) + 1;
    if (memory.size() < chunks) memory.resize(chunks);
    words_ = reinterpret_cast<std::uint64_t*>(memory.data());
  }

  [[nodiscard]] std::uint64_t* words() const { return words_; }
  void set(std::size_t first, std::size_t end) const {
    for (; first < end; first = (first | 63) + 1)
      words_[first / 64] |= (end - first >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << (end - first)) - 1)
                            << (first % 64);
  }
  /// The first from `bit` on, or at least `end`.
  [[nodiscard]] std::size_t next(std::size_t bit, std::size_t end) const {
    for (; bit < end; bit = (bit | 63) + 1) {
      if (const std::uint64_t word = words_[bit / 64] >> (bit % 64))
        return bit + static_cast<std::size_t>(std::countr_zero(word));
    }
    return bit;
  }

 private:
  std::uint64_t* words_;
};

std::size_t end_of_run(std::string_view text, std::size_t at, const ByteSet& bytes) {
  if (bytes == ~ByteSet::of('\n')) return std::min(text.find('\n', at), text.size());
  while (at < text.size() && bytes.contains(byte_at(text, at))) ++at;
  return at;
}

}  // namespace

void narrow(const Plan& plan, Progress& progress) {
  if (!plan.ends_with_text || progress.is_done()) return;
  if (plan.is_anchored) {
    if (plan.length.max != kUnbounded && progress.size > plan.length.max + std::size_t{1})
      progress.at = progress.size + 1;
  } else if (progress.size - progress.at > kMinNarrowedBytes) {
    progress.at = plan.reach.back_up(progress.text, progress.at, progress.size);
  }
}

Interpreter::Interpreter(const Prefilters& prefilters, Engines& engines, PrefilterScratch& scratch,
                         Cursor& cursor, std::size_t* results, std::size_t capacity)
    : prefilters_(prefilters),
      plan_(prefilters.plan()),
      engines_(engines),
      scratch_(scratch),
      cursor_(cursor),
      text_(cursor.view()),
      results_(results),
      capacity_(capacity),
      last_start_(plan_.is_anchored && !plan_.is_by_line() ? 0 : text_.size() - plan_.least_room()) {
  assert(text_.size() >= plan_.least_room());
}

std::size_t Interpreter::run(Strategy strategy) {
  const DfaTable* const memoized =
      strategy == Strategy::Memoized ? engines_.automata().build_table(DfaKind::Anchored) : nullptr;
  const auto step = [&] {
    switch (strategy) {
      case Strategy::Probes: return follow_probes();
      case Strategy::EveryStart: return attempt();
      case Strategy::Streams: return follow_streams();
      case Strategy::Index: return follow_index();
      case Strategy::Backtracking: return backtrack_behind_scan();
      default: assert(!makes_attempts(strategy));
    }
    if (memoized != nullptr) return attempt_memoized(*memoized);
    return plan_.is_by_line() ? scan_line(strategy) : scan(strategy);
  };
  while (goes_on() && step()) {
  }
  if (cursor_.at > last_start_) finish();
  return count_;
}

std::size_t Interpreter::run_deferred() {
  try_starts(cursor_.at, cursor_.pending - 1);
  if (cursor_.at > last_start_) finish();
  return count_;
}

// Prefilters.

bool Interpreter::follow_probes() {
  const Probes& probes = *plan_.probes;
  const char* const end = text_.data() + text_.size();
  for (std::size_t from = cursor_.at + probes.reach.length.min; from < text_.size(); ++from) {
    const char* const found = prefilters_.next_candidate(text_.data() + from, end);
    if (found == end) break;
    from = static_cast<std::size_t>(found - text_.data());
    walking_loss_ += cost::kInterpretedAttempt / 2;
    // If the meter has run out, the attempts are made all the same, as only they move `at`.
    if (!plan_.literal && end - found >= std::ptrdiff_t{kMaxProbeSpan} && !may_start_factor(probes, found) &&
        meter::charge(cursor_, from, meter::kFalseCandidate))
      continue;
    const bool is_near_ascii =
        probes.ascii_distance &&
        prefilters_.kernels().is_ascii(text_.substr(from - std::min(from, kMaxProbeSpan), 2 * kMaxProbeSpan));
    const std::size_t floor =
        is_near_ascii ? from - std::min<std::size_t>(from - cursor_.at, *probes.ascii_distance) : cursor_.at;
    return try_starts(probes.reach.back_up(text_.data(), floor, from), from - probes.reach.length.min);
  }
  return finish();
}

bool Interpreter::follow_streams() {
  const std::size_t begin = cursor_.at;
  const std::size_t blocks = std::min(window_, (text_.size() - begin) / kBlockBytes);
  if (blocks == 0) return false;
  window_ = std::min(2 * window_, kMaxStreamBlocks);
  const std::size_t size = blocks * kBlockBytes;
  const Marks marks(scratch_.marks, 2 * size);
  prefilters_.run_streams(scratch_.streams, &text_[begin], blocks, marks.words() + (size / 64),
                          marks.words());
  for (std::size_t bit = 0; (bit = marks.next(cursor_.at - begin + 1, size)) < size;) {
    const std::size_t candidate = begin + bit - 1;
    if (!charge(candidate, meter::stream_candidate(plan_.call)) ||
        !try_starts(plan_.reach.back_up(text_.data(), cursor_.at, candidate + 1), candidate))
      return false;
  }
  if (cursor_.at >= begin + size) return true;
  // A match may be under way at the window's end. The next window starts where it could have, if that is
  // progress.
  cursor_.at = plan_.reach.back_up(text_.data(), cursor_.at, begin + size);
  return cursor_.at >= begin + (size / 2) || try_starts(cursor_.at, begin + size - 1);
}

/// Of any match whose literal is not complete before `at`.
std::size_t Interpreter::earliest_open_start(std::size_t floor, std::size_t at) const {
  const std::size_t literal_start = at - std::min(at - floor, plan_.index->longest);
  std::size_t earliest = literal_start;
  for (const Reach& reach : plan_.index->reaches)
    earliest = std::min(earliest, reach.back_up(text_.data(), floor, literal_start));
  return earliest;
}

/// Literals have reaches of their own, so a later one may mean an earlier start. A window's starts are all
/// marked before any is tried.
bool Interpreter::follow_index() {
  const IndexPlan& index = *plan_.index;
  const std::size_t begin = cursor_.at;
  // What lies past the last result is scanned again by the next call, so a search for one starts small.
  const std::size_t unit = capacity_ == 1 ? std::max(kLeastIndexBytes, 4 * index.longest) : kUsualIndexBytes;
  const std::size_t end = std::min(begin + std::min(window_ * unit, kMaxIndexBytes), text_.size());
  if (window_ * unit < kMaxIndexBytes) window_ *= 2;
  const Marks marks(scratch_.marks, end - begin + 64);
  std::fill_n(marks.words(), ((end - begin) / 64) + 1, 0);

  scratch_.hits.clear();
  prefilters_.index().find(text_, begin, end, scratch_.hits);
  std::size_t marked = 0;
  for (const LiteralIndex::Hit& hit : scratch_.hits) {
    const Reach& reach = index.reaches[hit.owner];
    if (hit.start < begin + reach.length.min) continue;
    const std::size_t first = reach.back_up(text_.data(), begin, hit.start);
    marks.set(first - begin, hit.start - reach.length.min - begin + 1);
    marked += hit.start - first;
    // Reaches that overlap this much would take longer to mark than to try.
    if (marked > 4 * (end - begin)) return try_starts(begin, end - 1);
  }
  if (!index.quit_bytes.empty() && !prefilters_.kernels().is_ascii(text_.substr(begin, end - begin))) {
    for (std::size_t at = begin, floor = begin; at < end; ++at) {
      if (!index.quit_bytes.contains(byte_at(text_, at))) continue;
      marks.set(earliest_open_start(floor, at) - begin, at + 1 - begin);
      floor = at + 1;
    }
  }
  const std::size_t settled = end == text_.size() ? end : earliest_open_start(begin, end);
  if (settled >= begin + ((end - begin) / 2)) return try_marked_starts(begin, settled);
  marks.set(settled - begin, end - begin);
  return try_marked_starts(begin, end);
}

bool Interpreter::try_marked_starts(std::size_t from, std::size_t to) {
  const Marks marks(scratch_.marks, 0);
  for (std::size_t start = 0; (start = from + marks.next(cursor_.at - from, to - from)) < to;) {
    if (!try_starts(start, start)) return false;
  }
  cursor_.at = std::max(cursor_.at, to);
  return true;
}

// Attempts.

bool Interpreter::try_starts(std::size_t first, std::size_t last) {
  cursor_.pending = last + 1;
  for (cursor_.at = std::max(cursor_.at, first); cursor_.at <= last;) {
    if (cursor_.at > last_start_) return false;
    if (cursor_.at != text_.size() && plan_.non_starting_bytes.contains(byte_at(text_, cursor_.at))) {
      ++cursor_.at;
    } else if (!attempt()) {
      return false;
    }
  }
  return true;
}

inline void Interpreter::note_walk(std::size_t bytes) {
  steps_ += bytes;
  walking_loss_ +=
      cost::kInterpretedAttempt + ((cost::kTableWalk - cost::kCompiledWalk) * static_cast<double>(bytes));
}

Interpreter::Outcome Interpreter::walk_anchored(std::string_view text, std::size_t start) {
  if (plan_.literal) {
    const std::size_t room = text.size() - start;
    const std::size_t size = plan_.length.min;
    const bool matches = room >= kMaxProbeSpan
                             ? fits(*plan_.literal, text.data() + start)
                             : room >= size && fits(*plan_.literal, text.data() + start, size);
    return {matches && (plan_.call != Call::FullMatch || room == size) ? start + size : kNoOffset, start};
  }
  const char* const end = text.data() + text.size();
  Walk walk{.at = text.data() + start, .limit = end, .yield = end};
  if ((plan_.call != Call::Groups || !engines_.walk_for_groups(text, walk, results_)) &&
      engines_.walk<DfaKind::Anchored>(text, walk) == Stop::Slow)
    return {kNoOffset, kNoOffset};
  const auto reached = static_cast<std::size_t>(walk.at - text.data());
  note_walk(reached - start);
  return {walk.accepted != nullptr ? static_cast<std::size_t>(walk.accepted - text.data()) : kNoOffset,
          reached};
}

void Interpreter::enter_line(const Lines& lines) {
  cursor_.terminator = lines.terminator_from(std::max(cursor_.at, cursor_.terminator));
  next_line_ = cursor_.terminator + 1;
}

bool Interpreter::attempt() {
  const std::size_t start = cursor_.at;
  if (plan_.must_align && char_start(text_, start) != start) {
    ++cursor_.at;
    return true;
  }
  if (backtracks()) return attempt_backtracking();
  // A line is a text of its own. Only the character before the start need be in view.
  std::size_t base = 0;
  std::string_view text = text_;
  if (plan_.is_by_line()) {
    const Lines lines(text_, plan_.line_end);
    if (start >= next_line_) enter_line(lines);
    if (cursor_.terminator - start < plan_.length.min) {
      cursor_.at = next_line_;
      return charge(start, meter::kFalseCandidate);
    }
    base = lines.starts_at(start) ? start : 0;
    text = text_.substr(base, lines.between(start, cursor_.terminator).end() - base);
  }
  const auto [end, reached] = walk_anchored(text, start - base);
  if (reached == kNoOffset) return give_up_on_dfa();
  if (end != kNoOffset) {
    if (plan_.is_by_line()) return report_line(start);
    return report({start, end}, reached, engines_.automata().table(DfaKind::Tagged) != nullptr);
  }
  cursor_.at = (plan_.is_anchored && plan_.is_by_line() ? cursor_.terminator
                                                        : end_of_run(text_, start, plan_.futile_bytes)) +
               1;
  return charge(start, (plan_.is_by_line() ? kSlowerAttempt : 0) + meter::kFailedAttempt +
                           (meter::kWastedByte * (base + reached - start)));
}

bool Interpreter::attempt_memoized(const DfaTable& dfa) {
  FailedStates& failed = own_memo(cursor_).failed_states;
  const MemoizedWalk walk(dfa, text_, failed, steps_, plan_.loop_free_chars);
  while (goes_on()) {
    if (failed.count > kMaxFailedStates) return scan(Strategy::Memoized);
    align();
    const std::size_t start = cursor_.at++;
    const std::size_t end = walk.end_from(start);
    if (end != kNoOffset && !report({start, end}, end, false)) return false;
  }
  return true;
}

// Backtracking.

/// A tagged DFA takes long to build, and its interpreter is no faster than a compiled backtracker.
bool Interpreter::backtracks() const {
  if (plan_.is_loose) return true;
  const Attempts* const attempts = engines_.attempts();
  return attempts != nullptr && engines_.automata().goal() == Goal::FirstMatch &&
         (attempts->is_compiled() || engines_.automata().table(DfaKind::Tagged) == nullptr);
}

Question Interpreter::question() const {
  return {.text = text_,
          .start = cursor_.at,
          .least_end = plan_.call == Call::FullMatch ? text_.size() : 0,
          .origin = cursor_.origin,
          .wants_longest = engines_.automata().goal() == Goal::LongestMatch};
}

std::span<std::size_t> Interpreter::slots() const {
  return {results_, plan_.call == Call::Groups ? engines_.automata().slot_count() : 0};
}

void Interpreter::note_backtracking(const Answer& answer) {
  const std::size_t steps = answer.steps_from(cursor_.at);
  steps_ += steps;
  walking_loss_ +=
      cost::kInterpretedAttempt +
      (engines_.attempts()->is_compiled() ? 0 : cost::kInterpretedStep * static_cast<double>(steps));
}

bool Interpreter::attempt_backtracking() {
  const std::size_t start = cursor_.at;
  const Answer answer = engines_.attempts()->try_once(question(), slots());
  note_backtracking(answer);
  if (answer.verdict == Verdict::Unknown) return give_way(meter::kWastedByte * answer.waste);
  if (answer.verdict == Verdict::Match) return report({start, answer.end}, answer.end + answer.waste, true);
  cursor_.at = std::max(answer.end, end_of_run(text_, start, plan_.futile_bytes) + 1);
  return charge(start, meter::kFailedAttempt + (meter::kWastedByte * answer.waste));
}

/// No match starts before one of the looser pattern. The scan never goes over what it has read.
bool Interpreter::backtrack_behind_scan() {
  align();
  if (std::size_t& scanned = own_memo(cursor_).scanned;
      cursor_.at >= scanned && engines_.automata().alphabet() != nullptr) {
    std::size_t start = cursor_.at;
    const auto [end, reached] = walk_unanchored(text_, cursor_.at, kNoOffset, start);
    if (end == kNoOffset && reached != kNoOffset) return finish();
    scanned = std::min(reached, text_.size()) + 1;
    if (end != kNoOffset) cursor_.at = start;
  }
  const std::size_t start = cursor_.at;
  const Answer answer = engines_.attempts()->decide(question(), slots(), own_history(cursor_));
  note_backtracking(answer);
  if (answer.verdict == Verdict::Match) return report({start, answer.end}, answer.end, true);
  cursor_.at = answer.end;
  return true;
}

// Scans.

inline void Interpreter::align() {
  while (plan_.encoding == Encoding::Utf8 && char_start(text_, cursor_.at) != cursor_.at) ++cursor_.at;
}

/// With no match, it has reached a point before which none starts, or is past the end.
Interpreter::Outcome Interpreter::walk_unanchored(std::string_view text, std::size_t from, std::size_t stop,
                                                  std::size_t& start) {
  const char* const begin = text.data();
  Walk walk{.at = begin + from, .limit = begin + text.size(), .yield = begin + std::min(stop, text.size())};
  const Stop why = engines_.walk<DfaKind::Unanchored>(text, walk);
  const auto reached = static_cast<std::size_t>(walk.at - begin);
  note_walk(reached - from);
  if (why == Stop::Slow) return {kNoOffset, kNoOffset};
  if (walk.accepted == nullptr) return {kNoOffset, why == Stop::Idle ? reached : text.size() + 1};

  const auto end = static_cast<std::size_t>(walk.accepted - begin);
  start = plan_.is_anchored ? 0 : end - plan_.length.min;
  if (plan_.needs_reverse_walk()) {
    Walk back{.at = walk.accepted, .limit = begin + from, .yield = begin + from};
    if (engines_.walk<DfaKind::Reverse>(text, back) == Stop::Slow) return {kNoOffset, kNoOffset};
    assert(back.accepted != nullptr);
    start = static_cast<std::size_t>(back.accepted - begin);
  }
  return {end, reached};
}

Interpreter::Outcome Interpreter::simulate(std::string_view text, std::size_t from, std::size_t stop,
                                           bool is_memoized, std::size_t& start) {
  NfaSimulation& simulation = engines_.simulation();
  if (!engines_.automata().nfa().lookarounds.empty()) {
    if (cursor_.memo == nullptr || cursor_.memo->marks == nullptr) {
      const auto marks = std::make_shared<LookaroundMarks>();
      simulation.mark_lookarounds(text, *marks);
      own_memo(cursor_).marks = marks;
    }
    simulation.use_marks(*cursor_.memo->marks);
  }
  FailedThreads* const failed = is_memoized ? &own_memo(cursor_).failed_threads : nullptr;
  if (is_memoized) failed->delay = plan_.loop_free_chars;
  const std::optional<Span> match = simulation.search(text, from, engines_.automata().goal(), failed, stop);
  steps_ += simulation.reached() - from;
  if (!match) return {kNoOffset, simulation.is_idle() ? simulation.reached() : text.size() + 1};
  start = match->start;
  return {match->end, is_memoized ? match->end : simulation.reached()};
}

bool Interpreter::scan(Strategy strategy) {
  align();
  // An anchored walk may come back to its first state, but cannot be taken up again from there.
  const std::size_t stop = plan_.is_anchored ? kNoOffset : cursor_.stop;
  std::size_t start = 0;
  const auto [end, reached] = strategy == Strategy::Scan
                                  ? walk_unanchored(text_, cursor_.at, stop, start)
                                  : simulate(text_, cursor_.at, stop, strategy == Strategy::Memoized, start);
  if (reached == kNoOffset) return give_up_on_dfa();
  if (end == kNoOffset) {
    cursor_.at = reached;
    return true;
  }
  const bool has_groups =
      plan_.call == Call::Groups && strategy == Strategy::Scan && end != cursor_.last_end && !backtracks() &&
      engines_.automata().build_table(DfaKind::Tagged) != nullptr && walk_anchored(text_, start).end == end;
  return report({start, end}, reached, has_groups);
}

bool Interpreter::scan_line(Strategy strategy) {
  const Lines lines(text_, plan_.line_end);
  const std::size_t first = lines.start_of(cursor_.at, next_line_);
  enter_line(lines);
  const std::string_view line = lines.between(first, cursor_.terminator).str();
  std::size_t start = 0;
  const auto [end, reached] = strategy == Strategy::Scan ? walk_unanchored(line, 0, kNoOffset, start)
                                                         : simulate(line, 0, kNoOffset, false, start);
  if (reached == kNoOffset) return give_up_on_dfa();
  if (end != kNoOffset) return report_line(first);
  cursor_.at = next_line_;
  return true;
}

// Results.

[[gnu::always_inline]] inline bool Interpreter::report(Span match, std::size_t reached, bool has_groups) {
  cursor_.at = match.end + (match.start == match.end ? 1 : 0);
  cursor_.origin = match.end;
  if (match.end != cursor_.last_end) {
    if (plan_.call == Call::Groups && !has_groups) engines_.capture(text_, match, slots());
    results_[2 * count_] = match.start;
    results_[(2 * count_++) + 1] = cursor_.last_end = match.end;
  }
  if (!plan_.finds_bounds()) return finish();
  const bool has_overrun = reached > match.end + meter::free_overrun(plan_);
  return (!has_overrun || charge(match.end, meter::kWastedByte * (reached - match.end))) &&
         count_ < capacity_;
}

bool Interpreter::report_line(std::size_t inside) {
  if (results_ != nullptr) {
    results_[2 * count_] = inside;
    results_[(2 * count_) + 1] = cursor_.terminator;
  }
  cursor_.at = next_line_;
  return ++count_ < capacity_ && charge(cursor_.terminator, meter::kMatchingLine + kSlowerAttempt);
}

bool Interpreter::charge(std::size_t at, std::uint64_t waste) {
  if (meter::charge(cursor_, at, waste)) return true;
  cursor_.status = Progress::Status::GaveWay;
  return false;
}

bool Interpreter::give_up_on_dfa() {
  const auto cache_bytes = static_cast<double>(
      std::min<std::size_t>(engines_.automata().options().limits.automaton_bytes, 1U << 30));
  return give_way(meter::ticks(kCostPerCacheByte * cache_bytes));
}

bool Interpreter::give_way(std::uint64_t waste) { return charge(cursor_.at, meter::kAllowance + 1 + waste); }

bool Interpreter::finish() {
  cursor_.at = text_.size() + 1;
  return false;
}

}  // namespace rxjit::detail
