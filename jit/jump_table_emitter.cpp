// A DFA as a jump-table state machine: a basic block and a switch for each state, so the state is the
// program counter. For `a+b`, the state after an `a` is:
//
//   state2:  if (at == limit) goto limit;
//            switch (symbols[*at]) { case A: ++at; goto state2;  case B: ++at; goto state3;  default: ... }
//
// In a tagged DFA, an edge also has an action, whose registers become the processor's.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include <llvm/IR/MDBuilder.h>

#include "byte_vectors.h"
#include "emitters.h"
#include "plan/frequency.h"

namespace rxjit::detail {
namespace {

using llvm::BasicBlock;
using llvm::Value;

// A loop that is left by a greater share of bytes seldom runs long enough to repay a vector compare.
constexpr double kMaxExitFrequency = 0.25;
// Vector code is what LLVM spends most time on.
constexpr std::size_t kMaxSkips = 12;

// A path of fewer literal bytes is as fast byte by byte.
constexpr unsigned kMinAcceleratedBytes = 4;
// A filter comes first, so the way forward is the likely one, and belongs on the straight path.
constexpr std::uint32_t kForwardWeight = 20;
constexpr std::uint32_t kLoopWeight = 150;

/// An edge and its action.
struct Move {
  Edge edge = 0;
  std::uint32_t action = 0;

  [[nodiscard]] Row target() const { return edge & kRowBits; }
  friend auto operator<=>(const Move&, const Move&) = default;
};

class JumpTableEmitter {
 public:
  JumpTableEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const DfaTable& dfa)
      : b_(module, name, llvm::Type::getInt8Ty(module.getContext()),
           {llvm::PointerType::get(module.getContext(), 0)}),
        vectors_(b_, isa),
        dfa_(dfa),
        is_forward_(dfa.direction == Direction::Forward),
        walk_(b_.parameter(0, "walk")),
        limit_(load_field(offsetof(Walk, limit), b_.getPtrTy())),
        yield_(load_field(offsetof(Walk, yield), b_.getPtrTy())),
        text_(load_field(dfa.actions.empty() ? offsetof(Walk, at) : offsetof(Walk, text), b_.getPtrTy())),
        at_(b_.variable(load_field(offsetof(Walk, at), b_.getPtrTy()), "at")),
        accepted_(b_.variable(load_field(offsetof(Walk, accepted), b_.getPtrTy()), "accepted")),
        row_(b_.variable(load_field(offsetof(Walk, row), b_.getInt32Ty()), "row")),
        symbols_(b_.constant_data(
            llvm::ConstantDataArray::get(module.getContext(), llvm::ArrayRef(dfa.alphabet->byte_symbols())),
            "symbols")) {}

  void emit() {
    // A tagged DFA has many ways out of a state, of which text takes few: compares predict better than a
    // table.
    if (!dfa_.actions.empty()) b_.GetInsertBlock()->getParent()->addFnAttr("no-jump-tables", "true");
    for (Register each = 0; each < dfa_.register_count; ++each) {
      registers_.push_back(b_.variable(llvm::PoisonValue::get(b_.getInt64Ty()), "tag"));
    }
    states_.push_back(exit_block(Stop::Dead, "dead"));
    limits_[0] = exit_block(Stop::Limit, "limit");
    idle_ = exit_block(Stop::Idle, "idle");
    moves_[{kSlowEdge}] = exit_block(Stop::Slow, "slow");
    for (std::size_t state = 1; state < dfa_.size(); ++state)
      states_.push_back(b_.block("state" + llvm::Twine(state)));

    llvm::SwitchInst* const entry =
        b_.CreateSwitch(b_.CreateExactUDiv(b_.get(row_), b_.getInt32(dfa_.width)), states_[0]);
    for (StateId state = 1; state < dfa_.size(); ++state) {
      if (registers_.empty() || std::ranges::count(dfa_.starts, state * dfa_.width) > 0)
        entry->addCase(b_.getInt32(state), states_[state]);
      emit_state(state * dfa_.width);
    }
    b_.finish();
  }

 private:
  Value* field(std::size_t offset) { return b_.offset(walk_, static_cast<std::int64_t>(offset)); }
  Value* load_field(std::size_t offset, llvm::Type* type) { return b_.load(type, field(offset)); }
  BasicBlock* block_of(Edge edge) { return states_[(edge & kRowBits) / dfa_.width]; }

  /// `at` moved on by `bytes` in the DFA's direction.
  Value* ahead(Value* bytes) { return b_.offset(b_.get(at_), is_forward_ ? bytes : b_.CreateNeg(bytes)); }

