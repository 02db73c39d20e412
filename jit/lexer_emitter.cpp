// A lexer as one loop that fills a batch of tokens. Each state is a basic block, and each rule's block writes
// a token and jumps to the next one's start.
//
// This direct code takes only the tokens that end where the DFA dies or shortly before, and need no decoding
// and no stack. At anything else it gives up, and the table takes that token from its start. A match is
// recorded only on the way into a state that may fail, so most tokens cost no record.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>

#include "emitters.h"
#include "run_skipper.h"
#include "token_emitter.h"
#include "words.h"

namespace rxjit::detail {
namespace {

using llvm::BasicBlock;

// With at most this many bytes to tell apart, compares are quicker than a jump through a table.
constexpr unsigned kMaxComparedBytes = 6;
// The same for tests of a class.
constexpr std::size_t kMaxTestedClasses = 2;
// Vector code, and the cases of a switch, are what LLVM spends most time on.
constexpr std::size_t kMaxSkippedClasses = 16;
constexpr std::size_t kMaxBranches = 2500;
constexpr std::size_t kMaxCopiedBranches = 250;
// Backing up rereads text. Past this many bytes, it is left to the table, whose memos keep the time linear.
constexpr std::uint64_t kMaxBackUp = 32;

/// What a state does at a byte: it goes on, or ends a token, or with neither gives up. With both, it records
/// the match and goes on.
struct LexerMove {
  Row target = 0;
  std::uint32_t rule = kNoRule;

  friend auto operator<=>(const LexerMove&, const LexerMove&) = default;
};
using Moves = std::map<LexerMove, ByteSet>;

class LexerEmitter {
 public:
  LexerEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const LexerTable& table)
      : module_(module),
        table_(table),
        alphabet_(*table.alphabet),
        take_token_(emit_token_taker(module, name, table)),
        c_(module, 3, name),
        text_{field(offsetof(LexerState, text)), field(offsetof(LexerState, size))},
        skipper_(c_, isa, text_),
        full_(c_.argument(1) + (c_.argument(2) * sizeof(TokenRecord))),
        out_(c_.var(c_.argument(1))),
        start_(c_.var(0)),
        at_(c_.var(field(offsetof(LexerState, at)))),
        last_rule_(c_.var(0)),
        last_end_(c_.var(0)),
        back_up_(c_.block("back_up")),
        by_table_(c_.block("by_table")),
        any_mode_(c_.block("any_mode")),
        done_(c_.block("done")) {
    for (std::size_t row = 0; row < table.cells.size(); row += table.width)
      always_accepts_.push_back(std::ranges::count(std::span(table.cells).subspan(row, table.width), kNoRule,
                                                   &LexerCell::rule) == 0);
  }

  void emit() {
    BasicBlock* const resume = c_.block("resume");
    c_.fall_into(resume);
    start_ = at_;
    c_.CreateCondBr(c_.truth(field(offsetof(LexerState, memo_count)) == 0), any_mode_, by_table_);
    emit_table_path(resume);
    emit_back_up();
    emit_mode_switch();
    // Breadth first, so that it is the deepest states that are left to the table.
    for (std::size_t next = 0; next < queue_.size();) {
      const auto [row, block] = queue_[next++];
      c_.SetInsertPoint(block);
      emit_state(row);
    }

    c_.SetInsertPoint(done_);
    field(offsetof(LexerState, at)) = at_;
    c_.end(c_.word(c_.CreateExactUDiv((out_ - c_.argument(1)).in(c_), c_.getInt64(sizeof(TokenRecord)))));
  }

 private:
  Var field(std::size_t offset) { return c_.memory(c_.argument(0) + offset); }

  /// The block for `key`, which `emit` fills on first need.
  template <class Key>
  BasicBlock* shared(std::map<Key, BasicBlock*>& blocks, const Key& key, const llvm::Twine& name,
                     llvm::function_ref<void()> emit) {
    if (const auto known = blocks.find(key); known != blocks.end()) return known->second;
    const llvm::IRBuilderBase::InsertPointGuard guard(c_);
    c_.SetInsertPoint(blocks[key] = c_.block(name));
    emit();
    return blocks[key];
  }

