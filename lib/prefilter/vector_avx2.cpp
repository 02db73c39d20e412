// The vector primitives in AVX2.
#include <immintrin.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "prefilter/vector_kernels.h"
#include "support/vector_target.h"

RXJIT_TARGET_BEGIN("avx2,bmi,bmi2,popcnt")

#include "prefilter/vector_loops.h"

namespace rxjit::detail::avx2 {
namespace {

struct Primitives {
  using Bytes = std::uint8_t __attribute__((vector_size(32)));
  using Words = std::uint64_t __attribute__((vector_size(32)));

  /// Zero where an index is above ASCII.
  static Bytes shuffle(const NibbleTable& table, Bytes indexes) {
    const __m128i half = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
    return Bytes(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(half), __m256i(indexes)));
  }
  static Bytes high_nibbles(Bytes bytes) { return Bytes(Words(bytes) >> 4) & 15; }

  static std::uint64_t high(Bytes bytes) {
    return static_cast<unsigned>(_mm256_movemask_epi8(__m256i(bytes)));
  }
  static std::uint64_t nonzero(Bytes bytes) { return high(Bytes(bytes == 0)) ^ 0xFFFFFFFF; }

  static BitRows prepare(const ByteTest& test) { return test.rows; }
  /// Zero for members.
  static Bytes outside(Bytes bytes, const BitRows& rows) {
    return shuffle(BitRows::kBits, high_nibbles(bytes)) &
           ~(shuffle(rows.ascii, bytes) | shuffle(rows.high, bytes ^ 0x80));
  }
  static std::uint64_t members(Bytes bytes, const BitRows& rows) {
    return high(Bytes(outside(bytes, rows) == 0));
  }

  static Bytes lookup_low(Bytes bytes, const BucketTable& table) {
    return shuffle(table.by_low_nibble, bytes & 15);
  }
  static Bytes lookup(Bytes bytes, const BucketTable& table) {
    return lookup_low(bytes, table) & shuffle(table.by_high_nibble, high_nibbles(bytes));
  }

  static std::uint64_t signs(Words words) {
    return static_cast<unsigned>(_mm256_movemask_pd(__m256d(words)));
  }
  static Words preceding(Words last, Words words) { return __builtin_shufflevector(last, words, 3, 4, 5, 6); }

  using Lanes = std::uint32_t __attribute__((vector_size(32)));

  static __m256i load(const char* at) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at)); }

  /// Appends the position of each bit, four at a time so that few rounds take a branch of their own.
  static std::uint16_t* list_bits(std::uint64_t bits, std::size_t base, std::uint16_t* list) {
    std::uint16_t* const end = list + __builtin_popcountll(bits);
    do {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i, bits &= bits - 1)
        *list++ = static_cast<std::uint16_t>(base + _tzcnt_u64(bits));
    } while (bits != 0);
    return end;
  }

  [[gnu::always_inline]] static std::uint64_t passing_shuffles(const KeyFilter& flags, const char* text) {
    Bytes key[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i)
      key[i] = Bytes(load(text + i)) & static_cast<std::uint8_t>(flags.key_mask >> (8 * i));
    Bytes last = key[0] + shuffle(ShuffleBloom::kScramble, key[2]);
    Bytes hash = key[1] + shuffle(ShuffleBloom::kScramble, key[3]);
    Bytes missing{};
#pragma GCC unroll 4
    for (const BitRows& set : flags.shuffles.sets) {
      hash += last;
      last = hash - last;
      missing |= outside(hash, set);
    }
    return high(Bytes(missing == 0));
  }

  static std::size_t filter_by_shuffles(const KeyFilter& __restrict flags, const char* text, std::size_t size,
                                        std::uint16_t* __restrict passed) {
    std::uint16_t* end = passed;
    for (std::size_t at = 0; at < size; at += kFilterRoundBytes) {
      __builtin_prefetch(text + at + kPrefetchBytes);
      end = list_bits(passing_shuffles(flags, text + at) | (passing_shuffles(flags, text + at + 32) << 32),
                      at, end);
    }
    return flags.keep_passing(text, {passed, end});
  }

  /// The words and bits of `KeyFilter` for eight positions, four bytes apart.
  struct Lookups {
    Lanes indexes;
    Lanes bits;
  };

  static Lookups lookups_at(const KeyFilter& flags, const char* text) {
    Lanes sum = Lanes(load(text)) & static_cast<std::uint32_t>(flags.key_mask);
    if (const auto mask = static_cast<std::uint32_t>(flags.key_mask >> 32)) {
      const Lanes high = (Lanes(load(text + 4)) & mask) * KeyFilter::kHighFactor;
      sum += (high << 13) | (high >> 19);
    }
    const Lanes hashes = (sum ^ (sum >> 15)) * KeyFilter::kLowFactor;
    const Lanes ones = Lanes{} + 1;
    return {hashes >> flags.word_shift, (ones << (hashes & 31)) | (ones << ((hashes >> 5) & 31))};
  }

  /// Broadcasts from memory and blends are faster than the instruction for this.
  template <int kFirst = 0, int kCount = 8>
  static __m256i gather(const std::uint32_t* words, const Lanes& indexes) {
    if constexpr (kCount == 1) {
      std::uint32_t index = 0;
      std::memcpy(&index, reinterpret_cast<const char*>(&indexes) + (4 * kFirst), sizeof index);
      return _mm256_set1_epi32(static_cast<int>(words[index]));
    } else {
      constexpr int kMiddle = kFirst + (kCount / 2);
      const __m256i low = gather<kFirst, kCount / 2>(words, indexes);
      const __m256i high = gather<kMiddle, kCount / 2>(words, indexes);
      return _mm256_blend_epi32(low, high, (0xFF << kMiddle) & 0xFF);
    }
  }

  /// It hashes all positions and then tests them, since scalar loads get at the indexes fastest in memory.
  template <std::size_t kStride>
  static std::size_t filter_by_words(const KeyFilter& __restrict flags, const char* text, std::size_t size,
                                     std::uint16_t* __restrict passed) {
    constexpr std::size_t kPhases = 4 / kStride;
    Lookups lookups[kMaxFilterBytes / 32][kPhases];
    for (std::size_t at = 0; at < size; at += 32) {
      __builtin_prefetch(text + at + kPrefetchBytes);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kPhases; ++i)
        lookups[at / 32][i] = lookups_at(flags, text + at + (i * kStride));
    }
    std::uint16_t* end = passed;
    for (std::size_t at = 0; at < size; at += kFilterRoundBytes) {
      std::uint64_t found = 0;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < 2 * kPhases; ++i) {
        const auto& [indexes, bits] = lookups[(at / 32) + (i / kPhases)][i % kPhases];
        const std::uint64_t lanes = high(Bytes((bits & ~Lanes(gather(flags.words.data(), indexes))) == 0));
        found |= (lanes & (0x11111111U << (i % kPhases * kStride))) << (32 * (i / kPhases));
      }
      end = list_bits(found, at, end);
    }
    return static_cast<std::size_t>(end - passed);
  }

  static std::size_t filter_keys(const KeyFilter& flags, const char* text, std::size_t size,
                                 std::uint16_t* passed) {
    if (flags.uses_shuffles) return filter_by_shuffles(flags, text, size, passed);
    if (flags.stride == 1) return filter_by_words<1>(flags, text, size, passed);
    return (flags.stride == 2 ? filter_by_words<2> : filter_by_words<4>)(flags, text, size, passed);
  }
};

}  // namespace

const VectorKernels kKernels = VectorLoops<Primitives>::kKernels;

}  // namespace rxjit::detail::avx2

RXJIT_TARGET_END
