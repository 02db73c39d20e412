// A DFA laid out for walking: one load takes a state and a symbol to the next state and all that happens.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "automata/alphabet.h"
#include "automata/dfa.h"

namespace rxjit::detail {

/// A state, as the offset of its row. The dead state's is 0.
using Row = std::uint32_t;

/// The row of the next state, with flags above it.
using Edge = std::uint32_t;
/// The DFA accepts just before this character.
constexpr Edge kAcceptEdge = 1U << 31;
/// After this character the DFA is as if it had just started, so a filter may take over.
constexpr Edge kIdleEdge = 1U << 30;
/// The table cannot say: the character must be decoded, or the edge has yet to be built.
constexpr Edge kSlowEdge = 1U << 29;
constexpr Edge kRowBits = kSlowEdge - 1;

/// A row has an edge for each symbol, one for the bytes that need decoding, and then the accepting sides.
struct DfaTable {
  const Alphabet* alphabet = nullptr;
  Direction direction = Direction::Forward;
  std::uint32_t width = 0;
  std::array<Row, kSideCount> starts{};
  std::vector<Edge> cells;

  /// Counting the dead state.
  [[nodiscard]] std::size_t size() const { return cells.size() / width; }
  [[nodiscard]] Edge on_byte(Row row, unsigned byte) const {
    return cells[row + alphabet->byte_symbols()[byte]];
  }
  [[nodiscard]] bool accepts(Row row, Side ahead) const {
    return (cells[row + width - 1] & side_bit(ahead)) != 0;
  }
};

/// A table with no rows.
[[nodiscard]] DfaTable empty_table(const Alphabet& alphabet, Direction direction);

[[nodiscard]] DfaTable tabulate(const Dfa& dfa);

}  // namespace rxjit::detail
