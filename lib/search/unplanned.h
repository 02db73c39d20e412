// Searching with no plan: quick probes, and an attempt by the backtracker at each start that they allow.
//
// A plan and its DFA take a hundred times as long to make as the backtracker's program, and the driver that
// runs them costs more for each call. So a regex searches this way for as long as little is *wasted* on
// attempts that fail. For `\w+Exception`, the only attempts are in the word before an "Exception".
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/backtracker.h"
#include "engine/nfa_simulation.h"
#include "plan/quick_probes.h"
#include "prefilter/vector_kernels.h"
#include "search/lines.h"

namespace rxjit::detail {

/// Of the backtracker's interpreter.
constexpr std::size_t kStepsPerNanosecond = 2;

/// The nanoseconds that planning would take, for an NFA of this size. None where a search must have a plan.
[[nodiscard]] std::size_t planning_time(const Pattern& pattern, std::uint64_t states, const Options& options);

/// Quick probes, in the shape that the vector code runs.
class QuickFilter {
 public:
  QuickFilter(QuickProbes probes, Isa isa);

  /// The first and the last start near the first candidate, of those from `from` on. Both are past the end of
  /// the text if there is no candidate.
  [[nodiscard]] Span next_starts(std::string_view text, std::size_t from) const;
  /// A place in the first match from `from` on, or in text before it, or else the end of the text.
  [[nodiscard]] std::size_t next_candidate(std::string_view text, std::size_t from) const;
  /// A place that every match from `from` on must reach, or `kNoOffset` if there can be none.
  [[nodiscard]] std::size_t needed_place(std::string_view text, std::size_t from) const {
    return late_byte_ ? text.find(*late_byte_, from) : from;
  }

 private:
  Reach reach_;
  std::ptrdiff_t lead_;
  std::optional<char> late_byte_;
  ProbeTables tables_;
  VectorKernels::Scan scan_;
};

/// For one call. Its times are modelled, in nanoseconds.
class UnplannedSearch {
 public:
  struct Parts {
    const BacktrackProgram& program;
    Backtracker& backtracker;
    /// Null if every start is tried.
    const QuickFilter* filter = nullptr;
    /// No match has fewer bytes.
    std::size_t least_bytes = 0;
    bool is_anchored = false;
    /// Of one attempt.
    std::size_t most_steps = kNoOffset;
  };

  /// It gives no answer once it has wasted more than `allowance`, or clearly will in a text of `bytes`.
  UnplannedSearch(const Parts& parts, std::size_t allowance, std::size_t bytes)
      : parts_(parts), allowance_(allowance), bytes_(bytes) {}

  /// Tries the starts from the question's on, and leaves it at that of the match.
  Answer find(Question& question, std::span<std::size_t> slots);
  /// As a `FillKernel` for lines, whose results are their bounds. It stops early if it `has_given_up`.
  std::size_t fill_lines(Progress& progress, LineEnd line_end, std::size_t* results, std::size_t capacity);

  [[nodiscard]] bool has_given_up() const { return has_given_up_; }
  [[nodiscard]] std::size_t waste() const { return waste_; }
  [[nodiscard]] std::size_t time() const { return waste_ + time_; }

 private:
  Answer try_starts(Question& question, std::size_t last, std::span<std::size_t> slots);
  void add_waste(std::size_t time, std::size_t at);

  const Parts& parts_;
  std::size_t allowance_;
  std::size_t bytes_;
  // The bytes that this call has passed are `passed_` and the offset in the text at hand, less `from_`.
  std::size_t passed_ = 0;
  std::size_t from_ = 0;
  std::size_t waste_ = 0;
  std::size_t time_ = 0;
  bool has_given_up_ = false;
};

}  // namespace rxjit::detail
