// A DFA walk that remembers where earlier walks failed, after Reps (1998).
//
// Each match of `.*[^A-Z]|[A-Z]` in a run of capitals is one letter, but a walk reads the whole run before it
// knows. The state that it was in just after its last match can never accept again. That state is carried
// along the text, and a later walk that meets it has the same future, and stops. The states that are carried
// all differ, so no byte is read by more walks than the DFA has states.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// States that, from one offset in one text, accept at no later offset.
struct FailedStates {
  std::size_t at = 0;
  std::size_t count = 0;
  /// The first `count` are these. Its second half is scratch, for the same as they are carried along.
  std::vector<Row> rows;
};

class MemoizedWalk {
 public:
  /// `dfa` is anchored. Walks heed `failed`, and add to it.
  MemoizedWalk(const DfaTable& dfa, std::string_view text, FailedStates& failed)
      : dfa_(dfa), text_(text), failed_(failed) {
    failed.rows.resize(2 * dfa.size());
    kept_ = failed.rows.data();
    carried_ = kept_ + dfa.size();
  }

  /// The end of the match from `start`, or `npos`.
  [[nodiscard]] std::size_t end_from(std::size_t start) const {
    const Alphabet& alphabet = *dfa_.alphabet;
    while (failed_.at < start && failed_.count != 0) {
      const auto [symbol, size] = alphabet.read(text_, failed_.at, Direction::Forward);
      failed_.count = step_all(kept_, failed_.count, symbol, kept_);
      failed_.at += size;
    }
    // After a lookaround's margin, a walk may start a little before the last one ended.
    const std::size_t known = failed_.at = std::max(failed_.at, start);
    const Row* others = kept_;
    std::size_t count = failed_.count;
    std::size_t end = std::string_view::npos;
    Row row = dfa_.starts[alphabet.context_at(text_, start, Direction::Reverse)];
    for (std::size_t at = start; row != 0;) {
      if (at == text_.size()) return dfa_.accepts(row, kEdge) ? at : end;
      const auto [symbol, size] = alphabet.read(text_, at, Direction::Forward);
      const Edge edge = dfa_.cells[row + symbol];
      if ((edge & kAcceptEdge) != 0) end = at;
      if (at >= known) {
        const bool has_met = holds(others, count, row);
        // Unless the walk accepts further on, and this is done again.
        if (at == known || at == end) keep(at, others, count, has_met ? 0 : row);
        if (has_met) break;
        count = step_all(others, count, symbol, carried_);
        others = carried_;
      }
      row = edge & kRowBits;
      at += size;
    }
    return end;
  }

 private:
  static bool holds(const Row* rows, std::size_t count, Row row) {
    for (const Row* const end = rows + count; rows != end; ++rows) {
      if (*rows == row) return true;
    }
    return false;
  }

  /// Takes an edge from each of `rows`. Those that die or merge are dropped, and it returns how many are
  /// left.
  std::size_t step_all(const Row* rows, std::size_t count, Symbol symbol, Row* targets) const {
    std::size_t left = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Row row = dfa_.cells[rows[i] + symbol] & kRowBits;
      if (row != 0 && !holds(targets, left, row)) targets[left++] = row;
    }
    return left;
  }

  /// `rows`, and `own` unless it is dead.
  void keep(std::size_t at, const Row* rows, std::size_t count, Row own) const {
    // Most often there is one.
    kept_[0] = rows[0];
    if (count > 1 && rows != kept_) std::copy_n(rows, count, kept_);
    kept_[count] = own;
    failed_.at = at;
    failed_.count = count + (own != 0 ? 1 : 0);
  }

  const DfaTable& dfa_;
  std::string_view text_;
  FailedStates& failed_;
  Row* kept_;
  Row* carried_;
};

}  // namespace rxjit::detail
