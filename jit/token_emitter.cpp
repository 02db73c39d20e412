#include "token_emitter.h"

#include <cstddef>

#include "text_reader.h"

namespace rxjit::detail {
namespace {

struct StateFields {
  StateFields(Code& c, Word state)
      : text{c.memory(state + offsetof(LexerState, text)), c.memory(state + offsetof(LexerState, size))},
        at(c.memory(state + offsetof(LexerState, at))),
        mode(c.memory(state + offsetof(LexerState, mode))),
        stop(c.memory(state + offsetof(LexerState, stop))),
        stack(c.memory(state + offsetof(LexerState, stack))),
        depth(c.memory(state + offsetof(LexerState, depth))),
        max_depth(c.memory(state + offsetof(LexerState, max_depth))),
        memos(c.memory(state + offsetof(LexerState, memos))),
        memo_count(c.memory(state + offsetof(LexerState, memo_count))) {}

  [[nodiscard]] Word memo(Word index) const { return memos + (index * sizeof(ScanMemo)); }

  Text text;
  Var at, mode, stop, stack, depth, max_depth, memos, memo_count;
};

struct MemoFields {
  MemoFields(Code& c, Word memo)
      : row(c.memory(memo + offsetof(ScanMemo, row))),
        row_ahead(c.memory(memo + offsetof(ScanMemo, row_ahead))),
        until(c.memory(memo + offsetof(ScanMemo, until))),
        rule(c.memory(memo + offsetof(ScanMemo, rule))),
        end(c.memory(memo + offsetof(ScanMemo, end))) {}

  Var row, row_ahead, until, rule, end;
};

class TokenEmitter {
 public:
  TokenEmitter(llvm::Module& module, const LexerTable& table)
      : module_(module),
        table_(table),
        reader_(module, *table.alphabet),
        cells_(constant_table(module, table.cells)),
        starts_(constant_table(module, table.starts)),
        scan_(emit_scan()) {}

  llvm::Function* emit() {
    Code c(module_, 2);
    const StateFields state(c, c.argument(0));
    stop_if(c, state, state.at == state.text.size, LexerStop::End);
    const Word slot = state.memo(state.memo_count);
    c.call(scan_, {c.argument(0), slot, state.mode, state.text.size, state.memo_count});
    const MemoFields match(c, slot);
    stop_if(c, state, match.rule == kNoRule, LexerStop::NoMatch);
    if (table_.reads_pieces) stop_if(c, state, match.rule == kUndecided, LexerStop::Undecided);

    const Word action = c.word(constant_table(module_, table_.actions)) + (match.rule * sizeof(LexerAction));
    change_mode(c, state, c.memory(action + offsetof(LexerAction, change)),
                c.memory(action + offsetof(LexerAction, mode)));
    const Word cut = c.memory(action + offsetof(LexerAction, cut));
    const Word amount = c.memory(action + offsetof(LexerAction, amount));
    const Var end = c.var(c.choose(cut == LexerAction::kKeepBytes, state.at + amount, match.end - amount));
    c.when(cut == LexerAction::kKeepMatch, [&] {
      c.call(scan_, {c.argument(0), slot + sizeof(ScanMemo), amount, match.end, 0});
      end = MemoFields(c, slot + sizeof(ScanMemo)).end;
    });
    c.memory(c.argument(1) + offsetof(TokenRecord, rule)) = match.rule;
    c.memory(c.argument(1) + offsetof(TokenRecord, start)) = state.at;
    c.memory(c.argument(1) + offsetof(TokenRecord, end)) = end;
    // After an empty token, the next scan may start in the same row, and live memos must differ.
    if (table_.reads_pieces) match.until = c.choose(end == state.at, 0, match.until);
    move_memos(c, state, end);
    state.at = end;
    return c.end((c.memory(action + offsetof(LexerAction, skips)) == 0) |
                 piece_flag(c, offsetof(PieceState, keeps_all)));
  }

  void emit_resume(const llvm::Twine& name) {
    Code c(module_, 1, name);
    const StateFields state(c, c.argument(0));
    const Var scanned = c.memory(c.argument(0) + offsetof(PieceState, scanned));
    const Var saved_row = c.memory(c.argument(0) + offsetof(PieceState, row));
    const Var at = c.var(state.at + scanned);
    const Var row = c.var(c.choose(scanned == 0, start_row(c, state, state.mode), saved_row));
    c.loop_while([&] { return (at != state.text.size) & (row != 0); },
                 [&] {
                   const TextReader::Reading next = reader_.read(c, state.text, at, Direction::Forward);
                   row = target(c, row, next.symbol);
                   at += next.size;
                 });
    scanned = at - state.at;
    saved_row = row;
    c.end((row != 0) & (cell(c, row, table_.width - 1, offsetof(LexerCell, rule)) == kUndecided));
  }

