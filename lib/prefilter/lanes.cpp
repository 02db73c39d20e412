#include "prefilter/lanes.h"

#include <cstddef>
#include <utility>

#include "plan/bit_streams.h"

namespace rxjit::detail {
namespace {

/// What a terminator would make of the line so far: none, `kHitBit` or `kUndecidedBit`.
using Verdict = Row;
constexpr std::size_t kVerdicts = 3;

class LaneBuilder {
 public:
  LaneBuilder(const DfaTable& dfa, LineEnd line_end)
      : dfa_(dfa),
        strips_return_(line_end == LineEnd::LfOrCrlf),
        return_column_(static_cast<Symbol>(dfa.alphabet->size() + 1)),
        terminator_column_(static_cast<Symbol>(return_column_ + 1)),
        // A multiple of four, with room for a row to be shifted by its verdict.
        width_((terminator_column_ + 6U) & ~3U),
        matched_(dfa.size()),
        undecided_(matched_ + 1),
        rows_((dfa.size() + 2) * kVerdicts) {
    table_.columns = dfa.alphabet->byte_symbols();
    table_.columns['\r'] = return_column_;
    table_.columns[static_cast<unsigned char>(terminator_of(line_end))] = terminator_column_;
  }

  LaneTable build() && {
    const StateId start{dfa_.starts[kEdge] / dfa_.width};
    for (Verdict verdict = 0; verdict < kVerdicts; ++verdict) {
      pending_.push_back({(verdict * width_) + verdict, start, verdict_at_end(start)});
    }
    table_.cells.resize(kVerdicts * width_);
    table_.mid_line = row_of(undecided_, LaneTable::kUndecidedBit);
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      fill(next);
    }
    return std::move(table_);
  }

 private:
  struct Pending {
    Row row;
    StateId state;
    Verdict verdict;
  };

  [[nodiscard]] Verdict verdict_at_end(StateId state) const {
    if (state == undecided_) return LaneTable::kUndecidedBit;
    return state == matched_ || dfa_.accepts(state * dfa_.width, kEdge) ? LaneTable::kHitBit : 0;
  }

  [[nodiscard]] StateId target(StateId state, Symbol symbol) const {
    if (state >= matched_) return state;
    const Edge edge = dfa_.cells[(state * dfa_.width) + symbol];
    if (edge == kSlowEdge) return undecided_;
    return (edge & kAcceptEdge) != 0 ? matched_ : StateId{(edge & kRowBits) / dfa_.width};
  }

  Row row_of(StateId state, Verdict verdict) {
    Row& row = rows_[(state * kVerdicts) + verdict];
    if (row == 0) {
      row = static_cast<Row>(table_.cells.size());
      table_.cells.resize(row + width_);
      pending_.push_back({row, state, verdict});
    }
    return row;
  }

  void fill(const Pending& from) {
    for (Symbol column = 0; column <= return_column_; ++column) {
      const bool is_return = column == return_column_;
      const StateId next = target(from.state, is_return ? dfa_.alphabet->byte_symbols()['\r'] : column);
      // If a line feed comes next, the CR was no part of the line.
      const Row row = row_of(next, verdict_at_end(is_return && strips_return_ ? from.state : next));
      table_.cells[from.row + column] = row;
    }
    table_.cells[from.row + terminator_column_] = (from.verdict * width_) + from.verdict;
  }

  const DfaTable& dfa_;
  bool strips_return_;
  Symbol return_column_;
  Symbol terminator_column_;
  Row width_;
  StateId matched_;  // These two last to the end of the line.
  StateId undecided_;
  std::vector<Row> rows_;  // By state and verdict.
  std::vector<Pending> pending_;
  LaneTable table_;
};

}  // namespace

LaneTable lane_table(const DfaTable& dfa, LineEnd line_end) { return LaneBuilder(dfa, line_end).build(); }

}  // namespace rxjit::detail
