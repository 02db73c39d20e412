#include "search/driver.h"

#include <algorithm>
#include <bit>

#include "search/lines.h"
#include "support/interrupts.h"

namespace rxjit::detail {
namespace {

using Status = Progress::Status;

// A window of lines fits the first-level cache. An odd count keeps the slices of lanes in different cache
// sets.
constexpr std::size_t kWindowBlocks = 63;

/// Turns what a kernel says of each line into its bounds.
void find_line_bounds(const Cursor& cursor, LineEnd line_end, std::size_t* results, std::size_t count) {
  const Lines lines(cursor.view(), line_end);
  for (std::size_t i = 0; i < count; ++i) {
    const Match line = lines.between(lines.start_of(results[2 * i], 0), results[(2 * i) + 1]);
    results[2 * i] = line.start();
    results[(2 * i) + 1] = line.end();
  }
}

using Choice = Ladder<kStrategies>::Choice;
constexpr std::uint64_t kTrialDebt = meter::kAllowance - meter::kTrialAllowance;

/// Tells `ladder` how the strategy of `choice` has done since the turn started.
void end_turn(Ladder<kStrategies>& ladder, const Choice& choice, Cursor& cursor) {
  const std::size_t to = std::clamp(cursor.at, cursor.turn_start, cursor.size);
  ladder.advance(choice, to - cursor.turn_start);
  cursor.turn_start = to;
  if (cursor.status != Status::GaveWay) return;
  const std::uint64_t debt =
      std::max(cursor.due - std::min(cursor.due, to * cursor.rate), meter::kAllowance) - kTrialDebt;
  ladder.give_way(choice, static_cast<double>(debt) / meter::kTicksPerNanosecond,
                  cursor.pending - std::min(cursor.pending, to));
}

}  // namespace

Driver::Scratch::Scratch(Automata& automata, const Tuning& tuning, Backtracking* backtracking)
    : engines(automata, tuning.builds_tables || automata.options().engine == Engine::Table, backtracking) {}

Driver::Driver(Call call, const Parts& parts)
    : owner_(parts.owner),
      automata_(parts.automata),
      call_(call),
      jit_(parts.jit),
      tuning_(parts.tuning),
      entry_(parts.entry),
      line_matcher_(parts.line_matcher),
      backtracking_(parts.backtracking),
      is_loose_(parts.is_loose),
      prefilters_(all_prefilters_.emplace_back(make_prefilters(Sample())).get()),
      is_learning_(automata_.options().engine == Engine::Auto &&
                   (is_loose_ || automata_.alphabet() != nullptr)) {}

bool Driver::next(Cursor& cursor, std::size_t* result) {
  while (!cursor.is_done()) {
    const FillKernel code = first_code_.load(std::memory_order_acquire);
    if ((code != nullptr && cursor.status == Status::Fresh ? code(&cursor, result, 1)
                                                           : fill(cursor, result, 1)) != 0)
      return true;
  }
  return false;
}

std::size_t Driver::fill(Cursor& cursor, std::size_t* results, std::size_t capacity) {
  if (cursor.status != Status::Fresh) poll_interrupts();
  const auto scratch = scratch_.borrow(automata_, tuning_, backtracking_);
  try {
    const std::size_t count = take_turn(*scratch, cursor, results, capacity);
    if (call_ == Call::Lines && results != nullptr)
      find_line_bounds(cursor, automata_.options().line_end, results, count);
    return count;
  } catch (...) {
    scratch.discard();
    throw;
  }
}

std::size_t Driver::take_turn(Scratch& scratch, Cursor& cursor, std::size_t* results, std::size_t capacity) {
  const Prefilters& prefilters = *prefilters_.load(std::memory_order_acquire);
  const Plan& plan = prefilters.plan();
  if (cursor.status == Status::Fresh) narrow(plan, cursor);
  if (cursor.is_done() || cursor.size - cursor.at < plan.least_room()) {
    cursor.at = cursor.size + 1;
    if (cursor.status == Status::Fresh && call_ != Call::Lines)
      note_work(plan.first, plan, scratch, cursor, cursor.size, 0);
    return 0;
  }

  StrategyCosts costs = plan.costs;
  if (const std::size_t streams = index_of(plan.is_by_line() ? Strategy::LineStreams : Strategy::Streams);
      accounts_[streams].code.load(std::memory_order_relaxed) == nullptr && !tuning_.strategy)
    costs[streams] += plan.stream_loss;
  for (std::size_t each = 0; each < kStrategies && cursor.size - cursor.at < kBlockBytes; ++each) {
    if (traits_of(static_cast<Strategy>(each)).needs_blocks) costs[each] = kUnavailable;
  }
  if (lanes_.is_settled() && lanes_.peek() == nullptr) costs[index_of(Strategy::Lanes)] = kUnavailable;
  if (std::exchange(cursor.kernel, nullptr) != nullptr)
    end_turn(scratch.ladder, scratch.ladder.choose(costs), cursor);

  const Choice choice = scratch.ladder.choose(costs);
  if (std::exchange(cursor.rate, choice.rate) != choice.rate || cursor.status == Status::GaveWay)
    cursor.due = (cursor.at * cursor.rate) + (choice.is_trial ? kTrialDebt : 0);
  cursor.turn_start = cursor.at;
  cursor.stop = cursor.at + std::min(choice.bytes, tuning_.turn_bytes);
  const std::size_t count =
      run(static_cast<Strategy>(choice.rung), prefilters, scratch, cursor, results, capacity);
  if (call_ == Call::Lines)
    jit_.note_searched(std::clamp(cursor.at, cursor.turn_start, cursor.size) - cursor.turn_start);
  end_turn(scratch.ladder, choice, cursor);
  if (entry_ != nullptr && call_ != Call::Lines && cursor.status == Status::Driven)
    cursor.kernel = reinterpret_cast<FillKernel>(accounts_[choice.rung].code.load(std::memory_order_acquire));
  return count;
}

std::size_t Driver::run(Strategy strategy, const Prefilters& prefilters, Scratch& scratch, Cursor& cursor,
                        std::size_t* results, std::size_t capacity) {
  void* const code = accounts_[index_of(strategy)].code.load(std::memory_order_acquire);
  // An interpreter starts afresh instead. A deferred attempt may give way, and the last resort must not.
  if (code != nullptr && cursor.status == Status::Deferred && cursor.at < cursor.pending)
    return Interpreter(prefilters, scratch.engines, scratch.prefilters, cursor, results, capacity)
        .run_deferred();
  cursor.status = Status::Driven;
  if (Trace* const trace = tuning_.trace.get())
    (code != nullptr ? trace->compiled : trace->interpreted)[index_of(strategy)] = true;
  const bool marks_lines = strategy == Strategy::LineStreams || strategy == Strategy::Lanes;
  if (code != nullptr && !marks_lines) return reinterpret_cast<FillKernel>(code)(&cursor, results, capacity);

  const std::size_t from = cursor.at;
  Interpreter interpreter(prefilters, scratch.engines, scratch.prefilters, cursor, results, capacity);
  const std::size_t count = marks_lines ? mark_lines(strategy, prefilters, scratch, cursor, results, capacity)
                                        : interpreter.run(strategy);
  if (tuning_.trace != nullptr) tuning_.trace->steps += interpreter.steps();
  if (code == nullptr)
    note_work(strategy, prefilters.plan(), scratch, cursor, from, interpreter.walking_loss());
  return count;
}

const LaneTable* Driver::lane_table() {
  return lanes_.get([&]() -> std::optional<LaneTable> {
    const DfaTable* const dfa = automata_.build_table(DfaKind::Unanchored);
    if (dfa == nullptr) return std::nullopt;
    return detail::lane_table(*dfa, automata_.options().line_end);
  });
}

/// Bit streams and lanes mark the terminators of a window's lines: of those that match, and of those that
/// they cannot decide, such as one that is longer than the window.
std::size_t Driver::mark_lines(Strategy strategy, const Prefilters& prefilters, Scratch& scratch,
                               Cursor& cursor, std::size_t* results, std::size_t capacity) {
  const LaneTable* const lanes = strategy == Strategy::Lanes ? lane_table() : nullptr;
  if (strategy == Strategy::Lanes && lanes == nullptr) return 0;

  const Lines lines(cursor.view(), automata_.options().line_end);
  const std::size_t begin = lines.start_of(cursor.at, 0);
  const std::size_t wanted = std::min((cursor.stop - begin) / kBlockBytes, capacity / 8) + 1;
  const std::size_t blocks = std::min({kWindowBlocks, wanted, (cursor.size - begin) / kBlockBytes});
  std::vector<StreamChunk>& marks = scratch.prefilters.marks;
  marks.resize((2 * kWindowBlocks / kChunkBlocks) + 1);
  auto* const hits = reinterpret_cast<std::uint64_t*>(marks.data());
  std::uint64_t* const undecided = hits + (kWindowBlocks * kBlockWords);
  const VectorKernels& kernels = prefilters.kernels();
  if (lanes != nullptr) {
    kernels.run_lanes(*lanes, cursor.text + begin, blocks, hits, undecided);
  } else if (void* const code = accounts_[index_of(strategy)].code.load(std::memory_order_acquire)) {
    reinterpret_cast<StreamKernel>(code)(cursor.text + begin, blocks, hits, undecided);
  } else {
    prefilters.run_streams(scratch.prefilters.streams, cursor.text + begin, blocks, hits, undecided);
  }

  std::size_t count = results == nullptr ? kernels.count_bits(hits, blocks) : 0;
  // Returns whether there is room for more.
  const auto visit = [&](std::size_t terminator, bool is_hit) {
    if (!is_hit) {
      Cursor line(lines.between(lines.start_of(terminator, begin), terminator).str());
      std::array<std::size_t, 2> unused;
      is_hit = line_matcher_->next(line, unused.data());
      if (!meter::charge(cursor, terminator, meter::ticks(cost::kUndecidedLine)))
        cursor.status = Status::GaveWay;
    }
    if (is_hit && results != nullptr) results[2 * count] = results[(2 * count) + 1] = terminator;
    cursor.at = terminator + 1;
    return (count += is_hit ? 1 : 0) < capacity;
  };
  const std::size_t words =
      results != nullptr || kernels.has_bits(undecided, blocks) ? blocks * kBlockWords : 0;
  for (std::size_t word = 0; word < words; ++word) {
    for (std::uint64_t bits = undecided[word] | (results != nullptr ? hits[word] : 0); bits != 0;
         bits &= bits - 1) {
      const int bit = std::countr_zero(bits);
      if (!visit(begin + (word * 64) + static_cast<std::size_t>(bit), ((undecided[word] >> bit) & 1) == 0))
        return count;
    }
  }
  const std::size_t next = lines.start_of(begin + (blocks * kBlockBytes), begin);
  if (next == begin) visit(lines.terminator_from(begin), false);
  cursor.at = std::max(cursor.at, next);
  return count;
}

}  // namespace rxjit::detail
