// Backtracking over the syntax tree, on a budget. It needs no automaton, and keeps a count as a count, so it
// answers a new regex's first few searches sooner than anything could be built: `\pL{200}` is one loop.
//
// It tries alternatives in the order in which NFA simulation ranks them, so the first match that it finds is
// the same. The two can differ only after a loop has gone round without reading. There, and when its budget
// is spent, it gives no answer at all, so time stays linear: `(a*)*b` goes straight to the automata.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "automata/subsets.h"
#include "syntax/expr.h"

namespace rxjit::detail {

enum class Verdict : std::uint8_t { NoMatch, Match, Unknown };

struct Question {
  const Expr& expr;
  Encoding encoding = Encoding::Bytes;
  Goal goal = Goal::FirstMatch;
  std::string_view text;
  /// The first and the last offset at which a match may start.
  std::pair<std::size_t, std::size_t> starts;
  /// No match goes beyond this, though an assertion may look there. For `Goal::WholeText`, one must end
  /// there.
  std::size_t end = 0;
};

/// Finds the leftmost match, and as many of its groups as `slots` has room for. It takes its steps, of a few
/// nanoseconds each, out of `budget`.
[[nodiscard]] Verdict backtrack(const Question& question, std::span<std::size_t> slots,
                                std::ptrdiff_t& budget);

}  // namespace rxjit::detail
