// A `FillKernel` as one function: the prefilter, the attempts, and the results. search/interpreter.cpp is its
// twin, and says why no match is lost. For `\w+\s+Street` it is:
//
//   next:     candidate = probes.next(at + 2), or finish;
//             at = max(at, back_up(candidate));
//   attempt:  if (at > candidate - 2) goto next;
//             end = the anchored DFA from at;
//             if (end == none) { charge the meter; skip the word; goto attempt; }
//             results[count++] = {at, end}; at = end; goto attempt;

#include <bit>
#include <cstddef>
#include <optional>
#include <ranges>

#include <llvm/Support/ErrorHandling.h>

#include "emitters.h"
#include "probe_emitter.h"
#include "walk_emitter.h"

namespace rxjit::detail {
namespace {

using llvm::BasicBlock;
using Status = Progress::Status;

// An attempt that needs more is made again, on the heap.
constexpr std::size_t kAttemptStackBytes = 4000;

class FillEmitter {
 public:
  FillEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const FillSource& source)
      : c_(module, 3, name),
        isa_(isa),
        source_(source),
        plan_(*source.plan),
        vectors_(c_, isa, ByteVectors::kSearchWidth),
        progress_(c_, c_.argument(0)),
        text_{progress_.text, progress_.size},
        runs_(c_, vectors_, text_),
        context_{c_, vectors_, runs_, source, text_},
        has_one_start_(plan_.is_anchored && !plan_.is_by_line()),
        last_start_(has_one_start_ ? Word(c_, c_.getInt64(0)) : text_.size - plan_.least_room()),
        at_(c_.var(progress_.at)),
        count_(c_.var(0)),
        terminator_(c_.var(0)),
        next_line_(c_.var(0)),
        line_end_(c_.var(0)),
        next_(c_.block("next")),
        finish_(c_.block("finish")),
        leave_(c_.block("leave")) {
    if (source.forward != nullptr) reader_.emplace(module, *source.forward->alphabet);
    // A tagged DFA has many ways out of a state, of which text takes few: compares predict better than a
    // table.
    if (is_tagged()) c_.function()->addFnAttr("no-jump-tables", "true");
  }

  llvm::Function* emit() {
    narrow();
    switch (source_.strategy) {
      case Strategy::Probes: follow_probes(); break;
      case Strategy::Streams: follow_streams(); break;
      case Strategy::EveryStart:
        begin_loop();
        attempt(next_);
        break;
      case Strategy::Scan: scan(); break;
      default: llvm::report_fatal_error("this strategy has no emitter");
    }
    c_.SetInsertPoint(finish_);
    progress_.at = text_.size + 1;
    c_.give(count_);
    c_.SetInsertPoint(leave_);
    progress_.at = c_.choose(at_ > last_start_, text_.size + 1, at_);
    return c_.end(count_);
  }

 private:
  [[nodiscard]] bool is_tagged() const {
    return source_.forward != nullptr && !source_.forward->actions.empty();
  }
  void finish_if(Word condition) { c_.leave_if(c_.truth(condition), finish_); }

  void narrow() {
    finish_if(text_.size < plan_.least_room());
    if (!plan_.ends_with_text) return;
    if (plan_.is_anchored) {
      if (plan_.length.max != kUnbounded) finish_if(text_.size > plan_.length.max + std::uint64_t{1});
    } else {
      c_.when((progress_.status == Status::Fresh) & (at_ + kMinNarrowedBytes < text_.size),
              [&] { at_ = back_up(plan_.reach, at_, text_.size); });
    }
  }

  void begin_loop() {
    c_.fall_into(next_);
    finish_if(at_ > last_start_);
    if (!has_one_start_) c_.leave_rarely(at_ >= progress_.stop, leave_);
  }

  /// As `Reach::back_up`.
  Word back_up(const Reach& reach, Word floor, Word candidate) {
    const Var start = c_.var(candidate);
    for (const Run& run : std::views::reverse(reach.runs)) {
      const Word least = run.length.max == kUnbounded ? floor : start - c_.min(start - floor, run.length.max);
      if (run.is_fixed() || run.bytes == ~ByteSet()) {
        start = least;
      } else {
        runs_.skip_back(start, least, run.bytes);
        start = c_.choose(runs_.is_short(), least, start);
      }
    }
    return start;
  }

