// A StreamProgram as a loop with no branches. A stream is a vector of words, so with AVX-512 each step is an
// instruction or two for 512 bytes of text.

#include <array>
#include <map>
#include <numeric>
#include <vector>

#include <llvm/IR/IntrinsicsX86.h>

#include "byte_vectors.h"
#include "emitters.h"

namespace rxjit::detail {
namespace {

using llvm::Value;
using Streams = std::vector<Value*>;

// Masks pass through memory this many bytes of text at a time. A load that spans stores still in flight
// stalls.
constexpr std::uint64_t kBatchBytes = 2048;

class StreamEmitter {
 public:
  StreamEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const StreamProgram& program,
                llvm::Type* pointer)
      : b_(module, name, llvm::Type::getVoidTy(module.getContext()),
           {pointer, llvm::Type::getInt64Ty(module.getContext()), pointer, pointer}),
        vectors_(b_, isa),
        program_(program),
        lanes_(vectors_.width() / 8),
        words_(llvm::FixedVectorType::get(b_.getInt64Ty(), lanes_)),
        text_(b_.parameter(0, "text")),
        size_(b_.CreateMul(b_.parameter(1, "blocks"), b_.getInt64(kBlockBytes))) {}

  llvm::Function* emit(Isa isa) {
    if (isa == Isa::Avx512) {
      b_.count_to(size_, kBlockBytes,
                  [&](Value* done) { run_steps(transposed_classes(b_.offset(text_, done)), done); });
    } else {
      b_.count_to(size_, kBatchBytes, [&](Value* done) { run_batch(done); });
    }
    b_.CreateRetVoid();
    b_.finish();
    return b_.function();
  }

 private:
  /// As `classify` in prefilter/vector_avx512.cpp. LLVM drops the permutes for bits that no class uses.
  Streams transposed_classes(Value* block) {
    Streams inputs;
    for (std::int64_t i = 0; i < std::int64_t{kBlockBytes}; i += 64) {
      b_.prefetch(b_.offset(block, i + kPrefetchBytes));
      inputs.push_back(
          vectors_.shuffle(vectors_.load(b_.offset(block, i)), vectors_.constant(kReversedWords)));
    }
    Value* const identity = b_.CreateBitCast(llvm::ConstantInt::get(words_, kTransposeBits), vectors_.type());
    Streams classes;
    for (const BucketTable& table : bucket_tables(program_.classes)) {
      Streams rows;
      for (Value* const bytes : inputs) {
        rows.push_back(b_.CreateIntrinsic(vectors_.type(), llvm::Intrinsic::x86_vgf2p8affineqb_512,
                                          {identity, vectors_.look_up(bytes, table), b_.getInt8(0)}));
      }
      for (Value* const row : unzip(unzip(unzip(rows)))) classes.push_back(b_.CreateBitCast(row, words_));
    }
    classes.resize(program_.classes.size());
    return classes;
  }

  /// The even bytes of all `rows`, then the odd ones.
  Streams unzip(const Streams& rows) {
    Streams sorted;
    for (const unsigned parity : {0U, 1U}) {
      std::array<std::uint8_t, 64> indexes{};
      for (std::size_t i = 0; i < indexes.size(); ++i)
        indexes[i] = static_cast<std::uint8_t>((2 * i) + parity);
      for (std::size_t i = 0; i < rows.size(); i += 2) {
        sorted.push_back(b_.CreateIntrinsic(vectors_.type(), llvm::Intrinsic::x86_avx512_vpermi2var_qi_512,
                                            {rows[i], vectors_.constant(indexes), rows[i + 1]}));
      }
    }
    return sorted;
  }

  void run_batch(Value* start) {
    const std::size_t count = program_.classes.size();
    Value* const buffer = b_.stack_buffer(count * kBatchBytes / 8);
    const auto bits_of = [&](std::size_t index, Value* done) {
      return b_.offset(b_.offset(buffer, b_.CreateLShr(done, 3)),
                       static_cast<std::int64_t>(index * kBatchBytes / 8));
    };
    Value* const size =
        b_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, b_.CreateSub(size_, start), b_.getInt64(kBatchBytes));
    Value* const batch = b_.offset(text_, start);
    b_.count_to(size, 64, [&](Value* done) {
      b_.prefetch(b_.offset(b_.offset(batch, done), kPrefetchBytes));
      for (std::int64_t part = 0; part < 64; part += vectors_.width()) {
        Value* const bytes = vectors_.load(b_.offset(b_.offset(batch, done), part));
        for (std::size_t i = 0; i < count; ++i) {
          Value* const mask =
              b_.CreateBitCast(vectors_.is_in(bytes, program_.classes[i]), b_.getIntNTy(vectors_.width()));
          b_.store(mask, b_.offset(bits_of(i, done), part / 8));
        }
      }
    });
    b_.count_to(size, std::uint64_t{64} * lanes_, [&](Value* done) {
      Streams classes;
      for (std::size_t i = 0; i < count; ++i) classes.push_back(b_.load(words_, bits_of(i, done)));
      run_steps(classes, b_.CreateAdd(start, done));
    });
  }

