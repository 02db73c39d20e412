#include "engine/lexing.h"

#include <algorithm>
#include <tuple>

namespace rxjit::detail {
namespace {

class Interpreter {
 public:
  Interpreter(const LexerTable& table, LexerState& state)
      : table_(table), alphabet_(*table.alphabet), state_(state), text_(state.text, state.size) {}

  LexerStop take(TokenRecord& token) {
    if (state_.at == state_.size) return LexerStop::End;
    const ScanMemo match = scan(state_.mode, state_.size, {state_.memos, state_.memo_count});
    if (match.rule == kNoRule) return LexerStop::NoMatch;
    const LexerAction& action = table_.actions[match.rule];
    if (const LexerStop stop = change_mode(action); stop != LexerStop::Running) return stop;
    token = {match.rule, state_.at, end_of(action, match.end)};
    state_.memos[state_.memo_count++] = match;
    move_memos(token.end);
    state_.at = token.end;
    return LexerStop::Running;
  }

 private:
  [[nodiscard]] Alphabet::Reading read(std::size_t at) const {
    return at == text_.size() ? Alphabet::Reading{alphabet_.size(), 0}
                              : alphabet_.read(text_, at, Direction::Forward);
  }

  /// The longest match from `entry` that ends by `limit`.
  [[nodiscard]] ScanMemo scan(std::size_t entry, std::size_t limit, std::span<ScanMemo> memos) const {
    Row row = table_.starts[(entry * alphabet_.context_count()) +
                            alphabet_.context_at(text_, state_.at, Direction::Reverse)];
    ScanMemo match{.row = row, .row_ahead = 0, .until = state_.at, .rule = kNoRule, .end = state_.at};
    for (ScanMemo& memo : memos) memo.row_ahead = memo.row;
    for (std::size_t& at = match.until;;) {
      const auto [symbol, size] = read(at);
      const LexerCell cell = table_.cells[row + symbol];
      if (cell.rule != kNoRule) std::tie(match.rule, match.end) = std::pair(cell.rule, at);
      if (cell.target == 0 || at == limit) return match;
      row = cell.target;
      at += size;
      for (ScanMemo& memo : memos) {
        memo.row_ahead = table_.cells[memo.row_ahead + symbol].target;
        if (memo.row_ahead != row) continue;
        if (memo.end >= at) std::tie(match.rule, match.end) = std::pair(memo.rule, memo.end);
        return match;
      }
    }
  }

  [[nodiscard]] std::size_t end_of(const LexerAction& action, std::size_t match_end) const {
    if (action.cut == LexerAction::kKeepMatch) return scan(action.amount, match_end, {}).end;
    return action.cut == LexerAction::kKeepBytes ? state_.at + action.amount : match_end - action.amount;
  }

  LexerStop change_mode(const LexerAction& action) {
    const auto change = static_cast<ModeChange>(action.change);
    if (change == ModeChange::Pop) {
      if (state_.depth == 0) return LexerStop::StackEmpty;
      state_.mode = state_.stack[--state_.depth];
    } else if (change != ModeChange::None) {
      if (change == ModeChange::Push && state_.depth == state_.max_depth) return LexerStop::StackFull;
      if (change == ModeChange::Push) state_.stack[state_.depth++] = state_.mode;
      state_.mode = action.mode;
    }
    return LexerStop::Running;
  }

  void move_memos(std::size_t end) {
    std::span memos(state_.memos, state_.memo_count);
    state_.memo_count -=
        std::ranges::remove_if(memos, [&](const ScanMemo& memo) { return memo.until <= end; }).size();
    for (std::size_t at = state_.at; at < end && state_.memo_count > 0;) {
      const auto [symbol, size] = read(at);
      for (ScanMemo& memo : memos.first(state_.memo_count)) memo.row = table_.cells[memo.row + symbol].target;
      at += size;
    }
  }

  const LexerTable& table_;
  const Alphabet& alphabet_;
  LexerState& state_;
  std::string_view text_;
};

}  // namespace

std::size_t run_lexer(const LexerTable& table, LexerState& state, std::span<TokenRecord> tokens) {
  Interpreter interpreter(table, state);
  std::size_t count = 0;
  while (count < tokens.size() && (state.stop = interpreter.take(tokens[count])) == LexerStop::Running)
    count += table.actions[tokens[count].rule].skips != 0 ? 0 : 1;
  return count;
}

}  // namespace rxjit::detail