  void follow_probes() {
    const Reach& reach = plan_.probes->reach;
    const bool is_exact = reach.length.min == reach.length.max;
    ProbeEmitter probes(context_);
    begin_loop();
    const Word candidate = probes.next(at_ + reach.length.min, finish_);
    // An attempt that needs no preparation is as quick a test as any.
    if (!plan_.literal && (!is_exact || plan_.is_by_line() || source_.forward == nullptr)) {
      BasicBlock* const is_false = c_.block("false_candidate");
      probes.confirm(candidate, is_false);
      BasicBlock* const confirmed = c_.block("confirmed");
      c_.CreateBr(confirmed);
      // If the meter has run out, the attempts are made all the same, as only they move `at`.
      c_.SetInsertPoint(is_false);
      c_.leave_often(charge(candidate, meter::kFalseCandidate), next_);
      c_.fall_into(confirmed);
    }
    if (!is_exact) {
      Word first = at_;
      const std::optional<std::uint32_t> distance = plan_.probes->ascii_distance;
      if (distance)
        first = candidate - c_.min(candidate - at_,
                                   c_.choose(probes.is_near_ascii(candidate), *distance, reach.length.max));
      // Where ASCII leaves one start, other text is too rare to be worth more code.
      if (distance != reach.length.min) first = back_up(reach, first, candidate);
      return try_starts(reach, first, candidate - reach.length.min);
    }
    at_ = candidate - reach.length.min;
    finish_if(at_ > last_start_);
    attempt(next_);
  }

  void follow_streams() {
    llvm::Function* const streams = emit_kernel(c_.module(), "", isa_, *plan_.streams);
    constexpr std::size_t kMarkBytes = (kMaxStreamBlocks * kBlockBytes / 8) + sizeof(std::uint64_t);
    const Word marks = c_.word(c_.stack_buffer(kMarkBytes));
    const Word no_hits = c_.word(c_.stack_buffer(kMarkBytes));
    const Var window = c_.var(1);
    const Var begin = c_.var(0);
    const Var end = c_.var(0);
    begin_loop();
    c_.when_rarely(at_ >= end, [&] {
      const Word blocks = c_.min(window, (text_.size - at_) >> std::countr_zero(kBlockBytes));
      c_.leave_rarely(blocks == 0, leave_);
      c_.call(streams, {text_.address + at_, blocks, no_hits, marks});
      // The window's end is marked too, as a match may be under way there.
      c_.memory(marks + (blocks * (kBlockBytes / 8))) = 1;
      begin = at_;
      end = at_ + (blocks * kBlockBytes);
      window = c_.min(window * 2, kMaxStreamBlocks);
    });
    const Var bit = c_.var(at_ - begin + 1);
    const Var word = c_.var(c_.memory(marks + ((bit >> 6) << 3)) >> (bit & 63));
    c_.loop_while([&] { return word == 0; },
                  [&] {
                    bit = (bit | 63) + 1;
                    word = c_.memory(marks + (bit >> 3));
                  });
    const Word mark = begin + bit + c_.trailing_zeros(word);
    const Word first = back_up(plan_.reach, at_, mark);
    // The next window starts where that match could have, if that is progress.
    c_.when_rarely(mark == end, [&] {
      c_.when(first - begin >= ((end - begin) >> 1), [&] {
        at_ = first;
        end = first;
        c_.go_to(next_);
      });
    });
    c_.when_rarely(charge(mark, meter::stream_candidate(plan_.call)) == 0, [&] { give_way(at_); });
    try_starts(plan_.reach, first, mark - 1);
  }

  /// `reach` is what led to them.
  void try_starts(const Reach& reach, Word first, Word last) {
    at_ = first;
    last_ = last;
    BasicBlock* const again = c_.block("attempt");
    c_.fall_into(again);
    if (reach.length.max - reach.length.min > kMaxProbeSpan && !plan_.non_starting_bytes.empty())
      c_.when(at_ < last, [&] { runs_.skip(at_, plan_.non_starting_bytes); });
    c_.leave_if(c_.truth(at_ > c_.min(last, last_start_)), next_);
    attempt(again);
  }

