// A DFA as a jump-table state machine: a basic block and a switch for each state, so the state is the
// program counter. For `a+b`, the state after an `a` is:
//
//   state2:  if (at == limit) goto limit;
//            switch (symbols[*at]) { case A: ++at; goto state2;  case B: ++at; goto state3;  default: ... }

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
constexpr double kMaxExitFrequency = 0.2;
// Vector code is what LLVM spends most time on.
constexpr std::size_t kMaxSkips = 12;

// A path of fewer literal bytes is as fast byte by byte.
constexpr unsigned kMinLeapBytes = 4;
// A filter comes first, so the way forward is the likely one, and belongs on the straight path.
constexpr std::uint32_t kForwardWeight = 20;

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
        at_(b_.variable(load_field(offsetof(Walk, at), b_.getPtrTy()), "at")),
        accepted_(b_.variable(load_field(offsetof(Walk, accepted), b_.getPtrTy()), "accepted")),
        row_(b_.variable(load_field(offsetof(Walk, row), b_.getInt32Ty()), "row")),
        symbols_(b_.constant_data(
            llvm::ConstantDataArray::get(module.getContext(), llvm::ArrayRef(dfa.alphabet->byte_symbols())),
            "symbols")) {}

  void emit() {
    states_.push_back(exit_block(Stop::Dead, "dead"));
    at_limit_ = exit_block(Stop::Limit, "limit");
    idle_ = exit_block(Stop::Idle, "idle");
    edges_[kSlowEdge] = exit_block(Stop::Slow, "slow");
    for (std::size_t state = 1; state < dfa_.size(); ++state)
      states_.push_back(b_.block("state" + llvm::Twine(state)));

    llvm::SwitchInst* const entry =
        b_.CreateSwitch(b_.CreateExactUDiv(b_.get(row_), b_.getInt32(dfa_.width)), states_[0]);
    for (StateId state = 1; state < dfa_.size(); ++state) {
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

  [[nodiscard]] std::map<Edge, ByteSet> edges_of(Row row) const {
    std::map<Edge, ByteSet> edges;
    for (unsigned byte = 0; byte < 256; ++byte) edges[dfa_.on_byte(row, byte)].add(byte);
    return edges;
  }

  void emit_state(Row row) {
    const std::map<Edge, ByteSet> edges = edges_of(row);
    std::map<Edge, BasicBlock*> blocks;
    bool loops = false;
    for (const auto& [edge, bytes] : edges) {
      loops |= (edge & kRowBits) == row;
      // Log fields are long runs of one class, which a vector compare crosses at once.
      const bool skips = (edge & kRowBits) == row &&
                         frequency(ByteSet::ascii() - bytes) <= kMaxExitFrequency && skips_++ < kMaxSkips;
      blocks[edge] = skips ? emit_edge(edge, bytes) : shared_edge(edge);
    }
    const Edge usual =
        std::ranges::max_element(edges, {}, [](const auto& each) { return each.second.size(); })->first;

    b_.SetInsertPoint(block_of(row));
    if (!loops && !leapt_.contains(row)) leap_over_literal(row);
    b_.set(row_, b_.getInt32(row));
    leave_rarely(b_.CreateICmpEQ(b_.get(at_), limit_), at_limit_);
    // States are numbered breadth first, so the way forward leads to a later row.
    const auto weight = [&](Edge edge) { return (edge & kRowBits) >= row ? kForwardWeight : 1; };
    llvm::SwitchInstProfUpdateWrapper branch(*b_.CreateSwitch(next_symbol(), blocks[usual]));
    branch.setSuccessorWeight(0, weight(usual));
    for (std::uint32_t symbol = 0; symbol <= dfa_.alphabet->size(); ++symbol) {
      const Edge edge = dfa_.cells[row + symbol];
      if (edge != usual && blocks.contains(edge))
        branch.addCase(b_.getInt32(symbol), blocks[edge], weight(edge));
    }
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
      std::map<Edge, ByteSet> forward = edges_of(row);
      std::erase_if(forward, [&](const auto& each) { return (each.first & kRowBits) < row; });
      const auto byte = forward.size() == 1 ? as_masked_byte(forward.begin()->second) : std::nullopt;
      if (!byte || forward.begin()->first == row || forward.begin()->first > kRowBits) break;
      const std::size_t shift = 8 * (is_forward_ ? path.size() : sizeof mask - 1 - path.size());
      mask |= std::uint64_t{byte->mask} << shift;
      value |= std::uint64_t{byte->value} << shift;
      path.push_back(std::exchange(row, forward.begin()->first));
    }
    if (path.size() < kMinLeapBytes || std::endian::native != std::endian::little) return;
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

  BasicBlock* shared_edge(Edge edge) {
    BasicBlock*& block = edges_[edge];
    if (block == nullptr) block = emit_edge(edge, std::nullopt);
    return block;
  }

  BasicBlock* emit_edge(Edge edge, const std::optional<ByteSet>& loop) {
    BasicBlock* const block = b_.block("to_" + block_of(edge)->getName() + ".");
    b_.SetInsertPoint(block);
    if ((edge & kAcceptEdge) != 0) b_.set(accepted_, b_.get(at_));
    b_.set(at_, ahead(b_.getInt64(1)));
    if ((edge & kIdleEdge) != 0) {
      b_.set(row_, b_.getInt32(edge & kRowBits));
      b_.leave_if(b_.CreateICmpUGE(b_.get(at_), yield_), idle_);
    }
    if (loop) {
      skip_while(*loop);
      if ((edge & kAcceptEdge) != 0) b_.set(accepted_, ahead(b_.getInt64(~0ULL)));
    }
    b_.CreateBr(block_of(edge));
    return block;
  }

  /// Moves past bytes of `loop`. It may stop early, near the limit.
  void skip_while(const ByteSet& loop) {
    BasicBlock* const again = b_.block("skip");
    BasicBlock* const found = b_.block("skip_ends");
    BasicBlock* const done = b_.block("skipped");
    Value* const width = b_.getInt64(vectors_.width());
    b_.fall_into(again);
    Value* const at = b_.get(at_);

    Value* exits = nullptr;
    if (is_forward_ && vectors_.has_masked_loads()) {
      Value* const inside = vectors_.first(room());
      exits =
          b_.CreateNot(b_.CreateAnd(vectors_.mask(vectors_.is_in(vectors_.load(at, inside), loop)), inside));
    } else {
      b_.leave_if(b_.CreateICmpULT(room(), width), done);
      exits = vectors_.mask(vectors_.is_in(vectors_.load(is_forward_ ? at : ahead(width)), ~loop));
    }
    b_.leave_if(b_.CreateIsNotNull(exits), found);
    b_.set(at_, ahead(width));
    b_.CreateBr(again);

    b_.SetInsertPoint(found);
    b_.set(at_, ahead(is_forward_ ? vectors_.count_before(exits) : vectors_.count_after(exits)));
    b_.fall_into(done);
  }

  FunctionBuilder b_;
  ByteVectors vectors_;
  const DfaTable& dfa_;
  bool is_forward_;
  Value* walk_;
  Value* limit_;
  Value* yield_;
  FunctionBuilder::Variable at_;
  FunctionBuilder::Variable accepted_;
  FunctionBuilder::Variable row_;
  Value* symbols_;
  std::vector<BasicBlock*> states_;
  std::map<Edge, BasicBlock*> edges_;
  BasicBlock* at_limit_ = nullptr;
  BasicBlock* idle_ = nullptr;
  std::size_t skips_ = 0;
  std::set<Row> leapt_;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const DfaTable& dfa) {
  JumpTableEmitter(module, name, isa, dfa).emit();
}

}  // namespace rxjit::detail
