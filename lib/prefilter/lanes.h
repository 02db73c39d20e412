// Interleaved DFA walks: one table walked through eight slices of a text at once, a lane for each.
//
// A single walk waits for each load before it can start the next. Lines are independent, so eight walks in
// one loop fill that wait, whatever the pattern. For `ab`, the line feed of "xaby\n" leads to the start row
// that has `kHitBit`, and that of "xy\n" to the plain one.
//
// A line that is not marked undecided has the DFA's own answer. A line is undecided, and left to another
// engine, if a lane starts in the middle of it, or if it has a character that must be decoded before any
// match.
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