  /// Ends in a jump to `again`, or out.
  void attempt(BasicBlock* again) {
    const Word start = at_;
    const bool backtracks = source_.backtracker != nullptr;
    if (source_.forward == nullptr && !plan_.literal && !backtracks)
      return defer(start, last_.value_or(start));
    if (plan_.must_align && !has_one_start_ && backtracks) {
      c_.when(start != text_.size, [&] {
        c_.when_rarely((c_.byte(text_.address + start) & 0xC0) == 0x80, [&] { defer(start, start); });
      });
    } else if (plan_.must_align && !has_one_start_) {
      at_ = start + 1;
      c_.leave_rarely(reader_->char_start(c_, text_, start) != start, again);
    }
    const Word limit = find_limit(start);
    const WalkEnd walk = backtracks      ? backtrack(start)
                         : plan_.literal ? compare_literal(start, limit)
                                         : emit_walk(context_, *reader_, *source_.forward,
                                                     {start, limit, std::nullopt, c_.argument(1)});
    c_.when(walk.accepted != kNone, [&] { report(start, walk, again); });
    if (has_one_start_) return c_.go_to(finish_);

    at_ = start;
    if (plan_.is_anchored) {
      at_ = terminator_;
    } else if (!plan_.futile_bytes.empty()) {
      runs_.skip(at_, plan_.futile_bytes);
    }
    at_ += 1;
    c_.leave_often(charge(start, meter::kFailedAttempt + (meter::kWastedByte * (walk.reached - start))),
                   again);
    give_way(last_.value_or(start));
  }

  /// As `Attempts::try_once`. Its waste counts as bytes read.
  WalkEnd backtrack(Word start) {
    const Word memory = c_.word(c_.stack_buffer(kAttemptStackBytes));
    const Var left = c_.memory(memory + offsetof(AttemptMemory, budget));
    const Word budget =
        (c_.min(text_.size - start, kMaxBudgetedBytes) * kAttemptStepsPerByte) + kLeastAttemptSteps;
    left = budget;
    c_.memory(memory + offsetof(AttemptMemory, least_end)) =
        plan_.call == Call::FullMatch ? text_.size : Word(0);
    const Word code = c_.memory(Word(reinterpret_cast<std::uintptr_t>(source_.backtracker)));
    const Word end = c_.call(
        code, {text_.address, text_.size, start, c_.argument(1), memory, memory + kAttemptStackBytes});
    c_.when_rarely(end - AttemptMemory::kOutOfRoom < AttemptMemory::kNoMatch - AttemptMemory::kOutOfRoom,
                   [&] { defer(start, start); });
    return {end, c_.choose(end == kNone, start, end) + budget - left, 0};
  }

  /// Of the text, or of the line that holds `start`.
  Word find_limit(Word start) {
    if (!plan_.is_by_line()) return text_.size;
    c_.when(start >= next_line_, [&] {
      terminator_ = c_.max(start, progress_.terminator);
      runs_.skip_all(terminator_, ~ByteSet::of(static_cast<unsigned>(terminator_of(plan_.line_end))));
      progress_.terminator = terminator_;
      next_line_ = terminator_ + 1;
      line_end_ = terminator_;
      if (plan_.line_end != LineEnd::LfOrCrlf) return;
      c_.when((terminator_ != start) & (terminator_ != text_.size),
              [&] { line_end_ -= c_.byte(text_.address + terminator_ - 1) == '\r'; });
    });
    return c_.max(line_end_, start);
  }

  /// There is room for it in the text.
  WalkEnd compare_literal(Word start, Word limit) {
    const Word end = start + plan_.length.min;
    Word differences = differences_from(c_, *plan_.literal, plan_.length.min, text_.address + start);
    if (plan_.call == Call::FullMatch) differences = differences | (end != limit);
    if (plan_.is_by_line()) differences = differences | (end > limit);
    return {c_.choose(differences == 0, end, kNone), start, 0};
  }

