// The search loop for a buffer of lines. It takes a window at a time, in the form that is cheapest just then.
//
// Whatever a form cannot decide, such as a candidate, a doubted line or a line longer than a window, is one
// line for `Matcher::is_match`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "plan/costs.h"
#include "rxjit/match.h"
#include "search/lines.h"
#include "search/matcher.h"
#include "search/pacer.h"

namespace rxjit::detail {

/// One thread's working memory for one regex.
class LineSearcher {
 public:
  LineSearcher(Tiers& tiers, Matcher& matcher);

  [[nodiscard]] std::size_t count(std::string_view buffer);
  /// Appends the next few matching lines, if any, from the line at `from`. Returns where to go on.
  std::size_t collect(std::string_view buffer, std::size_t from, std::vector<Match>& lines);

 private:
  // A window fits the first-level cache. An odd count keeps the slices of lanes in different cache sets.
  static constexpr std::size_t kWindowBlocks = 63;
  // The other forms stop this often to ask whether they are still the cheapest.
  static constexpr std::size_t kStretchBytes = 8 << 10;
  // A form starts with less, so that trying one is cheap and can come often.
  static constexpr std::size_t kTrialBytes = 1 << 10;

  struct alignas(64) Marks {
    std::array<std::uint64_t, kWindowBlocks * kBlockWords> hits;
    std::array<std::uint64_t, kWindowBlocks * kBlockWords> doubts;
  };

  /// One search in progress.
  struct Pass {
    std::string_view buffer;
    Lines layout;
    std::size_t at = 0;  ///< The start of a line.
    std::size_t count = 0;
    std::vector<Match>* lines = nullptr;  ///< Null if they are only counted.
    std::size_t lines_judged = 0;
  };

  void search_window(Pass& pass);
  void update_floors();
  [[nodiscard]] LineForm choose_form();

  void search_each_line(Pass& pass);
  void search_candidates(Pass& pass);
  void search_blocks(Pass& pass, LineForm form);
  void run_streams(const char* text, std::size_t blocks, Marks& marks);
  void read_marks(Pass& pass, Marks& marks, std::size_t blocks);

  /// Judges the line that holds `inside` and starts at `start`, and returns where the next starts.
  std::size_t judge_line(Pass& pass, std::size_t start, std::size_t inside, bool is_candidate = false);

  Tiers& tiers_;
  Matcher& matcher_;
  Searcher& searcher_;
  const VectorKernels& kernels_;

  Pacer::Costs floors_{0, 0, cost::kLanes, cost::kFindingLines};
  LineForm last_form_ = LineForm::Probes;
  std::size_t stretch_bytes_ = kStretchBytes;
  int kernels_compiled_ = -1;  // When the floors were last worked out.
  Pacer pacer_;
  std::unique_ptr<Marks> marks_;
  std::vector<StreamChunk> streams_;
};

}  // namespace rxjit::detail
