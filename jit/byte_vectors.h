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
  /// A search's loops stop and start too often to gain from wider vectors, and narrower ones go in pairs.
  static constexpr unsigned kSearchWidth = 32;

  /// `width` is in bytes, and by default the widest that `isa` has.
  ByteVectors(FunctionBuilder& builder, Isa isa, unsigned width = 0);

  /// In bytes.
  [[nodiscard]] unsigned width() const { return width_; }
  [[nodiscard]] llvm::VectorType* type() const { return type_; }

  [[nodiscard]] llvm::Value* load(llvm::Value* pointer);
  /// Reads only `count` bytes, a power of two from four on. The others are zero.
  [[nodiscard]] llvm::Value* load_first(llvm::Value* pointer, unsigned count);
  [[nodiscard]] llvm::Value* mask(llvm::Value* test);

  [[nodiscard]] llvm::Value* is_in(llvm::Value* bytes, const ByteSet& set);
  /// Bytes that are not zero where some bucket holds each of `inputs`, the first at the first probe, and so
  /// on. It may pass more.
  [[nodiscard]] llvm::Value* share_bucket(std::span<llvm::Value* const> inputs, const Probes& probes);
  /// For each byte, a bit for each set of `table` that holds it. Requires AVX-512.
  [[nodiscard]] llvm::Value* look_up(llvm::Value* bytes, const BucketTable& table);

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
  llvm::Value* is_in(llvm::Value* bytes, MaskedByte masked);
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