  void run_steps(const Streams& classes, Value* done) {
    Streams streams{llvm::Constant::getNullValue(words_), llvm::Constant::getAllOnesValue(words_)};
    streams.insert(streams.end(), classes.begin(), classes.end());
    for (const StreamStep& step : program_.steps)
      streams.push_back(run_step(step, streams[step.a], streams[step.b]));
    b_.store(streams[program_.hits], b_.offset(b_.parameter(2, "hits"), b_.CreateLShr(done, 3)));
    b_.store(streams[program_.candidates], b_.offset(b_.parameter(3, "candidates"), b_.CreateLShr(done, 3)));
  }

  Value* run_step(const StreamStep& step, Value* a, Value* b) {
    switch (step.op) {
      case StreamStep::Op::And: break;
      case StreamStep::Op::Or: return b_.CreateOr(a, b);
      case StreamStep::Op::Xor: return b_.CreateXor(a, b);
      case StreamStep::Op::AndNot: return b_.CreateAnd(a, b_.CreateNot(b));
      case StreamStep::Op::Advance: return b_.CreateAnd(advance(step.a, a, step.shift), b);
      case StreamStep::Op::Star: return b_.CreateOr(b_.CreateXor(add(b_.CreateAnd(a, b), b), b), a);
    }
    return b_.CreateAnd(a, b);
  }

  Value* advance(StreamId id, Value* words, std::uint32_t shift) {
    // Every shift of one stream needs the same words from before it.
    Value*& before = preceding_[id];
    if (before == nullptr) {
      std::vector<int> indexes(lanes_);
      std::iota(indexes.begin(), indexes.end(), static_cast<int>(lanes_) - 1);
      const FunctionBuilder::Variable last = carry(words_);
      before = b_.CreateShuffleVector(b_.get(last), words, indexes);
      b_.set(last, words);
    }
    return b_.CreateIntrinsic(words_, llvm::Intrinsic::fshl,
                              {words, before, llvm::ConstantInt::get(words_, shift)});
  }

  /// A variable that is zero when the function starts, and lasts from each round to the next.
  FunctionBuilder::Variable carry(llvm::Type* type) {
    const llvm::IRBuilderBase::InsertPointGuard guard(b_);
    b_.SetInsertPoint(b_.GetInsertBlock()->getParent()->getEntryBlock().getTerminator());
    return b_.variable(llvm::Constant::getNullValue(type), "carry");
  }

  /// The carries between words are themselves an addition, with a bit for each word.
  Value* add(Value* a, Value* b) {
    const FunctionBuilder::Variable overflow = carry(b_.getInt64Ty());
    llvm::Type* const bits = b_.getIntNTy(lanes_);
    const auto mask = [&](Value* test) {
      return b_.CreateZExt(b_.CreateBitCast(test, bits), b_.getInt64Ty());
    };
    Value* const sum = b_.CreateAdd(a, b);
    Value* const is_full = b_.CreateICmpEQ(sum, llvm::Constant::getAllOnesValue(words_));
    Value* const generates = b_.CreateShl(mask(b_.CreateICmpULT(sum, b)), 1);
    Value* const carries = b_.CreateAdd(b_.CreateAdd(generates, mask(is_full)), b_.get(overflow));
    b_.set(overflow, b_.CreateLShr(carries, lanes_));
    Value* const receives =
        b_.CreateBitCast(b_.CreateTrunc(b_.CreateXor(carries, mask(is_full)), bits), is_full->getType());
    return b_.CreateSub(sum, b_.CreateSExt(receives, words_));
  }

  FunctionBuilder b_;
  ByteVectors vectors_;
  const StreamProgram& program_;
  unsigned lanes_;
  llvm::VectorType* words_;
  Value* text_;
  Value* size_;
  std::map<StreamId, Value*> preceding_;
};

}  // namespace

llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa,
                            const StreamProgram& program) {
  return StreamEmitter(module, name, isa, program, llvm::PointerType::get(module.getContext(), 0)).emit(isa);
}

}  // namespace rxjit::detail
