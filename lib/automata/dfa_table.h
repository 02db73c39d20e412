// A DFA laid out for walking: one load takes a state and a symbol to the next state and all that happens.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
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

/// A tagged DFA keeps offsets in registers. The first stands for the current offset.
using Register = std::uint32_t;
constexpr Register kHere = 0;

/// What a tagged DFA does on an edge, before it moves on.
struct Action {
  /// Whether a match ends here, and then the source of each group's slot that it has set.
  bool accepts = false;
  std::vector<std::pair<std::uint32_t, Register>> result;
  /// Targets and sources. All are read before any is written.
  std::vector<std::pair<Register, Register>> moves;

  friend auto operator<=>(const Action&, const Action&) = default;
};

/// A path of plain edges, as automata/accelerators.h explains.
struct Accelerator {
  static constexpr std::size_t kBytes = 16;

  /// For each byte, in the text's order, a range of ASCII that may wrap round, less one byte.
  std::array<std::uint8_t, kBytes> firsts{};
  std::array<std::uint8_t, kBytes> sizes{};
  std::array<std::uint8_t, kBytes> holes{};
  /// By the number of bytes crossed.
  std::array<Row, kBytes + 1> rows{};
};

/// A row has an edge for each symbol, one for the bytes that need decoding, and then the accepting contexts.
struct DfaTable {
  const Alphabet* alphabet = nullptr;
  Direction direction = Direction::Forward;
  std::uint32_t width = 0;
  std::array<Row, kMaxContexts> starts{};
  std::vector<Edge> cells;

  // Only a tagged DFA has these. It accepts by its actions, and that of a row's last cell is for the text's
  // end.
  std::vector<std::uint32_t> cell_actions;
  std::vector<Action> actions;  ///< The first does nothing.
  Register register_count = 0;
  std::uint32_t slot_count = 0;

  // Only the interpreters use these, and they may be empty.
  std::vector<std::uint16_t> accelerator_ids;  ///< By row. Zero for none.
  std::vector<Accelerator> accelerators;

  /// Counting the dead state.
  [[nodiscard]] std::size_t size() const { return cells.size() / width; }
  [[nodiscard]] Edge on_byte(Row row, unsigned byte) const {
    return cells[row + alphabet->byte_symbols()[byte]];
  }
  [[nodiscard]] bool accepts(Row row, Context ahead) const { return contains(cells[row + width - 1], ahead); }
};

/// A table with no rows.
[[nodiscard]] DfaTable empty_table(const Alphabet& alphabet, Direction direction);

[[nodiscard]] DfaTable tabulate(const Dfa& dfa);

/// The distinct edges of each state, summed; or any number above `most`.
[[nodiscard]] inline std::size_t count_branches(const DfaTable& table, std::size_t most) {
  std::size_t branches = 0;
  std::vector<std::pair<Edge, std::uint32_t>> edges;
  for (Row row = table.width; row < table.cells.size() && branches <= most; row += table.width) {
    edges.clear();
    for (Row cell = row; cell < row + table.width - 1; ++cell)
      edges.emplace_back(table.cells[cell], table.actions.empty() ? 0 : table.cell_actions[cell]);
    std::ranges::sort(edges);
    branches += edges.size() - std::ranges::unique(edges).size();
  }
  return branches;
}

}  // namespace rxjit::detail
