// The vector primitives in AVX-512.
#include <immintrin.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "prefilter/vector_kernels.h"
#include "support/vector_target.h"

RXJIT_TARGET_BEGIN(
    "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,bmi,bmi2,popcnt")

#include "prefilter/vector_loops.h"

namespace rxjit::detail::avx512 {
namespace {

struct Primitives {
  using Bytes = std::uint8_t __attribute__((vector_size(64)));
  using Words = std::uint64_t __attribute__((vector_size(64)));

  static Bytes load_first(const char* at, std::ptrdiff_t size) {
    const auto count = static_cast<unsigned>(std::max<std::ptrdiff_t>(size, 0));
    return Bytes(_mm512_maskz_loadu_epi8(_bzhi_u64(~0ULL, count), at));
  }

  /// Zero where an index is above ASCII.
  static Bytes shuffle(const NibbleTable& table, Bytes indexes) {
    const __m128i quarter = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
    return Bytes(_mm512_shuffle_epi8(_mm512_maskz_broadcast_i32x4(0xFFFF, quarter), __m512i(indexes)));
  }
  /// Looks up the low seven bits of the `chosen` bytes, and zeroes the others.
  static __m512i permute(const std::uint8_t* table, __m512i bytes, std::uint64_t chosen = ~0ULL) {
    return _mm512_maskz_permutex2var_epi8(chosen, _mm512_load_si512(table), bytes,
                                          _mm512_load_si512(table + 64));
  }

  static std::uint64_t high(Bytes bytes) { return _mm512_movepi8_mask(__m512i(bytes)); }
  static std::uint64_t nonzero(Bytes bytes) { return _mm512_test_epi8_mask(__m512i(bytes), __m512i(bytes)); }

  static BitRows prepare(const ByteTest& test) { return test.rows; }
  static std::uint64_t members(Bytes bytes, const BitRows& rows) {
    const Bytes bit = shuffle(BitRows::kBits, Bytes(Words(bytes) >> 4) & 15);
    return nonzero((shuffle(rows.ascii, bytes) | shuffle(rows.high, bytes ^ 0x80)) & bit);
  }

  static Bytes lookup(Bytes bytes, const BucketTable& table) {
    return Bytes(permute(table.folded.data(), __m512i(bytes)));
  }

  static std::uint64_t signs(Words words) { return _mm512_movepi64_mask(__m512i(words)); }
  static Words preceding(Words last, Words words) {
    return __builtin_shufflevector(last, words, 7, 8, 9, 10, 11, 12, 13, 14);
  }

  using Lanes = std::uint32_t __attribute__((vector_size(64)));

  /// In the lowest place.
  static Lanes bit(Lanes words, Lanes number) {
    return Lanes(_mm512_maskz_rorv_epi32(0xFFFF, __m512i(words), __m512i(number)));
  }

  static Bytes multiply(Bytes bytes, std::uint64_t matrix) {
    return Bytes(_mm512_gf2p8affine_epi64_epi8(__m512i(bytes), __m512i(Words{} + matrix), 0));
  }

  /// The positions from `text` that pass, by keys of up to `kKeyBytes`.
  template <std::size_t kKeyBytes>
  [[gnu::always_inline]] static std::uint64_t passing(const KeyFilter& flags, const char* text) {
    Bytes hash[2]{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kKeyBytes; ++i) {
      const std::uint64_t matrix = (flags.key_mask >> (8 * i)) != 0 ? GfniBloom::kMatrices[i] : 0;
      hash[i % 2] ^= multiply(Bytes(_mm512_loadu_si512(text + i)), matrix);
    }
    Bytes missing{};
#pragma GCC unroll 4
    for (const auto& table : flags.gfni.tables) {
      const Bytes mixed = multiply(hash[1], GfniBloom::kStirMatrix);
      hash[1] = hash[0];
      hash[0] += mixed;
      const auto bit =
          Bytes(_mm512_maskz_permutexvar_epi8(~0ULL, __m512i(hash[1]), __m512i(Words{} + kTransposeBits)));
      missing |= bit & ~Bytes(permute(table.data(), __m512i(hash[0])));
    }
    return ~nonzero(missing);
  }

  template <std::size_t kKeyBytes>
  static std::size_t filter_by_gfni(const KeyFilter& __restrict flags, const char* text, std::size_t size,
                                    std::uint16_t* __restrict passed) {
    using Positions = std::uint16_t __attribute__((vector_size(64)));
    Positions positions{};
    for (std::uint16_t i = 0; i < 32; ++i) positions[i] = i;
    std::size_t count = 0;
    for (std::size_t at = 0; at < size; at += kFilterRoundBytes) {
      __builtin_prefetch(text + at + kPrefetchBytes);
      const std::uint64_t found = passing<kKeyBytes>(flags, text + at);
#pragma GCC unroll 2
      for (const auto half : {static_cast<__mmask32>(found), static_cast<__mmask32>(found >> 32)}) {
        _mm512_storeu_si512(passed + count, _mm512_maskz_compress_epi16(half, __m512i(positions)));
        count += static_cast<std::size_t>(__builtin_popcount(half));
        positions += 32;
      }
    }
    return flags.keep_passing(text, {passed, count});
  }

