// A set of characters: a bitmap for ASCII and sorted ranges for the rest.
//
// The ranges are shared between copies, so `\w`, with its hundreds, costs no more to pass around than `a`.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <unordered_set>
#include <vector>

#include "support/byte_set.h"

namespace rxjit::detail {

struct CharRange {
  char32_t first;
  char32_t last;

  friend auto operator<=>(const CharRange&, const CharRange&) = default;
};

class CharSet {
 public:
  CharSet() = default;
  /// The ranges may overlap, and come in any order.
  explicit CharSet(std::span<const CharRange> ranges);

  [[nodiscard]] static CharSet of(char32_t code) { return range(code, code); }
  [[nodiscard]] static CharSet range(char32_t first, char32_t last);
  /// High bytes become stray bytes.
  [[nodiscard]] static CharSet of_bytes(const ByteSet& bytes);
  /// Every character that UTF-8 can encode.
  [[nodiscard]] static const CharSet& scalars();
  [[nodiscard]] static const CharSet& strays();

  [[nodiscard]] bool contains(char32_t code) const {
    return code < 0x80 ? ascii_.contains(code) : ranges_contain(code);
  }
  [[nodiscard]] bool empty() const { return ascii_.empty() && is_ascii(); }
  [[nodiscard]] bool is_ascii() const { return non_ascii_ == nullptr; }

  [[nodiscard]] const ByteSet& ascii() const { return ascii_; }
  /// Sorted, with gaps between them.
  [[nodiscard]] std::span<const CharRange> non_ascii() const {
    return is_ascii() ? std::span<const CharRange>() : *non_ascii_;
  }
  [[nodiscard]] CharSet without_ascii() const {
    CharSet rest = *this;
    rest.ascii_ = {};
    return rest;
  }
  /// All members, sorted.
  [[nodiscard]] std::vector<CharRange> ranges() const;
  /// The members that are one byte long: ASCII and stray bytes.
  [[nodiscard]] ByteSet single_bytes() const;

  friend CharSet operator|(const CharSet& a, const CharSet& b);
  friend CharSet operator&(const CharSet& a, const CharSet& b);
  friend CharSet operator-(const CharSet& a, const CharSet& b);
  friend bool operator==(const CharSet& a, const CharSet& b);

  struct Hash {
    std::size_t operator()(const CharSet& set) const noexcept;
  };

 private:
  CharSet(const ByteSet& ascii, std::vector<CharRange> non_ascii);
  [[nodiscard]] bool ranges_contain(char32_t code) const;

  ByteSet ascii_;
  std::shared_ptr<const std::vector<CharRange>> non_ascii_;  // Null rather than empty.
};

/// Gives sets that are equal outside ASCII one copy of their ranges, so that `\pL` costs its 5 KB once in a
/// pattern.
class CharSetPool {
 public:
  [[nodiscard]] CharSet share(const CharSet& chars);
  /// In all the copies that it holds.
  [[nodiscard]] std::size_t range_count() const { return range_count_; }

 private:
  std::unordered_set<CharSet, CharSet::Hash> sets_;
  std::size_t range_count_ = 0;
};

/// The union of many sets. They are joined as in a binary counter, so n members take n log n.
class CharUnion {
 public:
  void add(CharSet chars);
  [[nodiscard]] CharSet sum() const;

 private:
  std::vector<CharSet> sums_;
  std::size_t count_ = 0;
};

}  // namespace rxjit::detail
