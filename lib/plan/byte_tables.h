// Sets of bytes in the shapes that vector instructions test. The precompiled kernels and the JIT share them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "support/byte_set.h"

namespace rxjit::detail {

/// The bytes b for which `(b & mask) == value`: one byte, say, or a letter in either case.
struct MaskedByte {
  std::uint8_t mask = 0;
  std::uint8_t value = 0;
};

/// The least that holds all of `bytes`.
[[nodiscard]] inline MaskedByte enclosing_mask(const ByteSet& bytes) {
  unsigned varying = 0;
  bytes.for_each([&](unsigned byte) { varying |= byte ^ bytes.front(); });
  return {static_cast<std::uint8_t>(~varying), static_cast<std::uint8_t>(bytes.front() & ~varying)};
}

[[nodiscard]] inline std::optional<MaskedByte> as_masked_byte(const ByteSet& bytes) {
  const MaskedByte loose = enclosing_mask(bytes);
  return bytes.size() == 256U >> std::popcount(loose.mask) ? std::optional(loose) : std::nullopt;
}

/// For a 16-entry shuffle.
using NibbleTable = std::array<std::uint8_t, 16>;

/// Any set, exactly: entry n of a half has bit h for the byte whose nibbles are (h or h + 8, n).
struct BitRows {
  NibbleTable ascii{};
  NibbleTable high{};

  /// By a byte's high nibble, its bit in the row.
  static constexpr NibbleTable kBits{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};

  void add(unsigned byte) { (byte < 0x80 ? ascii : high)[byte % 16] |= kBits[byte / 16]; }
};

[[nodiscard]] inline BitRows bit_rows(const ByteSet& bytes) {
  BitRows rows;
  bytes.for_each([&](unsigned byte) { rows.add(byte); });
  return rows;
}

/// Up to eight sets at once: a lookup gives a byte with a bit for each set.
struct alignas(64) BucketTable {
  std::array<std::uint8_t, 256> exact{};
  /// By the low seven bits. It and the next may set bits that `exact` does not.
  std::array<std::uint8_t, 128> folded{};
  /// To be ANDed.
  NibbleTable by_low_nibble{};
  NibbleTable by_high_nibble{};
  bool has_high_bytes = false;
};

[[nodiscard]] inline BucketTable bucket_table(std::span<const ByteSet> sets) {
  BucketTable table;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const auto bit = static_cast<std::uint8_t>(1U << i);
    sets[i].for_each([&](unsigned byte) {
      table.exact[byte] |= bit;
      table.folded[byte % 128] |= bit;
      table.by_low_nibble[byte % 16] |= bit;
      table.by_high_nibble[byte / 16] |= bit;
      table.has_high_bytes |= byte >= 0x80;
    });
  }
  return table;
}

/// The identity matrix: GFNI's affine transform of it by a word transposes that word's 8 by 8 bits.
constexpr std::uint64_t kTransposeBits = 0x8040201008040201;
/// It takes its rows last to first, which this shuffle undoes.
constexpr NibbleTable kReversedWords{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8};

/// Any number of sets, eight to a table.
[[nodiscard]] inline std::vector<BucketTable> bucket_tables(std::span<const ByteSet> sets) {
  std::vector<BucketTable> tables;
  for (std::size_t first = 0; first < sets.size(); first += 8) {
    tables.push_back(bucket_table(sets.subspan(first, std::min<std::size_t>(8, sets.size() - first))));
  }
  return tables;
}

}  // namespace rxjit::detail
