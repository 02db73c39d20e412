// Bloom filters over the first few bytes at a position, in the shapes that scalar and vector code test.
//
// A key is up to eight bytes of a literal. Adding it sets the bits that its hash picks, and a position passes
// if all of its own bits are set. With the keys "erro" and "warn", "an error" passes at offset 3, and seldom
// anywhere else, so the literals are compared only there.
//
// Bits are only ever set, and a key and a position are masked and hashed alike. So a filter may pass a
// position that has no key, but never fails one that has.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "plan/byte_tables.h"

namespace rxjit::detail {

/// A filter that fits in vector registers, and is tested at 64 positions at once. Its hash is two bytes, one
/// from a key's even bytes and one from its odd ones, each a sum of products by GFNI's bit matrices.
struct GfniBloom {
  /// Up to this many keys, it passes at most about three positions in a hundred.
  static constexpr std::size_t kMaxKeys = 512;
  static constexpr std::size_t kTables = 4;

  /// For each byte of a key. Each has full rank on the bits that are left without that of case.
  static constexpr std::array<std::uint64_t, 8> kMatrices = [] {
    std::array<std::uint64_t, 8> matrices{};
    unsigned factor = 1;
    const auto doubled = [](unsigned value) { return (value << 1) ^ (value >= 0x80 ? 0x11D : 0); };
    for (std::uint64_t& matrix : matrices) {
      // Multiplication by a constant of GF(256).
      for (int i = 0; i < 29; ++i) factor = doubled(factor);
      for (unsigned bit = 0, column = factor; bit < 8; ++bit, column = doubled(column)) {
        for (unsigned row = 0; row < 8 && bit != 5; ++row)
          matrix |= std::uint64_t{(column >> row) & 1} << ((8 * (7 - row)) + bit);
      }
    }
    return matrices;
  }();

  /// Before each table, a Feistel round stirs the hash with this. Its first byte then picks a byte, and its
  /// second a bit.
  static constexpr std::uint64_t kStirMatrix = 0xB56ADCA8D060C080;

  alignas(64) std::array<std::array<std::uint8_t, 128>, kTables> tables{};

  void add(std::uint64_t key) {
    std::array<std::uint8_t, 2> hash{};
    for (std::size_t i = 0; i < kMatrices.size(); ++i)
      hash[i % 2] ^= product(static_cast<std::uint8_t>(key >> (8 * i)), kMatrices[i]);
    for (auto& table : tables) {
      hash = {static_cast<std::uint8_t>(hash[0] + product(hash[1], kStirMatrix)), hash[0]};
      table[hash[0] % 128] |= static_cast<std::uint8_t>(1U << (hash[1] % 8));
    }
  }

 private:
  static std::uint8_t product(std::uint8_t byte, std::uint64_t matrix) {
    unsigned result = 0;
    for (unsigned row = 0; row < 8; ++row)
      result |= static_cast<unsigned>(std::popcount((matrix >> (8 * (7 - row))) & byte) & 1) << row;
    return static_cast<std::uint8_t>(result);
  }
};

/// Such a filter for byte shuffles alone, over a key's first four bytes. Its two hash bytes go on as
/// Fibonacci's numbers do, and each term must be in a set.
struct ShuffleBloom {
  /// Up to this many keys, it passes at most about five positions in a hundred.
  static constexpr std::size_t kMaxKeys = 160;
  static constexpr NibbleTable kScramble{0x00, 0x6B, 0xD2, 0x39, 0xA7, 0x14, 0x8E, 0xF5,
                                         0x58, 0xC3, 0x2D, 0x9A, 0x76, 0xE1, 0x4F, 0xBC};

  std::array<BitRows, 4> sets{};

  void add(std::uint64_t key) {
    const auto byte = [&](unsigned i) { return static_cast<std::uint8_t>(key >> (8 * i)); };
    const auto scrambled = [&](unsigned i) { return byte(i) < 0x80 ? kScramble[byte(i) % 16] : 0U; };
    std::array<unsigned, 2> hash{byte(0) + scrambled(2), byte(1) + scrambled(3)};
    for (BitRows& set : sets) {
      hash = {hash[1], hash[0] + hash[1]};
      set.add(hash[1] % 256);
    }
  }
};

struct KeyFilter {
  static constexpr std::uint32_t kLowFactor = 0x9E3779B1;
  static constexpr std::uint32_t kHighFactor = 0x85EBCA77;

  /// If one of these is used, it comes before `words`, and the stride is 1.
  GfniBloom gfni;
  ShuffleBloom shuffles;
  std::vector<std::uint32_t> words;
  std::uint64_t key_mask = 0;
  std::size_t stride = 1;
  unsigned word_shift = 0;
  bool uses_gfni = false;
  bool uses_shuffles = false;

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
    if (uses_gfni) gfni.add(bytes & key_mask);
    if (uses_shuffles) shuffles.add(bytes & key_mask);
  }
  [[nodiscard]] bool passes(std::uint64_t bytes) const {
    const std::uint32_t value = hash(bytes);
    return (~words[value >> word_shift] & bits_of(value)) == 0;
  }
  /// Moves those of the `positions` in `text` that pass to the front, and returns how many.
  std::size_t keep_passing(const char* text, std::span<std::uint16_t> positions) const {
    std::size_t kept = 0;
    for (const std::uint16_t position : positions) {
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, text + position, sizeof bytes);
      positions[kept] = position;
      kept += passes(bytes) ? 1U : 0U;
    }
    return kept;
  }
};

/// The bytes that `filter_keys` takes at a time and at most, and how far it may read past them. What it finds
/// stays in the first-level cache.
constexpr std::size_t kFilterRoundBytes = 64;
constexpr std::size_t kMaxFilterBytes = 2048;
constexpr std::size_t kFilterOverreadBytes = 56;

}  // namespace rxjit::detail