  void emit_table_path(BasicBlock* resume) {
    c_.SetInsertPoint(by_table_);
    last_end_ = 0;
    field(offsetof(LexerState, at)) = start_;
    out_ += c_.call_rarely(take_token_, {c_.argument(0), out_}) * sizeof(TokenRecord);
    at_ = field(offsetof(LexerState, at));
    c_.CreateCondBr(c_.truth((out_ == full_) | (field(offsetof(LexerState, stop)) != LexerStop::Running)),
                    done_, resume);
  }

  void emit_back_up() {
    c_.SetInsertPoint(back_up_);
    c_.leave_rarely((last_end_ <= start_) | (at_ - last_end_ > kMaxBackUp), by_table_);
    at_ = last_end_;
    recorded_rules_ = c_.CreateSwitch(Word(last_rule_).in(c_), by_table_);
  }

  void emit_mode_switch() {
    c_.SetInsertPoint(any_mode_);
    start_ = at_;
    llvm::SwitchInst* const branch =
        c_.CreateSwitch(Word(field(offsetof(LexerState, mode))).in(c_), by_table_);
    for (std::size_t mode = 0; mode < std::min(table_.mode_count, kMaxDirectLexerStates); ++mode)
      branch->addCase(c_.getInt64(mode), mode_block(mode));
  }

  [[nodiscard]] std::span<const Row> starts_of(std::size_t mode) const {
    return std::span(table_.starts).subspan(mode * alphabet_.context_count(), alphabet_.context_count());
  }

  /// Empty if it depends on the character behind.
  [[nodiscard]] std::optional<Row> only_start(std::size_t mode) const {
    const std::span<const Row> starts = starts_of(mode);
    if (std::ranges::count(starts, starts.front()) != std::ssize(starts)) return std::nullopt;
    return starts.front();
  }

  BasicBlock* mode_block(std::size_t mode) {
    return shared(modes_, mode, "mode" + llvm::Twine(mode), [&] {
      start_ = at_;
      if (const std::optional<Row> start = only_start(mode))
        return static_cast<void>(c_.CreateBr(state_block(*start)));
      c_.leave_rarely(at_ == 0, by_table_);
      Moves by_neighbor;
      for (unsigned byte = 0; byte < 256; ++byte) {
        const Symbol symbol = alphabet_.byte_symbols()[byte];
        by_neighbor[{symbol == alphabet_.size() ? 0 : starts_of(mode)[alphabet_.context(symbol)]}].add(byte);
      }
      branch_on(c_.byte(text_.address + at_ - 1), by_neighbor,
                [&](LexerMove move) { return state_block(move.target); });
    });
  }

  BasicBlock* state_block(Row row) {
    if (row == 0 ||
        (!states_.contains(row) && (states_.size() == kMaxDirectLexerStates || branches_ > kMaxBranches)))
      return by_table_;
    return shared(states_, row, "state" + llvm::Twine(row / table_.width), [&] {
      queue_.emplace_back(row, c_.GetInsertBlock());
      branches_ += moves_of(row).size();
    });
  }

  BasicBlock* move_block(LexerMove move) {
    if (move == LexerMove()) return by_table_;
    if (move == kBackUp) return back_up_;
    return shared(moves_, move, "move", [&] {
      if (move.target == 0) return emit_token(move.rule);
      if (move.rule != kNoRule) {
        last_rule_ = move.rule;
        last_end_ = at_;
        llvm::ConstantInt* const rule = c_.getInt64(move.rule);
        if (is_direct(move.rule) && recorded_rules_->findCaseValue(rule) == recorded_rules_->case_default())
          recorded_rules_->addCase(rule, move_block({0, move.rule}));
      }
      at_ += 1;
      c_.CreateBr(state_block(move.target));
    });
  }

