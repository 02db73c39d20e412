#include "byte_vectors.h"

#include <algorithm>
#include <vector>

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

}  // namespace

ByteVectors::ByteVectors(FunctionBuilder& builder, Isa isa)
    : b_(builder),
      isa_(isa),
      width_(16U << static_cast<unsigned>(isa)),
      type_(llvm::FixedVectorType::get(builder.getInt8Ty(), width_)) {}

Value* ByteVectors::load(Value* pointer) { return b_.load(type_, pointer); }

Value* ByteVectors::load(Value* pointer, Value* mask) {
  Value* const test = b_.CreateBitCast(mask, llvm::FixedVectorType::get(b_.getInt1Ty(), width_));
  return b_.CreateMaskedLoad(type_, pointer, llvm::Align(1), test, splat(0));
}

Value* ByteVectors::first(Value* count) {
  Value* const clamped = b_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, count, b_.getInt64(width_));
  return b_.CreateIntrinsic(b_.getInt64Ty(), llvm::Intrinsic::x86_bmi_bzhi_64, {b_.getInt64(~0ULL), clamped});
}

Value* ByteVectors::mask(Value* test) {
  return b_.CreateZExt(b_.CreateBitCast(test, b_.getIntNTy(width_)), b_.getInt64Ty());
}

Value* ByteVectors::count_before(Value* mask) {
  return b_.CreateBinaryIntrinsic(llvm::Intrinsic::cttz, mask, b_.getTrue());
}

Value* ByteVectors::count_after(Value* mask) {
  return b_.CreateBinaryIntrinsic(llvm::Intrinsic::ctlz, b_.CreateShl(mask, 64 - width_), b_.getTrue());
}

void ByteVectors::skip_while(FunctionBuilder::Variable at, Value* origin, Value* limit, const ByteSet& set,
                             Direction direction) {
  const bool is_forward = direction == Direction::Forward;
  llvm::BasicBlock* const again = b_.block("skip");
  llvm::BasicBlock* const found = b_.block("skip_ends");
  llvm::BasicBlock* const done = b_.block("skipped");
  Value* const width = b_.getInt64(width_);
  b_.fall_into(again);
  Value* const from = b_.get(at);
  const auto ahead = [&](Value* bytes) { return b_.offset(from, is_forward ? bytes : b_.CreateNeg(bytes)); };
  Value* const room = is_forward ? b_.distance(from, limit) : b_.distance(limit, from);

  Value* exits = nullptr;
  if (is_forward && has_masked_loads()) {
    Value* const inside = first(room);
    exits = b_.CreateNot(b_.CreateAnd(mask(is_in(load(from, inside), set)), inside));
  } else if (is_forward) {
    // The last round starts early, and the limit is an exit.
    b_.leave_if(b_.CreateICmpULT(b_.distance(origin, limit), width), done);
    Value* const early = b_.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, width, room);
    Value* const members = mask(is_in(load(ahead(b_.CreateNeg(early))), set));
    exits = b_.CreateXor(b_.CreateLShr(members, early), (std::uint64_t{1} << width_) - 1);
  } else {
    b_.leave_if(b_.CreateICmpULT(room, width), done);
    exits = mask(is_in(load(ahead(width)), ~set));
  }
  b_.leave_if(b_.CreateIsNotNull(exits), found);
  b_.set(at, ahead(width));
  b_.CreateBr(again);

  b_.SetInsertPoint(found);
  b_.set(at, ahead(is_forward ? count_before(exits) : count_after(exits)));
  b_.fall_into(done);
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

Value* ByteVectors::is_in(Value* bytes, const ByteSet& set) {
  if (const auto masked = as_masked_byte(set)) {
    return b_.CreateICmpEQ(masked->mask == 0xFF ? bytes : b_.CreateAnd(bytes, masked->mask),
                           splat(masked->value));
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
    Value* const inside = first == last
                              ? b_.CreateICmpEQ(bytes, splat(first))
                              : b_.CreateICmpULE(b_.CreateSub(bytes, splat(first)), splat(last - first));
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

Value* ByteVectors::share_bucket(std::span<Value* const> inputs, std::span<const std::vector<ByteSet>> sets,
                                 bool is_long) {
  std::vector<Value*> terms;
  // With byte permutes, a lookup is cheaper than comparing with two ranges, once its table is loaded.
  const auto is_simple = [&](const std::vector<ByteSet>& buckets) {
    return buckets.size() == 1 && (isa_ != Isa::Avx512 || !is_long || as_masked_byte(buckets.front()) ||
                                   count_ranges(buckets.front()) == 1);
  };
  if (std::ranges::all_of(sets, is_simple) || isa_ == Isa::Baseline) {
    std::vector<Value*> buckets;
    for (std::size_t bucket = 0; bucket < sets.front().size(); ++bucket) {
      terms.clear();
      for (std::size_t i = 0; i < inputs.size(); ++i) terms.push_back(is_in(inputs[i], sets[i][bucket]));
      buckets.push_back(b_.CreateAnd(terms));
    }
    return b_.CreateOr(buckets);
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const BucketTable table = bucket_table(sets[i]);
    if (isa_ == Isa::Avx512) {
      terms.push_back(permute(table.folded, inputs[i]));
    } else if (as_masked_byte(sets[i].front()) &&
               std::ranges::count(sets[i], sets[i].front()) == std::ssize(sets[i])) {
      terms.push_back(b_.CreateSExt(is_in(inputs[i], sets[i].front()), type_));
    } else {
      terms.push_back(shuffle(constant(table.by_low_nibble),
                              table.has_high_bytes ? b_.CreateAnd(inputs[i], 15) : inputs[i]));
      terms.push_back(shuffle(constant(table.by_high_nibble), high_nibbles(inputs[i])));
    }
  }
  return b_.CreateIsNotNull(b_.CreateAnd(terms));
}

Value* ByteVectors::look_up(Value* bytes, const BucketTable& table) {
  const std::span high(std::span(table.exact).subspan(128));
  // A doubt about every high byte is common, and needs no second lookup.
  const bool is_uniform = std::ranges::count(high, high.front()) == std::ssize(high);
  Value* const for_high = is_uniform ? splat(high.front()) : permute(high, bytes);
  return b_.CreateSelect(b_.CreateIsNeg(bytes), for_high, permute(table.exact, bytes));
}

}  // namespace rxjit::detail