  Value* room() { return is_forward_ ? b_.distance(b_.get(at_), limit_) : b_.distance(limit_, b_.get(at_)); }

  BasicBlock* exit_block(Stop stop, llvm::StringRef name) {
    const llvm::IRBuilderBase::InsertPointGuard guard(b_);
    BasicBlock* const block = b_.block(name);
    b_.SetInsertPoint(block);
    b_.store(b_.get(at_), field(offsetof(Walk, at)));
    b_.store(b_.get(accepted_), field(offsetof(Walk, accepted)));
    b_.store(b_.get(row_), field(offsetof(Walk, row)));
    b_.CreateRet(b_.getInt8(static_cast<std::uint8_t>(stop)));
    return block;
  }

  [[nodiscard]] Move move_at(std::size_t cell) const {
    return {dfa_.cells[cell], registers_.empty() ? 0 : dfa_.cell_actions[cell]};
  }

  [[nodiscard]] std::map<Move, ByteSet> moves_of(Row row) const {
    std::map<Move, ByteSet> moves;
    for (unsigned byte = 0; byte < 256; ++byte)
      moves[move_at(row + dfa_.alphabet->byte_symbols()[byte])].add(byte);
    return moves;
  }

  /// Log fields are long runs of one class, which a vector compare crosses at once. A loop that sets tags to
  /// where it is need only do so at its last byte, and saves that work too.
  [[nodiscard]] bool repays_skipping(Move loop, const ByteSet& bytes) const {
    if (loop.action == 0) return frequency(ByteSet::ascii() - bytes) <= kMaxExitFrequency;
    const Action& action = dfa_.actions[loop.action];
    return action.result.empty() &&
           std::ranges::all_of(action.moves, [](const auto& move) { return move.second <= kHere; });
  }

  void emit_state(Row row) {
    const std::map<Move, ByteSet> moves = moves_of(row);
    std::map<Move, BasicBlock*> blocks;
    bool loops = false;
    for (const auto& [move, bytes] : moves) {
      loops |= move.target() == row;
      const bool skips = move.target() == row && repays_skipping(move, bytes) && skips_++ < kMaxSkips;
      blocks[move] = skips ? emit_move(move, bytes) : shared_move(move);
    }
    const Move usual =
        std::ranges::max_element(moves, {}, [](const auto& each) { return each.second.size(); })->first;
    BasicBlock* const at_limit = limit_block(move_at(row + dfa_.width - 1).action);

    b_.SetInsertPoint(block_of(row));
    if (!loops && !leapt_.contains(row)) leap_over_literal(row);
    if (registers_.empty()) b_.set(row_, b_.getInt32(row));
    leave_rarely(b_.CreateICmpEQ(b_.get(at_), limit_), at_limit);
    // States are numbered breadth first, so the way forward leads to a later row.
    const auto weight = [&](Move move) {
      if (move.target() == row) return kLoopWeight;
      return move.target() > row ? kForwardWeight : 1;
    };
    llvm::SwitchInstProfUpdateWrapper branch(*b_.CreateSwitch(next_symbol(), blocks[usual]));
    branch.setSuccessorWeight(0, weight(usual));
    for (std::uint32_t symbol = 0; symbol <= dfa_.alphabet->size(); ++symbol) {
      const Move move = move_at(row + symbol);
      if (move != usual && blocks.contains(move))
        branch.addCase(b_.getInt32(symbol), blocks[move], weight(move));
    }
  }

  BasicBlock* limit_block(std::uint32_t action) {
    BasicBlock*& block = limits_[action];
    if (block == nullptr) {
      b_.SetInsertPoint(block = b_.block("last_action"));
      emit_action(dfa_.actions[action]);
      b_.CreateBr(limits_[0]);
    }
    return block;
  }

  void emit_action(const Action& action) {
    const auto value_of = [&](Register source) -> Value* {
      if (source == kUnset) return b_.getInt64(~0ULL);
      return source == kHere ? b_.distance(text_, b_.get(at_)) : b_.get(registers_[source]);
    };
    if (!action.result.empty()) {
      b_.set(accepted_, b_.get(at_));
      Value* const slots = load_field(offsetof(Walk, slots), b_.getPtrTy());
      for (std::size_t slot = 0; slot < action.result.size(); ++slot) {
        b_.store(value_of(action.result[slot]),
                 b_.offset(slots, static_cast<std::int64_t>(slot * sizeof(std::size_t))));
      }
    }
    std::vector<Value*> values;
    values.reserve(action.moves.size());
    for (const auto& [target, source] : action.moves) values.push_back(value_of(source));
    for (std::size_t i = 0; i < values.size(); ++i) b_.set(registers_[action.moves[i].first], values[i]);
  }