  static std::size_t filter_keys(const KeyFilter& __restrict flags, const char* text, std::size_t size,
                                 std::uint16_t* __restrict passed) {
    using Positions = std::uint16_t __attribute__((vector_size(32)));
    constexpr std::size_t kLanes = 16;
    const auto low_mask = static_cast<std::uint32_t>(flags.key_mask);
    const auto high_mask = static_cast<std::uint32_t>(flags.key_mask >> 32);
    if (flags.uses_gfni)
      return (high_mask != 0 ? filter_by_gfni<8> : filter_by_gfni<4>)(flags, text, size, passed);

    const auto stride = static_cast<std::uint16_t>(flags.stride);
    const Positions lanes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Positions positions = lanes * stride;
    const auto spread = __m512i((__builtin_convertvector(positions, Lanes) * 0x01010101) + 0x03020100);

    std::size_t count = 0;
#pragma GCC unroll 2
    for (const char* const end = text + size; text != end; text += kLanes * stride) {
      __builtin_prefetch(text + kPrefetchBytes);
      Lanes sum = Lanes(_mm512_maskz_permutexvar_epi8(~0ULL, spread, _mm512_loadu_si512(text))) & low_mask;
      if (high_mask != 0) {
        const Lanes high =
            (Lanes(_mm512_maskz_permutexvar_epi8(~0ULL, spread, _mm512_loadu_si512(text + 4))) & high_mask) *
            KeyFilter::kHighFactor;
        sum += (high << 13) | (high >> 19);
      }
      const Lanes hashes = (sum ^ (sum >> 15)) * KeyFilter::kLowFactor;
      const auto words = Lanes(_mm512_mask_i32gather_epi32(
          __m512i{}, 0xFFFF, __m512i(hashes >> flags.word_shift), flags.words.data(), 4));
      const __mmask16 found =
          _mm512_test_epi32_mask(__m512i(bit(words, hashes) & bit(words, hashes >> 5)), __m512i(Lanes{} + 1));
      _mm256_storeu_epi16(passed + count, _mm256_maskz_compress_epi16(found, __m256i(positions)));
      count += static_cast<std::size_t>(__builtin_popcount(found));
      positions += static_cast<std::uint16_t>(kLanes * stride);
    }
    return count;
  }

  /// Byte j of each word gets bit j of the lookups of that word's eight bytes.
  static Bytes classify_words(const char* at, const BucketTable& table) {
    const __m512i order = _mm512_maskz_broadcast_i32x4(0xFFFF, std::bit_cast<__m128i>(kReversedWords));
    const __m512i bytes = _mm512_shuffle_epi8(_mm512_loadu_si512(at), order);
    const std::uint64_t is_high = high(Bytes(bytes));
    __m512i bits = permute(table.exact.data(), bytes, ~is_high);
    if (table.has_high_bytes) bits |= permute(table.exact.data() + 128, bytes, is_high);
    return Bytes(_mm512_gf2p8affine_epi64_epi8(__m512i(Words{} + kTransposeBits), bits, 0));
  }

  /// Eight classes at the price of about three: one lookup gives a byte a bit for each, and two
  /// transpositions, of the bits in each word and then of the bytes in the block, sort those bits into
  /// streams.
  static void classify(const StreamTables& tables, const char* text, std::size_t blocks,
                       StreamChunk* streams) {
    Bytes evens{};
    for (std::size_t i = 0; i < sizeof evens; ++i) evens[i] = static_cast<std::uint8_t>(2 * i);
    for (std::size_t block = 0; block < blocks; ++block, text += kBlockBytes) {
      for (std::size_t line = 0; line < kBlockWords; ++line)
        __builtin_prefetch(text + kPrefetchBytes + (64 * line));
      for (std::size_t first = 0; first < tables.classes.size(); first += 8) {
        Bytes rows[8];
#pragma GCC unroll 8
        for (std::size_t i = 0; i < 8; ++i)
          rows[i] = classify_words(text + (64 * i), tables.octets[first / 8]);
#pragma GCC unroll 3
        for (int round = 0; round < 3; ++round) {
          Bytes sorted[8];
#pragma GCC unroll 8
          for (std::size_t i = 0; i < 8; ++i) {
            const Bytes indexes = i < 4 ? evens : evens + 1;
            sorted[i] = Bytes(_mm512_permutex2var_epi8(__m512i(rows[2 * i % 8]), __m512i(indexes),
                                                       __m512i(rows[(2 * i % 8) + 1])));
          }
          std::memcpy(&rows, &sorted, sizeof rows);
        }
#pragma GCC unroll 8
        for (std::size_t i = 0; i < 8; ++i) {
          if (first + i < tables.classes.size())
            _mm512_store_si512(&streams[first + i].words[block * kBlockWords], __m512i(rows[i]));
        }
      }
    }
  }
};

}  // namespace

const VectorKernels kKernels = VectorLoops<Primitives>::kKernels;

}  // namespace rxjit::detail::avx512

RXJIT_TARGET_END
