// What a Regex points to.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "rxjit/regex.h"
#include "search/line_searcher.h"
#include "search/per_thread.h"
#include "search/searcher.h"
#include "search/tiers.h"

namespace rxjit::detail {

/// It changes as it is used, but safely, and never in what it finds.
class Program {
 public:
  /// Throws `Error`.
  Program(std::span<const std::string> patterns, const Options& options, const Tuning& tuning);

  [[nodiscard]] static Regex make_regex(std::span<const std::string> patterns, const Options& options,
                                        const Tuning& tuning = {});

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::shared_ptr<const std::vector<std::string>>& group_names() const {
    return group_names_;
  }
  [[nodiscard]] Tiers& tiers() const { return tiers_; }

  /// The calling thread's.
  [[nodiscard]] Searcher& searcher() const { return scratch_.get(tiers_).searcher; }
  [[nodiscard]] LineSearcher& line_searcher() const { return scratch_.get(tiers_).line_searcher; }

 private:
  // Aligned, so that no two threads write to one cache line.
  struct alignas(64) Scratch {
    explicit Scratch(Tiers& tiers) : searcher(tiers), line_searcher(tiers, searcher) {}

    Searcher searcher;
    LineSearcher line_searcher;
  };

  mutable Tiers tiers_;
  mutable PerThread<Scratch> scratch_;
  std::string source_;
  std::shared_ptr<const std::vector<std::string>> group_names_;
};

}  // namespace rxjit::detail
