// A set of byte values.
#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>

namespace rxjit::detail {

class ByteSet {
 public:
  constexpr ByteSet() = default;

  [[nodiscard]] static constexpr ByteSet of(unsigned byte) { return range(byte, byte); }
  [[nodiscard]] static constexpr ByteSet range(unsigned first, unsigned last) {
    ByteSet set;
    for (unsigned i = first / 64; first <= last && i <= last / 64; ++i)
      set.words_[i] = (i == first / 64 ? ~0ULL << (first % 64) : ~0ULL) &
                      (i == last / 64 ? ~0ULL >> (63 - (last % 64)) : ~0ULL);
    return set;
  }
  [[nodiscard]] static constexpr ByteSet ascii() { return ByteSet({~0ULL, ~0ULL, 0, 0}); }
  [[nodiscard]] static constexpr ByteSet high() { return ~ascii(); }

  constexpr void add(unsigned byte) { words_[byte / 64] |= 1ULL << (byte % 64); }

  [[nodiscard]] constexpr bool contains(unsigned byte) const {
    return ((words_[byte / 64] >> (byte % 64)) & 1) != 0;
  }
  /// A bit for each low nibble.
  [[nodiscard]] constexpr std::uint16_t with_high_nibble(unsigned nibble) const {
    return static_cast<std::uint16_t>(words_[nibble / 4] >> (16 * (nibble % 4)));
  }
  [[nodiscard]] constexpr bool empty() const { return (words_[0] | words_[1] | words_[2] | words_[3]) == 0; }
  [[nodiscard]] constexpr unsigned size() const {
    unsigned size = 0;
    for (const std::uint64_t word : words_) size += static_cast<unsigned>(std::popcount(word));
    return size;
  }
  /// The least member, or 256 if there is none.
  [[nodiscard]] constexpr unsigned front() const {
    for (unsigned i = 0; i < 4; ++i) {
      if (words_[i] != 0) return (i * 64) + static_cast<unsigned>(std::countr_zero(words_[i]));
    }
    return 256;
  }
  [[nodiscard]] constexpr std::uint64_t hash() const {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : words_) hash = std::rotl((hash ^ word) * 0x9E3779B97F4A7C15, 29);
    return hash;
  }

  /// Calls `visit(byte)` for each member, ascending.
  constexpr void for_each(auto visit) const {
    for (unsigned i = 0; i < 4; ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit((i * 64) + static_cast<unsigned>(std::countr_zero(word)));
      }
    }
  }
  /// Calls `visit(first, last)` for each maximal run of members, ascending.
  constexpr void for_each_range(auto visit) const {
    for (ByteSet rest = *this; !rest.empty();) {
      const unsigned first = rest.front();
      const unsigned last = (~rest - range(0, first)).front() - 1;
      visit(first, last);
      rest = rest - range(first, last);
    }
  }

  constexpr ByteSet operator~() const { return ByteSet({~words_[0], ~words_[1], ~words_[2], ~words_[3]}); }
  constexpr ByteSet& operator|=(const ByteSet& other) {
    for (unsigned i = 0; i < 4; ++i) words_[i] |= other.words_[i];
    return *this;
  }
  friend constexpr ByteSet operator|(ByteSet a, const ByteSet& b) { return a |= b; }
  friend constexpr ByteSet operator&(const ByteSet& a, const ByteSet& b) { return ~(~a | ~b); }
  friend constexpr ByteSet operator-(const ByteSet& a, const ByteSet& b) { return a & ~b; }
  friend constexpr auto operator<=>(const ByteSet&, const ByteSet&) = default;

 private:
  explicit constexpr ByteSet(std::array<std::uint64_t, 4> words) : words_(words) {}

  std::array<std::uint64_t, 4> words_{};
};

}  // namespace rxjit::detail
