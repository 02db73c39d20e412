// Lanes: one table DFA walked through eight slices of a text at once.
//
// A single walk waits for each load before it can start the next. Lines are independent, so eight walks in
// one loop fill that wait, whatever the pattern. A slice starts anywhere, and its first, partial line is
// undecided.
#pragma once

#include <array>
#include <vector>

#include "automata/dfa_table.h"
#include "rxjit/options.h"

namespace rxjit::detail {

/// A DFA over the bytes of many lines, with no flags and no exits. A terminator leads to a copy of the start
/// state whose row tells, in its low bits, what became of the line.
struct LaneTable {
  static constexpr Row kHitBit = 1;
  static constexpr Row kUndecidedBit = 2;

  std::array<Symbol, 256> columns{};
  std::vector<Row> cells;
  /// Where to start in the middle of a line. At the start of one, it is row 0.
  Row mid_line = 0;
};

/// From the DFA for `Goal::AnyMatch`.
[[nodiscard]] LaneTable lane_table(const DfaTable& dfa, LineEnd line_end);

}  // namespace rxjit::detail
