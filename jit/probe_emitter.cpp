// Probes as a vector loop: an unaligned load and a test for each, ANDed.

#include <vector>

#include <llvm/Analysis/VectorUtils.h>

#include "byte_vectors.h"
#include "emitters.h"

namespace rxjit::detail {
namespace {

using llvm::BasicBlock;
using llvm::Value;

constexpr std::int64_t kCacheLineBytes = 64;
constexpr std::int64_t kLongTextBytes = 512;

class ProbeEmitter {
 public:
  ProbeEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const Probes& plan, llvm::Type* pointer)
      : b_(module, name, pointer, {pointer, pointer}),
        vectors_(b_, isa),
        plan_(plan),
        from_(b_.parameter(0, "from")),
        at_(b_.variable(from_, "at")),
        end_(b_.parameter(1, "end")),
        found_(b_.variable(b_.getInt64(0), "found")),
        done_(b_.block("found")) {}

  void emit() {
    BasicBlock* const tail = b_.block("tail");
    emit_loop(tail);
    b_.SetInsertPoint(tail);
    if (vectors_.has_masked_loads()) {
      emit_masked_loop();
    } else {
      emit_last_round();
    }
    b_.CreateRet(end_);
    b_.SetInsertPoint(done_);
    b_.CreateRet(b_.offset(b_.get(at_), vectors_.count_before(b_.get(found_))));
    b_.finish();
  }

 private:
  Value* room() { return b_.distance(b_.get(at_), end_); }

  void emit_loop(BasicBlock* tail) {
    const std::uint64_t width = vectors_.width();
    BasicBlock* const loop = b_.block("loop");
    if (width < kCacheLineBytes) vectors_.load_tables_in(b_.GetInsertBlock());
    b_.fall_into(loop);
    b_.leave_if(b_.CreateICmpULT(room(), b_.getInt64(plan_.probes.back().offset + width)), tail);
    b_.prefetch(b_.offset(b_.get(at_), kPrefetchBytes));
    leave_if_any(
        candidates([&](std::uint32_t offset) { return vectors_.load(b_.offset(b_.get(at_), offset)); }));
    vectors_.load_tables_in(nullptr);
    // After the first round, the first probe's loads are aligned.
    Value* const next = b_.offset(b_.get(at_), b_.getInt64(width));
    b_.set(at_, b_.CreateIntrinsic(b_.getPtrTy(), llvm::Intrinsic::ptrmask, {next, b_.getInt64(-width)}));
    if (vectors_.width() < kCacheLineBytes) {
      b_.CreateBr(loop);
    } else {
      emit_aligned_loop(loop);
    }
  }

  /// Unaligned loads of a whole cache line each span two, and several to a line slow the reading of main
  /// memory by half. So a long text is loaded aligned, and shifted in registers.
  void emit_aligned_loop(BasicBlock* exit) {
    b_.leave_if(b_.CreateICmpULT(room(), b_.getInt64(kLongTextBytes)), exit);
    const FunctionBuilder::Variable line = b_.variable(vectors_.load(b_.get(at_)), "line");
    vectors_.load_tables_in(b_.GetInsertBlock());
    BasicBlock* const loop = b_.block("aligned_loop");
    b_.fall_into(loop);
    b_.prefetch(b_.offset(b_.get(at_), kPrefetchBytes));
    Value* const next = vectors_.load(b_.offset(b_.get(at_), kCacheLineBytes));
    const auto shifted = [&](std::uint32_t offset) {
      return b_.CreateShuffleVector(b_.get(line), next,
                                    llvm::createSequentialMask(offset, kCacheLineBytes, 0));
    };
    leave_if_any(candidates(shifted, true));
    vectors_.load_tables_in(nullptr);
    b_.set(line, next);
    b_.set(at_, b_.offset(b_.get(at_), kCacheLineBytes));
    b_.CreateCondBr(b_.CreateICmpULT(room(), b_.getInt64(2 * kCacheLineBytes)), exit, loop);
  }

  void emit_masked_loop() {
    BasicBlock* const loop = b_.block("masked_loop");
    b_.fall_into(loop);
    Value* const left = room();
    Value* const passed = candidates([&](std::uint32_t offset) {
      Value* const size = b_.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, left, b_.getInt64(offset));
      return vectors_.load(b_.offset(b_.get(at_), offset), vectors_.first(size));
    });
    leave_if_any(b_.CreateAnd(passed, vectors_.first(left)));
    b_.set(at_, b_.offset(b_.get(at_), vectors_.width()));
    b_.leave_if(b_.CreateICmpUGT(left, b_.getInt64(vectors_.width())), loop);
  }

  /// One more round, which overlaps those before it, ends the text. The rare cases are left to the caller.
  void emit_last_round() {
    BasicBlock* const give_up = b_.block("give_up");
    const std::int64_t last = plan_.probes.back().offset;
    const std::int64_t width = vectors_.width();
    Value* const is_short = b_.CreateICmpULT(b_.distance(from_, end_), b_.getInt64(last + width));
    b_.leave_if(plan_.may_overhang() ? b_.getTrue() : is_short, give_up);
    b_.set(at_, b_.offset(end_, b_.getInt64(-last - width)));
    const auto load_at = [&](std::uint32_t offset) { return vectors_.load(b_.offset(b_.get(at_), offset)); };
    leave_if_any(candidates(load_at));
    for (std::int64_t offset = last; offset > 0 && !plan_.doubts.empty(); offset -= width) {
      Value* const doubted = vectors_.is_in(load_at(static_cast<std::uint32_t>(offset)), plan_.doubts);
      b_.leave_if(b_.CreateIsNotNull(vectors_.mask(doubted)), give_up);
    }
    const llvm::IRBuilderBase::InsertPointGuard guard(b_);
    b_.SetInsertPoint(give_up);
    b_.CreateRet(llvm::Constant::getNullValue(b_.getPtrTy()));
  }

  void leave_if_any(Value* mask) {
    b_.set(found_, mask);
    b_.leave_if(b_.CreateIsNotNull(mask), done_);
  }

  Value* candidates(llvm::function_ref<Value*(std::uint32_t)> load_at, bool is_long = false) {
    std::vector<Value*> inputs;
    std::vector<std::vector<ByteSet>> sets;
    for (const Probe& probe : plan_.probes) {
      inputs.push_back(load_at(probe.offset));
      sets.push_back(probe.buckets);
    }
    Value* const passed = vectors_.share_bucket(inputs, sets, is_long);
    return vectors_.mask(
        plan_.doubts.empty() ? passed : b_.CreateOr(passed, vectors_.is_in(inputs.front(), plan_.doubts)));
  }

  FunctionBuilder b_;
  ByteVectors vectors_;
  const Probes& plan_;
  Value* from_;
  FunctionBuilder::Variable at_;
  Value* end_;
  FunctionBuilder::Variable found_;
  BasicBlock* done_;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const Probes& probes) {
  ProbeEmitter(module, name, isa, probes, llvm::PointerType::get(module.getContext(), 0)).emit();
}

}  // namespace rxjit::detail