 private:
  static void stop_if(Code& c, const StateFields& state, Word condition, LexerStop stop) {
    c.when(condition, [&] {
      state.stop = stop;
      c.give(0);
    });
  }

  /// 0 unless the table reads pieces.
  Word piece_flag(Code& c, std::size_t field) const {
    return table_.reads_pieces ? Word(c.memory(c.argument(0) + field)) : c.word(c.getInt64(0));
  }

  Word start_row(Code& c, const StateFields& state, Word entry) {
    const Word behind = reader_.context_at(c, state.text, state.at, Direction::Reverse);
    return c.element<Row>(starts_, (entry * table_.alphabet->context_count()) + behind);
  }

  Word cell(Code& c, Word row, Word symbol, std::size_t field) {
    return c.memory(c.word(cells_) + ((row + symbol) * sizeof(LexerCell)) + field, sizeof(Row));
  }
  Word target(Code& c, Word row, Word symbol) { return cell(c, row, symbol, offsetof(LexerCell, target)); }

  /// From the state, the memo to write, the entry, the limit, and how many memos to heed.
  llvm::Function* emit_scan() {
    Code c(module_, 5);
    const StateFields state(c, c.argument(0));
    const MemoFields match(c, c.argument(1));
    const Word memo_count = c.argument(4);
    const Var at = c.var(state.at);
    const Var row = c.var(start_row(c, state, c.argument(2)));
    match.row = row;
    match.rule = kNoRule;
    match.end = at;
    c.for_each(memo_count,
               [&](Word i) { MemoFields(c, state.memo(i)).row_ahead = MemoFields(c, state.memo(i)).row; });
    c.forever([&] {
      const Var symbol = c.var(piece_flag(c, offsetof(PieceState, has_more)) + table_.alphabet->size());
      const Var size = c.var(0);
      c.when(at != state.text.size, [&] {
        const TextReader::Reading next = reader_.read(c, state.text, at, Direction::Forward);
        symbol = next.symbol;
        size = next.size;
      });
      const Word rule = cell(c, row, symbol, offsetof(LexerCell, rule));
      c.when(rule != kNoRule, [&] {
        match.rule = rule;
        match.end = at;
      });
      row = target(c, row, symbol);
      c.break_if((row == 0) | (at == c.argument(3)));
      at += size;
      c.for_each(memo_count, [&](Word i) {
        const MemoFields memo(c, state.memo(i));
        memo.row_ahead = target(c, memo.row_ahead, symbol);
        c.when(memo.row_ahead == row, [&] {
          match.rule = c.choose(memo.end >= at, memo.rule, match.rule);
          match.end = c.choose(memo.end >= at, memo.end, match.end);
          match.until = at;
          c.give(0);
        });
      });
    });
    match.until = at;
    return c.end(0);
  }

  static void change_mode(Code& c, const StateFields& state, Word change, Word mode) {
    const auto top = [&] { return c.memory(state.stack + (state.depth * sizeof(std::uint64_t))); };
    c.when(change == ModeChange::Push, [&] {
      stop_if(c, state, state.depth == state.max_depth, LexerStop::StackFull);
      top() = state.mode;
      state.depth += 1;
    });
    c.when(change == ModeChange::Pop, [&] {
      stop_if(c, state, state.depth == 0, LexerStop::StackEmpty);
      state.depth -= 1;
      state.mode = top();
    });
    c.when((change == ModeChange::Push) | (change == ModeChange::Begin), [&] { state.mode = mode; });
  }

  /// The match is the memo after the last.
  void move_memos(Code& c, const StateFields& state, Word end) {
    const Var kept = c.var(0);
    c.for_each(state.memo_count + 1, [&](Word i) {
      c.when(MemoFields(c, state.memo(i)).until > end, [&] {
        for (std::size_t field = 0; field < sizeof(ScanMemo); field += sizeof(std::uint64_t))
          c.memory(state.memo(kept) + field) = c.memory(state.memo(i) + field);
        kept += 1;
      });
    });
    state.memo_count = kept;
    const Var at = c.var(state.at);
    c.loop_while([&] { return (at < end) & (kept > 0); },
                 [&] {
                   const TextReader::Reading next = reader_.read(c, state.text, at, Direction::Forward);
                   c.for_each(kept, [&](Word i) {
                     const MemoFields memo(c, state.memo(i));
                     memo.row = target(c, memo.row, next.symbol);
                   });
                   at += next.size;
                 });
  }

  llvm::Module& module_;
  const LexerTable& table_;
  TextReader reader_;
  llvm::GlobalVariable* cells_;
  llvm::GlobalVariable* starts_;
  llvm::Function* scan_;
};

}  // namespace

llvm::Function* emit_token_taker(llvm::Module& module, llvm::StringRef name, const LexerTable& table) {
  TokenEmitter emitter(module, table);
  if (table.reads_pieces) emitter.emit_resume(name + "_resume");
  return emitter.emit();
}

}  // namespace rxjit::detail
