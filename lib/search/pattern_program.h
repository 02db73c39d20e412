// The program of one pattern: a driver for each kind of call, made when it is first needed.
//
// A regex searches with no plan (unplanned.h) until that wastes as much as a plan would take, or is compiled.
// And what a DFA cannot say of a pattern is applied here, to the matches of one that it can: the margins that
// stand for lookarounds, `\K`, empty matches inside characters, and a dialect's rule for empty matches.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/backtracking.h"
#include "runtime/jit_tier.h"
#include "search/driver.h"
#include "search/program.h"
#include "search/unplanned.h"
#include "support/once.h"
#include "syntax/dialects.h"

namespace rxjit::detail {

class PatternProgram final : public Program {
 public:
  /// Does at once what the chosen engine promises to. Throws `Error`.
  PatternProgram(Pattern pattern, const Options& options, std::string source, const Tuning& tuning);

  bool match_at(std::string_view text, std::size_t start, std::size_t least_end,
                std::span<std::size_t> slots) const override;
  [[nodiscard]] bool is_prefix_of_match(std::string_view text) const override;
  [[nodiscard]] std::size_t slot_count() const override { return pattern_.slot_count(); }
  [[nodiscard]] std::vector<Pattern> alternatives() const override { return {pattern_}; }
  void announce(std::uint64_t bytes) const override;
  [[nodiscard]] Stats stats() const override;
  [[nodiscard]] std::string explain() const override;
  [[nodiscard]] const JitTier& jit() const { return jit_; }

 private:
  /// What a driver is for: one of the calls, or else any match of `Pattern::expr`, where that is only a
  /// filter.
  static constexpr Call kFilter{kCalls};

  /// An expression that is kept for its automata alone, if it is not the pattern's own.
  struct Machines {
    Machines(std::optional<Expr> made, const Expr& given, const Pattern& pattern, Goal goal,
             const Options& options);

    std::optional<Expr> own;
    Automata automata;
  };

  /// For the attempts that no driver makes.
  struct Scratch {
    explicit Scratch(std::array<Backtracking, 2>& shared)
        : attempts{Attempts(shared[0]), Attempts(shared[1])} {}

    [[nodiscard]] Attempts& of(Call call) { return attempts[call == Call::Groups ? 1 : 0]; }

    std::array<Attempts, 2> attempts;
    /// By call, in nanoseconds: what unplanned searches have wasted beyond what a driver would have cost
    /// them, and the time that they have taken since it was last noted.
    std::array<std::size_t, kCalls> debts{};
    std::array<std::size_t, kCalls> times{};
    double loss_in_match_at = 0;
  };

  std::size_t drive(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const override;
  std::size_t fill_adjusted(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const;
  bool next_adjusted(Cursor& cursor, std::span<std::size_t> slots) const;
  bool next_unadjusted(Cursor& cursor, std::size_t from, std::span<std::size_t> slots) const;
  bool attempt_at(Cursor& cursor, std::size_t start, std::size_t least_end,
                  std::span<std::size_t> slots) const;
  void drop_margins(std::span<std::size_t> slots) const;
  [[nodiscard]] bool is_inside_character(std::string_view text, std::span<const std::size_t> slots) const;
  void apply_keep(std::span<std::size_t> slots) const;
  std::size_t fill_confirmed_lines(Cursor& cursor, std::size_t* results, std::size_t capacity) const;

  // In unplanned_calls.cpp.
  Verdict first_unplanned(std::string_view text, std::size_t from, std::size_t* result,
                          Call call) const override;
  Verdict find_unplanned(Question& question, std::span<std::size_t> slots, Call call) const;
  Verdict next_unplanned(Cursor& cursor, std::span<std::size_t> slots, Call call) const;
  std::size_t fill_lines_unplanned(Cursor& cursor, std::size_t* results, std::size_t capacity) const;
  [[nodiscard]] bool is_unplanned(Call call, std::size_t bytes) const;
  [[nodiscard]] UnplannedSearch::Parts unplanned_parts(Scratch& scratch, Call call, std::size_t bytes) const;
  void settle_up(const UnplannedSearch& search, Scratch& scratch, Call call, std::string_view passed,
                 bool is_long) const;
  void note_busy_time(Scratch& scratch, Call call, std::string_view passed, bool is_long) const;
  void note_match_at(Scratch& scratch, Call call, std::size_t steps) const;

  /// Whether the driver's results for `call` are the pattern's.
  [[nodiscard]] bool is_plain(Call call) const;
  /// The pattern with its lookarounds folded in. Null if there are none, or that cannot be done.
  [[nodiscard]] const Expr* folded() const;
  /// Whether a match of the filter has to be confirmed.
  [[nodiscard]] bool confirms() const { return pattern_.is_loose && folded() == nullptr; }
  /// Whether its attempts are the backtracker's, and its automata those of a looser pattern.
  [[nodiscard]] bool is_loose(Call call) const;
  [[nodiscard]] Backtracking& backtracking(Call call) const {
    return backtracking_[call == Call::Groups ? 1 : 0];
  }
  [[nodiscard]] Automata& automata(Call call) const;
  [[nodiscard]] Driver& driver(Call call) const;
  void compile_first_strategies();

  Pattern pattern_;
  Tuning tuning_;
  EmptyMatches empty_matches_;
  /// NFA simulation stands in for the backtracker.
  bool simulates_ = false;
  bool starts_at_origin_ = false;
  bool is_anchored_ = false;
  /// By call: `is_plain`, apart from lines.
  std::array<bool, kCalls> starts_plain_{};
  /// What the waste of unplanned searches may come to, and by call, whether they go on and what they have
  /// taken.
  std::size_t planning_time_ = 0;
  mutable std::array<std::atomic<bool>, kCalls> is_unplanned_{};
  mutable std::array<std::atomic<std::size_t>, kCalls> busy_times_{};
  mutable Once<QuickFilter> quick_filter_;
  /// What `match_at` has lost to machine code, without groups and with them.
  mutable std::array<std::atomic<double>, 2> attempt_losses_{};
  mutable std::array<BackgroundJob, 2> compiling_attempts_;
  mutable Once<Expr> folded_;
  mutable Once<std::shared_ptr<const PatternProgram>> prefixes_;
  mutable JitTier jit_;
  /// Without groups, and with them.
  mutable std::array<Backtracking, 2> backtracking_;
  mutable Pool<Scratch> scratch_;
  /// By call. `Groups` shares those of `Find`, and `Lines` those of the filter.
  mutable std::array<Once<Machines>, kCalls + 1> machines_;
  mutable std::array<Once<Driver>, kCalls + 1> drivers_;
};

/// Throws `Error`.
[[nodiscard]] Regex make_regex(Pattern pattern, const Options& options, std::string source = {},
                               const Tuning& tuning = {});

/// The source of an alternation of `patterns`.
[[nodiscard]] std::string joined(std::span<const std::string> patterns);

}  // namespace rxjit::detail
