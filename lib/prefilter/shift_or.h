// One filter for literals of many lengths: shift-or over pairs of bytes, as in FDR (Wang et al., NSDI 2019).
//
// Literals share eight buckets. For each pair of bytes, a table says at which of a literal's first eight
// offsets it rules out each bucket. The entries of a text's pairs are shifted into line and ORed, and a
// bucket whose bit stays clear may have a literal there. With "warn" in a bucket, "wa" is allowed at offset
// 0, "ar" at 1, "rn" at 2, `n` and any byte at 3, and anything after that.
//
// Adding a literal only ever clears bits, so the filter passes every position where one starts.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "support/utf8.h"

namespace rxjit::detail {

struct ShiftOrFilter {
  static constexpr std::size_t kBuckets = 8;
  static constexpr std::size_t kOffsets = 8;
  // Six bits of the first byte and five of the second, so that the table fits the first-level cache.
  static constexpr std::size_t kFirstValues = 64;
  static constexpr std::size_t kEntries = kFirstValues * 32;

  /// For a pair whose first byte is the lower, or a vector of those. It ignores the bit of case.
  [[gnu::always_inline]] static void to_entries(auto& pairs) {
    pairs = (pairs & 0x1F) | ((pairs >> 1) & 0x20) | ((pairs >> 2) & 0x7C0);
  }

  /// An entry has a byte for each offset, the last lowest, and a word of zeros on each side. So a load from a
  /// little before it is a shift.
  std::vector<std::uint64_t> words = std::vector<std::uint64_t>((2 * kEntries) + 1);

  ShiftOrFilter() {
    for (std::size_t i = 1; i < words.size(); i += 2) words[i] = ~std::uint64_t{0};
  }

  void add(std::string_view literal, std::size_t bucket) {
    for (std::size_t offset = 0; offset < kOffsets; ++offset) {
      const std::uint64_t bit = std::uint64_t{1} << ((8 * (kOffsets - 1 - offset)) + bucket);
      // Past its end, a literal allows any byte.
      const std::size_t known = std::min<std::size_t>(literal.size() - std::min(offset, literal.size()), 2);
      if (known == 0 && (std::exchange(wildcards_, wildcards_ | bit) & bit) != 0) continue;
      std::size_t entry = 0;
      for (std::size_t i = 0; i < known; ++i) entry |= std::size_t{byte_at(literal, offset + i)} << (8 * i);
      to_entries(entry);
      for (; entry < kEntries; entry += std::array<std::size_t, 3>{1, kFirstValues, kEntries}[known])
        words[(2 * entry) + 1] &= ~bit;
    }
  }

 private:
  /// The bits that are clear in every entry.
  std::uint64_t wildcards_ = 0;
};

}  // namespace rxjit::detail
