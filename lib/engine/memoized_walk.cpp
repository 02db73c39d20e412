#include "engine/memoized_walk.h"

namespace rxjit::detail {
namespace {

bool holds_row(const Row* rows, std::size_t count, Row row) {
  for (std::size_t i = 0; i < count; ++i) {
    if (rows[i] == row) return true;
  }
  return false;
}

/// Takes an edge from each of `rows`. Those that die or merge are dropped, and it returns how many are left.
std::size_t step_all(const DfaTable& dfa, Row* rows, std::size_t count, Symbol symbol) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Row row = dfa.cells[rows[i] + symbol] & kRowBits;
    if (row != 0 && !holds_row(rows, kept, row)) rows[kept++] = row;
  }
  return kept;
}

}  // namespace

std::size_t walk_memoized(const DfaTable& dfa, std::string_view text, std::size_t start,
                          FailedStates& failed) {
  const Alphabet& alphabet = *dfa.alphabet;
  failed.carried.resize(dfa.size());
  Row* const carried = failed.carried.data();
  std::size_t count = 0;
  for (const Row row : failed.rows) carried[count++] = row;
  const auto remember = [&](std::size_t at) {
    failed.at = at;
    failed.rows.clear();
    for (std::size_t i = 0; i < count; ++i) failed.rows.push_back(carried[i]);
  };
  if (failed.at < start) {
    for (std::size_t at = failed.at; at < start && count != 0;) {
      const auto [symbol, size] = alphabet.read(text, at, Direction::Forward);
      count = step_all(dfa, carried, count, symbol);
      at += size;
    }
    remember(start);
  }

  // After a lookaround's margin, a walk may start a little before the last one ended.
  const std::size_t known = failed.at;
  std::size_t end = std::string_view::npos;
  Row row = dfa.starts[alphabet.context_at(text, start, Direction::Reverse)];
  for (std::size_t at = start; row != 0;) {
    if (at == text.size()) return dfa.accepts(row, kEdge) ? at : end;
    const auto [symbol, size] = alphabet.read(text, at, Direction::Forward);
    const Edge edge = dfa.cells[row + symbol];
    if ((edge & kAcceptEdge) != 0) end = at;
    if (at >= known) {
      if (holds_row(carried, count, row)) break;
      if (at == known || at == end) {
        // Unless the walk accepts further on, and this is done again.
        remember(at);
        failed.rows.push_back(row);
      }
      count = step_all(dfa, carried, count, symbol);
    }
    row = edge & kRowBits;
    at += size;
  }
  return end;
}

}  // namespace rxjit::detail
