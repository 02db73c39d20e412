// The program of one pattern: a driver for each kind of call, made when it is first needed.
//
// A new regex answers by backtracking, which builds nothing, until that has taken as long as a plan would.
// And what a DFA cannot say of a pattern is applied here, to the matches of one that it can: the margins that
// stand for lookarounds, `\K`, and empty matches inside characters.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/backtracker.h"
#include "runtime/jit_tier.h"
#include "search/driver.h"
#include "search/program.h"
#include "support/once.h"

namespace rxjit::detail {

class PatternProgram final : public Program {
 public:
  /// Does at once what the chosen engine promises to. Throws `Error`.
  PatternProgram(Pattern pattern, const Options& options, std::string source, const Tuning& tuning);

  [[nodiscard]] std::size_t slot_count() const override { return pattern_.slot_count(); }
  [[nodiscard]] std::vector<Pattern> alternatives() const override { return {pattern_}; }
  void announce(std::uint64_t bytes) const override { jit_.announce(bytes); }
  [[nodiscard]] Stats stats() const override;
  [[nodiscard]] std::string explain() const override;

  [[nodiscard]] bool has_tagged_dfa() const {
    return automata(Call::Groups).build_table(DfaKind::Tagged) != nullptr;
  }

 private:
  /// An expression that is kept for its automata alone, if it is not the pattern's own.
  struct Machines {
    Machines(const Pattern& pattern, Call call, const Options& options);

    Expr trimmed;
    Automata automata;
  };

  std::size_t drive(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const override;
  std::size_t fill_adjusted(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const;
  bool next_adjusted(Cursor& cursor, std::span<std::size_t> slots) const;
  std::size_t fill_confirmed_lines(Cursor& cursor, std::size_t* results, std::size_t capacity) const;
  bool next_plain(Cursor& cursor, std::span<std::size_t> slots, Call call) const;
  Verdict next_by_backtracking(Cursor& cursor, std::span<std::size_t> slots, Call call) const;

  /// Whether the driver's results for `call` are the pattern's.
  [[nodiscard]] bool is_plain(Call call) const;
  [[nodiscard]] Automata& automata(Call call) const;
  [[nodiscard]] Driver& driver(Call call) const;
  void compile_first_strategies();

  Pattern pattern_;
  Tuning tuning_;
  mutable std::atomic<std::ptrdiff_t> backtracking_steps_ = 0;
  mutable JitTier jit_;
  /// For any match, for the whole text, and for bounds.
  mutable std::array<Once<std::unique_ptr<Machines>>, 3> machines_;
  mutable std::array<Once<std::unique_ptr<Driver>>, kCalls> drivers_;
};

/// Throws `Error`.
[[nodiscard]] Regex make_regex(Pattern pattern, const Options& options, std::string source = {},
                               const Tuning& tuning = {});

/// The source of an alternation of `patterns`.
[[nodiscard]] std::string joined(std::span<const std::string> patterns);

}  // namespace rxjit::detail