  void scan() {
    begin_loop();
    if (plan_.encoding == Encoding::Utf8)
      c_.loop_while([&] { return reader_->char_start(c_, text_, at_) != at_; }, [&] { at_ += 1; });
    const Word from = at_;
    const std::optional<Word> yield =
        plan_.is_by_line() || plan_.is_anchored ? std::nullopt : std::optional<Word>(progress_.stop);
    const WalkEnd walk =
        emit_walk(context_, *reader_, *source_.forward, {from, find_limit(from), yield, std::nullopt});
    c_.when(walk.accepted != kNone, [&] {
      Word start = plan_.finds_bounds() && !plan_.is_anchored ? walk.accepted - plan_.length.min : from;
      if (source_.reverse != nullptr)
        start =
            emit_walk(context_, *reader_, *source_.reverse, {walk.accepted, from, std::nullopt, std::nullopt})
                .accepted;
      report(start, walk, next_);
    });
    at_ = plan_.is_by_line() ? Word(next_line_) : c_.choose(walk.is_idle, walk.reached, text_.size + 1);
    c_.go_to(next_);
  }

  /// Ends in a jump to `again`, or out.
  void report(Word start, const WalkEnd& walk, BasicBlock* again) {
    if (plan_.is_by_line()) return report_line(start, again);
    if (!plan_.finds_bounds()) {
      count_ = 1;
      return c_.go_to(finish_);
    }
    if (plan_.call == Call::Groups && !is_tagged() && source_.backtracker == nullptr)
      return defer(start, start);
    const Word end = walk.accepted;
    at_ = end;
    if (plan_.may_be_empty) {
      at_ += start == end;
      c_.leave_if(c_.truth(end == progress_.last_end), again);
      progress_.last_end = end;
    }
    store_result(start, end);
    count_ += 1;
    if (has_one_start_) return c_.go_to(finish_);
    if (plan_.length.max > meter::free_overrun(plan_) || source_.backtracker != nullptr) {
      c_.when_rarely(walk.reached - end > meter::free_overrun(plan_), [&] {
        c_.when(charge(end, meter::kWastedByte * (walk.reached - end)) == 0, [&] { give_way(start); });
      });
    }
    if (plan_.call != Call::Groups) c_.leave_often(count_ != c_.argument(2), again);
    c_.go_to(leave_);
  }

  void report_line(Word inside, BasicBlock* again) {
    c_.when(c_.argument(1) != 0, [&] { store_result(inside, terminator_); });
    count_ += 1;
    at_ = next_line_;
    c_.leave_rarely(count_ == c_.argument(2), leave_);
    if (source_.strategy == Strategy::Scan) return c_.go_to(again);
    c_.leave_often(charge(terminator_, meter::kMatchingLine), again);
    give_way(inside);
  }

  void store_result(Word first, Word second) {
    const Word place = c_.argument(1) + (count_ * (2 * sizeof(std::size_t)));
    c_.memory(place) = first;
    c_.memory(place + sizeof(std::size_t)) = second;
  }

  /// As `meter::charge`.
  Word charge(Word at, Word waste) {
    const Word earned = at * c_.choose(progress_.rate == 0, source_.rate, progress_.rate);
    const Word due = c_.max(progress_.due, earned) + waste;
    progress_.due = due;
    return due - earned <= meter::kAllowance;
  }

  void leave_with(Status status, Word last) {
    progress_.status = status;
    progress_.pending = last + 1;
    c_.go_to(leave_);
  }
  void give_way(Word last) { leave_with(Status::GaveWay, last); }
  void defer(Word first, Word last) {
    at_ = first;
    leave_with(Status::Deferred, last);
  }

  Code c_;
  Isa isa_;
  const FillSource& source_;
  const Plan& plan_;
  ByteVectors vectors_;
  ProgressFields progress_;
  Text text_;
  ByteRuns runs_;
  FillContext context_;
  std::optional<TextReader> reader_;
  bool has_one_start_;
  Word last_start_;
  /// The last start that the candidate allows, if it allows several.
  std::optional<Word> last_;
  Var at_;
  Var count_;
  // In a search for lines, of the last one tried.
  Var terminator_;
  Var next_line_;
  Var line_end_;
  BasicBlock* next_;
  BasicBlock* finish_;
  BasicBlock* leave_;
};

}  // namespace

llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const FillSource& source) {
  return FillEmitter(module, name, isa, source).emit();
}

}  // namespace rxjit::detail
