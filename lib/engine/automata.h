// The automata of one expression, for one goal. All threads share them, and each is built on first need.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "automata/dfa_table.h"
#include "automata/nfa.h"
#include "rxjit/regex.h"
#include "support/once.h"

namespace rxjit::detail {

enum class DfaKind : std::uint8_t { Anchored, Unanchored, Reverse, Tagged };
constexpr std::size_t kDfaKinds = 4;

class Automata {
 public:
  /// `expr` and `options` must outlive this. Only for `Goal::FirstMatch`, with groups, is there a tagged DFA.
  Automata(const Expr& expr, Encoding encoding, Goal goal, std::size_t slot_count, const Options& options);

  [[nodiscard]] const Expr& expr() const { return expr_; }
  [[nodiscard]] Encoding encoding() const { return encoding_; }
  [[nodiscard]] std::size_t slot_count() const { return slot_count_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] Goal goal(DfaKind kind = DfaKind::Anchored) const {
    return kind == DfaKind::Reverse ? Goal::LongestHere : goal_;
  }

  [[nodiscard]] const Nfa& nfa(DfaKind kind = DfaKind::Anchored);
  /// Null where the engine or the pattern rules DFAs out.
  [[nodiscard]] const Alphabet* alphabet();

  /// The whole, minimal DFA, if it has been built.
  [[nodiscard]] const DfaTable* table(DfaKind kind) const {
    return tables_[static_cast<std::size_t>(kind)].peek();
  }
  /// Builds it if that takes a fraction of a millisecond.
  void try_small_table(DfaKind kind);
  /// Null only if it is too large.
  const DfaTable* build_table(DfaKind kind);

  /// Adds what has been built to `stats`.
  void report(Stats& stats) const;

 private:
  std::optional<DfaTable> make_table(DfaKind kind, std::size_t max_work);

  const Expr& expr_;
  Encoding encoding_;
  Goal goal_;
  std::size_t slot_count_;
  const Options& options_;
  Once<Nfa> nfa_;
  Once<Nfa> reverse_nfa_;
  Once<Alphabet> alphabet_;
  std::array<Once<DfaTable>, kDfaKinds> tables_;
  std::array<std::atomic<bool>, kDfaKinds> has_tried_small_{};
};

[[nodiscard]] constexpr Anchoring anchoring_of(DfaKind kind) {
  return kind == DfaKind::Unanchored ? Anchoring::Unanchored : Anchoring::Anchored;
}

}  // namespace rxjit::detail