  void leave_rarely(Value* condition, BasicBlock* target) {
    b_.leave_if(condition, target, llvm::MDBuilder(b_.getContext()).createBranchWeights(1, kForwardWeight));
  }

  /// Where the only way forward is a literal, compares up to eight bytes of it at once.
  void leap_over_literal(Row row) {
    std::uint64_t mask = 0;
    std::uint64_t value = 0;
    std::vector<Row> path;
    while (path.size() < sizeof mask) {
      std::map<Move, ByteSet> forward = moves_of(row);
      std::erase_if(forward, [&](const auto& each) { return each.first.target() < row; });
      if (forward.size() != 1) break;
      const auto& [move, bytes] = *forward.begin();
      const std::optional<MaskedByte> byte = as_masked_byte(bytes);
      if (!byte || move != Move{move.target()} || move.target() == row) break;
      const std::size_t shift = 8 * (is_forward_ ? path.size() : sizeof mask - 1 - path.size());
      mask |= std::uint64_t{byte->mask} << shift;
      value |= std::uint64_t{byte->value} << shift;
      path.push_back(std::exchange(row, move.target()));
    }
    if (path.size() < kMinAcceleratedBytes || std::endian::native != std::endian::little) return;
    leapt_.insert(path.begin(), path.end());

    BasicBlock* const bytewise = b_.block("bytewise");
    leave_rarely(b_.CreateICmpULT(room(), b_.getInt64(sizeof mask)), bytewise);
    Value* const word = b_.load(b_.getInt64Ty(), is_forward_ ? b_.get(at_) : ahead(b_.getInt64(sizeof mask)));
    leave_rarely(b_.CreateICmpNE(b_.CreateAnd(word, mask), b_.getInt64(value)), bytewise);
    b_.set(at_, ahead(b_.getInt64(path.size())));
    b_.CreateBr(block_of(row));
    b_.SetInsertPoint(bytewise);
  }

  Value* next_symbol() {
    Value* const byte = b_.load(b_.getInt8Ty(), b_.offset(b_.get(at_), is_forward_ ? 0 : -1));
    Value* const entry = b_.CreateGEP(b_.getInt16Ty(), symbols_, b_.CreateZExt(byte, b_.getInt64Ty()));
    return b_.CreateZExt(b_.load(b_.getInt16Ty(), entry), b_.getInt32Ty(), "symbol");
  }

  BasicBlock* shared_move(Move move) {
    BasicBlock*& block = moves_[move];
    if (block == nullptr) block = emit_move(move, std::nullopt);
    return block;
  }

  void emit_effects(Move move) {
    if (move.action != 0) emit_action(dfa_.actions[move.action]);
    if ((move.edge & kAcceptEdge) != 0) b_.set(accepted_, b_.get(at_));
  }

  BasicBlock* emit_move(Move move, const std::optional<ByteSet>& loop) {
    const Edge edge = move.edge;
    BasicBlock* const block = b_.block("to_" + block_of(edge)->getName() + ".");
    b_.SetInsertPoint(block);
    emit_effects(move);
    b_.set(at_, ahead(b_.getInt64(1)));
    if ((edge & kIdleEdge) != 0) {
      b_.set(row_, b_.getInt32(edge & kRowBits));
      b_.leave_if(b_.CreateICmpUGE(b_.get(at_), yield_), idle_);
    }
    if (loop) {
      vectors_.skip_while(at_, text_, limit_, *loop, dfa_.direction);
      Value* const end = b_.get(at_);
      b_.set(at_, ahead(b_.getInt64(~0ULL)));
      emit_effects(move);
      b_.set(at_, end);
    }
    b_.CreateBr(block_of(edge));
    return block;
  }

  FunctionBuilder b_;
  ByteVectors vectors_;
  const DfaTable& dfa_;
  bool is_forward_;
  Value* walk_;
  Value* limit_;
  Value* yield_;
  /// The start of the text, or without tags, of the walk.
  Value* text_;
  FunctionBuilder::Variable at_;
  FunctionBuilder::Variable accepted_;
  FunctionBuilder::Variable row_;
  Value* symbols_;
  std::vector<BasicBlock*> states_;
  std::vector<FunctionBuilder::Variable> registers_;
  std::map<Move, BasicBlock*> moves_;
  std::map<std::uint32_t, BasicBlock*> limits_;  // By action.
  BasicBlock* idle_ = nullptr;
  std::size_t skips_ = 0;
  std::set<Row> leapt_;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const DfaTable& dfa) {
  JumpTableEmitter(module, name, isa, dfa).emit();
}

}  // namespace rxjit::detail
