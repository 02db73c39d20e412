// A Bloom filter over the first few bytes at a position, in the shapes that scalar and vector code test.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace rxjit::detail {

struct KeyFlags {
  static constexpr std::uint32_t kLowFactor = 0x9E3779B1;
  static constexpr std::uint32_t kHighFactor = 0x85EBCA77;
  /// Up to this many keys, `pocket` passes about one position in a hundred.
  static constexpr std::size_t kMaxPocketKeys = 256;
  /// Where in the hash each of its tables takes a bit's number, with a word's number above it.
  static constexpr std::array<unsigned, 3> kPocketShifts{22, 12, 2};

  /// Three tables that each fit two vector registers.
  alignas(64) std::array<std::array<std::uint32_t, 32>, 3> pocket{};
  std::vector<std::uint32_t> words;
  std::uint64_t key_mask = 0;
  std::size_t stride = 1;
  unsigned word_shift = 0;
  bool uses_pocket = false;

  /// `bytes` has the first lowest.
  [[nodiscard]] std::uint32_t hash(std::uint64_t bytes) const {
    const std::uint64_t key = bytes & key_mask;
    const std::uint32_t sum =
        static_cast<std::uint32_t>(key) + std::rotl(static_cast<std::uint32_t>(key >> 32) * kHighFactor, 13);
    return (sum ^ (sum >> 15)) * kLowFactor;
  }
  /// Two bits in one word, which is one load.
  [[nodiscard]] static std::uint32_t bits_of(std::uint32_t hash) {
    return (1U << (hash % 32)) | (1U << ((hash >> 5) % 32));
  }

  void add(std::uint64_t bytes) {
    const std::uint32_t value = hash(bytes);
    words[value >> word_shift] |= bits_of(value);
    for (std::size_t i = 0; i < pocket.size(); ++i)
      pocket[i][(value >> (kPocketShifts[i] + 5)) % 32] |= 1U << ((value >> kPocketShifts[i]) % 32);
  }
  [[nodiscard]] bool passes(std::uint64_t bytes) const {
    const std::uint32_t value = hash(bytes);
    return (~words[value >> word_shift] & bits_of(value)) == 0;
  }
};

/// The positions that a sift takes at a time, and the bytes that it may read from the first of those.
constexpr std::size_t kSiftLanes = 16;
constexpr std::size_t kSiftReadBytes = 72;

}  // namespace rxjit::detail