  void emit_token(std::uint32_t rule) {
    const LexerAction& action = table_.actions[rule];
    at_ -= action.amount;
    if (action.amount != 0) last_end_ = 0;
    if (action.change != static_cast<std::uint64_t>(ModeChange::None))
      field(offsetof(LexerState, mode)) = action.mode;
    if (action.skips == 0 || table_.reads_pieces) {
      c_.memory(out_ + offsetof(TokenRecord, rule)) = rule;
      c_.memory(out_ + offsetof(TokenRecord, start)) = start_;
      c_.memory(out_ + offsetof(TokenRecord, end)) = at_;
      out_ += action.skips == 0 ? Word(sizeof(TokenRecord))
                                : field(offsetof(PieceState, keeps_all)) * sizeof(TokenRecord);
      c_.leave_rarely(out_ == full_, done_);
    }
    c_.CreateBr(action.mode == LexerAction::kUnknownMode ? any_mode_ : next_token_block(action.mode));
  }

  /// While they are few, each rule has its own copy of the start state. Its jump then learns what follows
  /// that rule.
  BasicBlock* next_token_block(std::size_t mode) {
    const std::optional<Row> start = only_start(mode);
    if (!start || *start == 0 || copied_branches_ > kMaxCopiedBranches) return mode_block(mode);
    copied_branches_ += moves_of(*start).size();
    start_ = at_;
    return queue_.emplace_back(*start, c_.block("next_token")).second;
  }

  [[nodiscard]] bool is_direct(std::uint32_t rule) const {
    if (rule == kNoRule) return false;
    const LexerAction& action = table_.actions[rule];
    // Giving back a context of no fixed length could be quadratic, which the table's memos prevent.
    return action.cut == LexerAction::kDropBytes &&
           action.change <= static_cast<std::uint64_t>(ModeChange::Begin);
  }

  [[nodiscard]] LexerMove move_at(Row row, unsigned byte) const {
    const Symbol symbol = alphabet_.byte_symbols()[byte];
    // A character that needs decoding must end the token, whichever it is.
    const auto is_other = [&](Symbol each) { return table_.cells[row + each] != table_.cells[row + symbol]; };
    if (symbol == alphabet_.size() && std::ranges::any_of(alphabet_.decoded_symbols(), is_other)) return {};
    const LexerCell cell = table_.cells[row + symbol];
    if (cell.target != 0)
      return {cell.target, always_accepts_[cell.target / table_.width] ? kNoRule : cell.rule};
    return cell.rule == kNoRule ? kBackUp : is_direct(cell.rule) ? LexerMove{0, cell.rule} : LexerMove();
  }

  [[nodiscard]] Moves moves_of(Row row) const {
    Moves moves;
    for (unsigned byte = 0; byte < 256; ++byte) moves[move_at(row, byte)].add(byte);
    return moves;
  }

  /// A looping state that does just as `row` does, but at a few bytes. So is that of identifiers, to each
  /// state on the way to a keyword. Handing over to it saves asking whether the word ends here.
  [[nodiscard]] std::optional<std::pair<Row, Moves>> likeness_of(Row row, const Moves& moves) const {
    // Two loops could hand over to each other for ever.
    if (moves.contains({row})) return std::nullopt;
    for (const auto& [move, bytes] : moves) {
      if (move.target == 0 || move.rule != kNoRule || move_at(move.target, bytes.front()) != move) continue;
      Moves exceptions;
      unsigned count = 0;
      for (unsigned byte = 0; byte < 256; ++byte) {
        // Giving up is never wrong, and at a control character it is seldom slow.
        const LexerMove other = move_at(move.target, byte);
        const bool differs = move_at(row, byte) != other && (other != LexerMove() || byte >= ' ');
        exceptions[differs ? move_at(row, byte) : kAsTheOther].add(byte);
        count += differs ? 1 : 0;
      }
      if (count <= 2 * kMaxComparedBytes) return std::pair(move.target, exceptions);
    }
    return std::nullopt;
  }

