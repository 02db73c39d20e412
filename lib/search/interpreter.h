// The interpreted `FillKernel`, for each strategy that finds one match at a time. jit/fill_emitter.cpp is its
// twin.
//
// A prefilter gives a candidate, and its reach gives the starts that could lead there. An attempt is made
// from each, in order, so the first that succeeds is the leftmost match. For `\w+\s+Street` in "at Baker
// Street", the candidate is the `S`, the reach goes back to the `B`, and the first attempt finds the end.
//
// No match is lost, since every match holds a candidate, and a search tries no start twice, since `at` only
// grows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/engines.h"
#include "plan/kernels.h"
#include "prefilter/prefilters.h"
#include "search/lines.h"

namespace rxjit::detail {

/// A plan's first question: moves a fresh search past the starts that its anchors and lengths rule out.
void narrow(const Plan& plan, Progress& progress);

/// One thread's working memory for the prefilters.
struct PrefilterScratch {
  std::vector<StreamChunk> streams;
  std::vector<StreamChunk> marks;
  std::vector<LiteralIndex::Hit> hits;
};

/// For one call.
class Interpreter {
 public:
  Interpreter(const Prefilters& prefilters, Engines& engines, PrefilterScratch& scratch, Cursor& cursor,
              std::size_t* results, std::size_t capacity);

  /// Returns the number of results.
  std::size_t run(Strategy strategy);
  /// Makes the attempts that a compiled kernel has deferred.
  std::size_t run_deferred();

  /// The nanoseconds that compiled automata would have saved.
  [[nodiscard]] double walking_loss() const { return walking_loss_; }
  /// As in `Trace`.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  struct Outcome {
    std::size_t end = kNoOffset;
    /// How far it read, or `kNoOffset` if a lazy DFA gave up.
    std::size_t reached = 0;
  };

  // Each of these returns whether the search goes on.
  bool follow_probes();
  bool follow_streams();
  bool follow_index();
  bool try_marked_starts(std::size_t from, std::size_t to);
  bool try_starts(std::size_t first, std::size_t last);
  bool attempt();
  bool attempt_memoized(const DfaTable& dfa);
  bool attempt_backtracking();
  bool backtrack_behind_scan();
  bool scan(Strategy strategy);
  bool scan_line(Strategy strategy);

  Outcome walk_anchored(std::string_view text, std::size_t start);
  Outcome walk_unanchored(std::string_view text, std::size_t from, std::size_t stop, std::size_t& start);
  Outcome simulate(std::string_view text, std::size_t from, std::size_t stop, bool is_memoized,
                   std::size_t& start);
  [[nodiscard]] std::size_t earliest_open_start(std::size_t floor, std::size_t at) const;
  [[nodiscard]] bool backtracks() const;
  [[nodiscard]] Question question() const;
  [[nodiscard]] std::span<std::size_t> slots() const;
  void note_walk(std::size_t bytes);
  void note_backtracking(const Answer& answer);
  void align();
  void enter_line(const Lines& lines);

  bool report(Span match, std::size_t reached, bool has_groups);
  bool report_line(std::size_t inside);
  bool charge(std::size_t at, std::uint64_t waste);
  bool give_up_on_dfa();
  bool give_way(std::uint64_t waste);
  bool finish();
  [[nodiscard]] bool goes_on() const { return cursor_.at <= last_start_ && cursor_.at < cursor_.stop; }

  const Prefilters& prefilters_;
  const Plan& plan_;
  Engines& engines_;
  PrefilterScratch& scratch_;
  Cursor& cursor_;
  std::string_view text_;
  std::size_t* results_;
  std::size_t capacity_;
  std::size_t count_ = 0;
  std::size_t last_start_;

  // In a search for lines: the offset after the last one that this has tried.
  std::size_t next_line_ = 0;
  // The blocks, or kilobytes, of the next window.
  std::size_t window_ = 1;
  double walking_loss_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace rxjit::detail
