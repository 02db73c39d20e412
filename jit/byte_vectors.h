// Tests on vectors of bytes, in portable vector IR. Only table lookups, which that cannot say, name
// instructions.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "function_builder.h"
#include "plan/byte_tables.h"
#include "plan/kernels.h"
#include "support/byte_set.h"

namespace rxjit::detail {

/// A *test* is a vector of i1, and a *mask* is an i64 with a bit for each byte.
class ByteVectors {
 public:
  ByteVectors(FunctionBuilder& builder, Isa isa);

  /// In bytes.
  [[nodiscard]] unsigned width() const { return width_; }
  [[nodiscard]] bool has_masked_loads() const { return isa_ == Isa::Avx512; }
  [[nodiscard]] llvm::VectorType* type() const { return type_; }

  [[nodiscard]] llvm::Value* load(llvm::Value* pointer);
  /// Reads only the bytes in `mask`, and zeroes the others. Requires `has_masked_loads()`.
  [[nodiscard]] llvm::Value* load(llvm::Value* pointer, llvm::Value* mask);
  /// The mask of the first `count` bytes, or of all. `count` is not negative.
  [[nodiscard]] llvm::Value* first(llvm::Value* count);
  [[nodiscard]] llvm::Value* mask(llvm::Value* test);
  /// How many bytes come before the first in `mask`, and after the last. It is not zero.
  [[nodiscard]] llvm::Value* count_before(llvm::Value* mask);
  [[nodiscard]] llvm::Value* count_after(llvm::Value* mask);

  [[nodiscard]] llvm::Value* is_in(llvm::Value* bytes, const ByteSet& set);
  /// Whether some bucket holds each of `inputs`, the first in the first of `sets`, and so on. It may pass
  /// more. `is_long` if it is in a loop that runs many rounds.
  [[nodiscard]] llvm::Value* share_bucket(std::span<llvm::Value* const> inputs,
                                          std::span<const std::vector<ByteSet>> sets, bool is_long);
  /// For each byte, a bit for each set of `table` that holds it. Requires AVX-512.
  [[nodiscard]] llvm::Value* look_up(llvm::Value* bytes, const BucketTable& table);

  /// Moves the pointer `at` past bytes of `set`. It may stop early, near `limit`, and may read from `origin`,
  /// where the text starts.
  void skip_while(FunctionBuilder::Variable at, llvm::Value* origin, llvm::Value* limit, const ByteSet& set,
                  Direction direction);

  /// `pattern`, repeated to fill a vector.
  [[nodiscard]] llvm::Value* constant(std::span<const std::uint8_t> pattern);
  /// Each byte replaced by an entry of `table`, or by zero if it is above ASCII. Requires AVX2.
  [[nodiscard]] llvm::Value* shuffle(llvm::Value* table, llvm::Value* indexes);

  /// Until it is given null, tables are loaded at the end of `block`, which comes before a loop that uses
  /// them.
  void load_tables_in(llvm::BasicBlock* block) { table_block_ = block; }

 private:
  llvm::Value* splat(unsigned byte);
  llvm::Value* high_nibbles(llvm::Value* bytes);
  llvm::Value* permute(std::span<const std::uint8_t> table, llvm::Value* bytes);
  llvm::Value* is_in_ranges(llvm::Value* bytes, const ByteSet& set);
  llvm::Value* is_in_rows(llvm::Value* bytes, const ByteSet& set);

  FunctionBuilder& b_;
  Isa isa_;
  unsigned width_;
  llvm::VectorType* type_;
  std::map<std::vector<std::uint8_t>, llvm::Value*> tables_;
  llvm::BasicBlock* table_block_ = nullptr;
};

}  // namespace rxjit::detail
