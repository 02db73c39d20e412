#include "byte_vectors.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>
#include <vector>

#include <llvm/Analysis/VectorUtils.h>
#include <llvm/IR/IntrinsicsX86.h>

namespace rxjit::detail {
namespace {

using llvm::Value;

// A range takes two instructions, and a lookup of any set about five.
constexpr unsigned kMaxRangesCompared = 2;

unsigned count_ranges(const ByteSet& set) {
  unsigned count = 0;
  set.for_each_range([&](unsigned, unsigned) { ++count; });
  return count;
}

/// If `set` is ASCII with no two members alike in their low nibbles: a table in which just its members find
/// themselves.
std::optional<NibbleTable> by_low_nibble(const ByteSet& set) {
  NibbleTable table{1};
  unsigned seen = 0;
  set.for_each([&](unsigned byte) {
    seen |= byte < 0x80 ? 1U << (byte % 16) : 0;
    table[byte % 16] = static_cast<std::uint8_t>(byte);
  });
  return std::cmp_equal(std::popcount(seen), set.size()) ? std::optional(table) : std::nullopt;
}

}  // namespace

ByteVectors::ByteVectors(FunctionBuilder& builder, Isa isa, unsigned width)
    : b_(builder),
      isa_(width == kSearchWidth ? std::min(isa, Isa::Avx2) : isa),
      width_(width != 0 ? width : 16U << static_cast<unsigned>(isa)),
      type_(llvm::FixedVectorType::get(builder.getInt8Ty(), width_)) {}

Value* ByteVectors::load(Value* pointer) { return b_.load(type_, pointer); }

Value* ByteVectors::load_first(Value* pointer, unsigned count) {
  if (count == width_) return load(pointer);
  auto* const pieces =
      llvm::FixedVectorType::get(b_.getIntNTy(8 * std::min(count, 8U)), width_ / std::min(count, 8U));
  Value* const zeros = llvm::Constant::getNullValue(pieces);
  if (count <= 8)
    return b_.CreateBitCast(
        b_.CreateInsertElement(zeros, b_.load(pieces->getElementType(), pointer), std::uint64_t{0}), type_);
  llvm::Type* const half = llvm::FixedVectorType::get(b_.getInt8Ty(), count);
  return b_.CreateShuffleVector(b_.load(half, pointer), llvm::Constant::getNullValue(half),
                                llvm::createSequentialMask(0, width_, 0));
}

Value* ByteVectors::mask(Value* test) {
  return b_.CreateZExt(b_.CreateBitCast(test, b_.getIntNTy(width_)), b_.getInt64Ty());
}

Value* ByteVectors::splat(unsigned byte) { return llvm::ConstantInt::get(type_, byte); }

Value* ByteVectors::constant(std::span<const std::uint8_t> pattern) {
  std::vector<std::uint8_t> bytes(width_);
  for (std::size_t i = 0; i < width_; ++i) bytes[i] = pattern[i % pattern.size()];
  // LLVM would spend much of its time trying to simplify shuffles by their tables. It cannot see through a
  // load.
  Value*& address = tables_[bytes];
  if (address == nullptr)
    address = b_.constant_data(llvm::ConstantDataVector::get(b_.getContext(), bytes), "table");
  const llvm::IRBuilderBase::InsertPointGuard guard(b_);
  if (table_block_ != nullptr) b_.SetInsertPoint(table_block_->getTerminator());
  llvm::LoadInst* const table = b_.CreateLoad(type_, address);
  table->setMetadata(llvm::LLVMContext::MD_invariant_load, llvm::MDNode::get(b_.getContext(), {}));
  return table;
}

Value* ByteVectors::shuffle(Value* table, Value* indexes) {
  const auto instruction =
      isa_ == Isa::Avx512 ? llvm::Intrinsic::x86_avx512_pshuf_b_512 : llvm::Intrinsic::x86_avx2_pshuf_b;
  return b_.CreateIntrinsic(type_, instruction, {table, indexes});
}

Value* ByteVectors::permute(std::span<const std::uint8_t> table, Value* bytes) {
  return b_.CreateIntrinsic(type_, llvm::Intrinsic::x86_avx512_vpermi2var_qi_512,
                            {constant(table.first(64)), bytes, constant(table.subspan(64))});
}

Value* ByteVectors::high_nibbles(Value* bytes) { return b_.CreateLShr(bytes, 4); }

Value* ByteVectors::is_in(Value* bytes, MaskedByte masked) {
  return b_.CreateICmpEQ(masked.mask == 0xFF ? bytes : b_.CreateAnd(bytes, masked.mask), splat(masked.value));
}

Value* ByteVectors::is_in(Value* bytes, const ByteSet& set) {
  if (const auto masked = as_masked_byte(set)) return is_in(bytes, *masked);
  if (const auto masked = as_masked_byte(~set)) return b_.CreateNot(is_in(bytes, *masked));
  if (isa_ != Isa::Baseline && std::min(count_ranges(set), count_ranges(~set)) > 1) {
    if (const auto members = by_low_nibble(set))
      return b_.CreateICmpEQ(shuffle(constant(*members), bytes), bytes);
    if (const auto others = by_low_nibble(~set))
      return b_.CreateICmpNE(shuffle(constant(*others), bytes), bytes);
  }
  const bool is_negated =
      count_ranges(~set) < count_ranges(set) || (set & ByteSet::high()) == ByteSet::high();
  const ByteSet tested = is_negated ? ~set : set;
  const bool compares = isa_ == Isa::Baseline || count_ranges(tested) <= kMaxRangesCompared;
  Value* const test = compares ? is_in_ranges(bytes, tested) : is_in_rows(bytes, tested);
  return is_negated ? b_.CreateNot(test) : test;
}

Value* ByteVectors::is_in_ranges(Value* bytes, const ByteSet& set) {
  Value* test = nullptr;
  set.for_each_range([&](unsigned first, unsigned last) {
    // x86 compares bytes only as signed, so the range is moved to start at the least of those.
    Value* const inside = first == last ? b_.CreateICmpEQ(bytes, splat(first))
                                        : b_.CreateICmpSLE(b_.CreateAdd(bytes, splat((0x80 - first) & 0xFF)),
                                                           splat((0x80 + last - first) & 0xFF));
    test = test != nullptr ? b_.CreateOr(test, inside) : inside;
  });
  return test != nullptr ? test : b_.CreateIsNotNull(splat(0));
}

Value* ByteVectors::is_in_rows(Value* bytes, const ByteSet& set) {
  const BitRows rows = bit_rows(set);
  Value* row = shuffle(constant(rows.ascii), bytes);
  if (!(set & ByteSet::high()).empty())
    row = b_.CreateOr(row, shuffle(constant(rows.high), b_.CreateXor(bytes, 0x80)));
  return b_.CreateIsNotNull(b_.CreateAnd(row, shuffle(constant(BitRows::kBits), high_nibbles(bytes))));
}

Value* ByteVectors::share_bucket(std::span<Value* const> inputs, const Probes& probes) {
  std::vector<Value*> terms;
  if (isa_ == Isa::Baseline || (probes.bucket_count() == 1 && probes.test != Probes::Test::LowNibble)) {
    std::vector<Value*> buckets;
    for (std::size_t bucket = 0; bucket < probes.bucket_count(); ++bucket) {
      terms.clear();
      for (std::size_t i = 0; i < inputs.size(); ++i) {
        const ByteSet& set = probes.probes[i].buckets[bucket];
        terms.push_back(probes.test == Probes::Test::Masked ? is_in(inputs[i], enclosing_mask(set))
                                                            : is_in(inputs[i], set));
      }
      buckets.push_back(b_.CreateAnd(terms));
    }
    return b_.CreateSExt(b_.CreateOr(buckets), type_);
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const BucketTable table = bucket_table(probes.probes[i].buckets);
    terms.push_back(shuffle(constant(table.by_low_nibble),
                            table.has_high_bytes ? b_.CreateAnd(inputs[i], 15) : inputs[i]));
    if (probes.test == Probes::Test::Exact)
      terms.push_back(shuffle(constant(table.by_high_nibble), high_nibbles(inputs[i])));
  }
  return b_.CreateAnd(terms);
}

Value* ByteVectors::look_up(Value* bytes, const BucketTable& table) {
  const std::span high(std::span(table.exact).subspan(128));
  // Most tables treat all high bytes alike, and then need no second lookup.
  const bool is_uniform = std::ranges::count(high, high.front()) == std::ssize(high);
  Value* const for_high = is_uniform ? splat(high.front()) : permute(high, bytes);
  return b_.CreateSelect(b_.CreateIsNeg(bytes), for_high, permute(table.exact, bytes));
}

}  // namespace rxjit::detail
