// A DFA walk that remembers where earlier walks failed, after Reps (1998).
//
// Each match of `.*[^A-Z]|[A-Z]` in a run of capitals is one letter, but a walk reads the whole run before it
// knows. The state that it was in just after its last match can never accept again. That state is carried
// along the text, and a later walk that meets it has the same future, and stops. The states that are carried
// all differ, so no byte is read in vain by more walks than the DFA has states.
//
// The states inside a count such as `a{1,300}b` never meet, and carrying them all would cost more than it
// saves. So a walk goes unchecked for as far as the pattern can go without a loop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// States that, from one offset in one text, accept nowhere.
struct FailedStates {
  std::size_t at = 0;
  std::size_t count = 0;
  /// The first `count` are these. Its second half is scratch, for the same as they are carried along.
  std::vector<Row> rows;
};

class MemoizedWalk {
 public:
  /// `dfa` is anchored. Walks heed `failed`, and add to it, from `delay` characters past a start or match.
  /// What they read from there on is added to `bytes_read`.
  MemoizedWalk(const DfaTable& dfa, std::string_view text, FailedStates& failed, std::size_t& bytes_read,
               std::size_t delay = 1)
      : dfa_(dfa),
        alphabet_(*dfa.alphabet),
        cells_(dfa.cells.data()),
        unknown_symbol_(alphabet_.size()),
        delay_(std::max<std::size_t>(delay, 1)),
        text_(text),
        failed_(failed),
        bytes_read_(bytes_read) {
    failed.rows.resize(2 * dfa.size());
  }

  /// The end of the match from `start`, or `npos`.
  [[nodiscard, gnu::always_inline]] std::size_t end_from(std::size_t start) const {
    std::size_t end = std::string_view::npos;
    // The walk goes unchecked up to here. A long character puts that off.
    std::size_t check = start + delay_;
    Row row = dfa_.starts[alphabet_.context_at(text_, start, Direction::Reverse)];
    for (std::size_t at = start; row != 0;) {
      if (at == text_.size()) return dfa_.accepts(row, kEdge) ? at : end;
      const auto [symbol, size] = read(at);
      const Edge edge = cells_[row + symbol];
      if ((edge & kAcceptEdge) != 0) {
        end = at;
        check = at + delay_;
      } else if (at >= check && at >= failed_.at) {
        if (is_known_to_fail(row, at) || !accepts_ahead(row, at)) break;
        check = text_.size();
      }
      row = edge & kRowBits;
      at += size;
      check += size - 1;
    }
    return end;
  }

 private:
  [[nodiscard]] Alphabet::Reading read(std::size_t at) const {
    const Symbol symbol = alphabet_.byte_symbols()[byte_at(text_, at)];
    if (symbol == unknown_symbol_) [[unlikely]]
      return alphabet_.read(text_, at, Direction::Forward);
    return {symbol, 1};
  }

  static bool holds(const Row* rows, std::size_t count, Row row) {
    // Most often there is one, and the standard library's search is unrolled for many.
    while (count != 0 && rows[count - 1] != row) --count;
    return count != 0;
  }

  /// Takes an edge from each of `rows`. Those that die or merge are dropped, and it returns how many are
  /// left.
  std::size_t step_all(Row* rows, std::size_t count, Symbol symbol) const {
    if (count == 1) [[likely]]
      return (*rows = cells_[*rows + symbol] & kRowBits) != 0 ? 1 : 0;
    std::size_t left = 0;
    for (const Row from : std::span(rows, count)) {
      const Row row = cells_[from + symbol] & kRowBits;
      if (row != 0 && !holds(rows, left, row)) rows[left++] = row;
    }
    return left;
  }

  /// Carries the failed states on to `at`.
  [[gnu::always_inline]] bool is_known_to_fail(Row row, std::size_t at) const {
    Row* const rows = failed_.rows.data();
    std::size_t count = failed_.count;
    for (std::size_t done = failed_.at; done < at && count != 0;) {
      const auto [symbol, size] = read(done);
      count = step_all(rows, count, symbol);
      done += size;
    }
    failed_.at = at;
    failed_.count = count;
    return holds(rows, count, row);
  }

  /// Walks on beside a copy of the failed states, which are at `at`. If it fails too, `first` joins them.
  [[gnu::noinline]] bool accepts_ahead(Row first, std::size_t at) const {
    Row* const carried = &failed_.rows[dfa_.size()];
    std::size_t count = failed_.count;
    std::copy_n(failed_.rows.data(), count, carried);
    for (Row row = first; row != 0 && !holds(carried, count, row);) {
      if (at == text_.size()) {
        if (dfa_.accepts(row, kEdge)) return true;
        break;
      }
      const auto [symbol, size] = read(at);
      const Edge edge = cells_[row + symbol];
      if ((edge & kAcceptEdge) != 0) return true;
      count = step_all(carried, count, symbol);
      row = edge & kRowBits;
      at += size;
      bytes_read_ += size;
    }
    failed_.rows[failed_.count++] = first;
    return false;
  }

  const DfaTable& dfa_;
  const Alphabet& alphabet_;
  const Edge* cells_;
  Symbol unknown_symbol_;
  std::size_t delay_;
  std::string_view text_;
  FailedStates& failed_;
  std::size_t& bytes_read_;
};

}  // namespace rxjit::detail