  void emit_state(Row row) {
    Moves moves = moves_of(row);
    const auto likeness = likeness_of(row, moves);
    if (const auto loop = moves.find({row});
        loop != moves.end() && moves.size() > 1 &&
        (skipper_.has_class(loop->second) || skipper_.class_count() < kMaxSkippedClasses)) {
      skipper_.skip(at_, loop->second);
      moves.erase(loop);
    }
    const LexerMove at_end{0, table_.cells[row + table_.width - 1].rule};
    if (moves.size() == 1 && moves.contains(at_end))
      return static_cast<void>(c_.CreateBr(move_block(at_end)));
    if (likeness && likeness->second.size() == 1)
      return static_cast<void>(c_.CreateBr(state_block(likeness->first)));
    c_.leave_rarely(at_ == text_.size, by_table_);
    branch_on(c_.byte(text_.address + at_), likeness ? likeness->second : moves, [&](LexerMove move) {
      return move == kAsTheOther ? state_block(likeness->first) : move_block(move);
    });
  }

  /// Rare moves are found by comparing, and a few others by a test of their class.
  void branch_on(Word byte, const Moves& moves, llvm::function_ref<BasicBlock*(LexerMove)> block_of) {
    std::vector<std::pair<LexerMove, ByteSet>> sorted(moves.begin(), moves.end());
    std::ranges::sort(sorted, {}, [](const auto& each) { return std::pair(each.second.size(), each.first); });
    std::size_t compared = 0;
    for (unsigned bytes = 0;
         compared + 1 < sorted.size() && (bytes += sorted[compared].second.size()) <= kMaxComparedBytes;)
      ++compared;
    // A table that covers every byte needs no test of its range.
    const bool jumps = sorted.size() - compared > kMaxTestedClasses + 1;
    if (jumps) {
      compared = sorted.size();
      // A space is common enough to repay a compare before the jump.
      for (const auto& [move, bytes] : std::span(sorted).first(compared - 1)) {
        if (bytes.contains(' ')) c_.leave_if(c_.truth(byte == ' '), block_of(move));
      }
    }

    BasicBlock* const others = c_.block("");
    llvm::SwitchInst* const branch = c_.CreateSwitch(byte.in(c_), others);
    for (const auto& [move, bytes] : std::span(sorted).first(compared)) {
      BasicBlock* const block = block_of(move);
      bytes.for_each([&](unsigned each) { branch->addCase(c_.getInt64(each), block); });
    }
    c_.SetInsertPoint(others);
    if (jumps) return static_cast<void>(c_.CreateUnreachable());
    BasicBlock* const usual = block_of(sorted.back().first);
    sorted.pop_back();
    for (const auto& [move, bytes] : std::span(sorted).subspan(compared)) {
      BasicBlock* const block = block_of(move);
      c_.leave_if(c_.truth(c_.element<std::uint8_t>(members_table(bytes), byte)), block);
    }
    c_.CreateBr(usual);
  }

  llvm::GlobalVariable* members_table(const ByteSet& bytes) {
    llvm::GlobalVariable*& table = classes_[bytes];
    if (table == nullptr) table = membership_table(module_, bytes);
    return table;
  }

  static constexpr LexerMove kAsTheOther{kSlowEdge};
  static constexpr LexerMove kBackUp{0, kNoRule - 2};

  llvm::Module& module_;
  const LexerTable& table_;
  const Alphabet& alphabet_;
  llvm::Function* take_token_;
  Code c_;
  Text text_;
  RunSkipper skipper_;
  Word full_;
  Var out_;
  Var start_;  // Of the token.
  Var at_;
  Var last_rule_;
  Var last_end_;  // It is past `start_` only if this token has recorded a match.
  BasicBlock* back_up_;
  BasicBlock* by_table_;
  BasicBlock* any_mode_;
  BasicBlock* done_;
  std::map<std::size_t, BasicBlock*> modes_;
  std::map<Row, BasicBlock*> states_;
  std::map<LexerMove, BasicBlock*> moves_;
  std::map<ByteSet, llvm::GlobalVariable*> classes_;
  std::vector<std::pair<Row, BasicBlock*>> queue_;
  std::vector<bool> always_accepts_;            // For each state.
  llvm::SwitchInst* recorded_rules_ = nullptr;  // Where backing up leads.
  std::size_t copied_branches_ = 0;
  std::size_t branches_ = 0;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const LexerTable& table) {
  LexerEmitter(module, name, isa, table).emit();
}

}  // namespace rxjit::detail
