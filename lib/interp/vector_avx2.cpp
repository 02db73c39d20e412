// The vector primitives in AVX2.
#include <immintrin.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "interp/vector_kernels.h"
#include "interp/vector_target.h"

RXJIT_TARGET_BEGIN("avx2,bmi,bmi2,popcnt")

#include "interp/vector_loops.h"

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
  static std::uint64_t members(Bytes bytes, const BitRows& rows) {
    const Bytes bit = shuffle(BitRows::kBits, high_nibbles(bytes));
    return high(Bytes(((shuffle(rows.ascii, bytes) | shuffle(rows.high, bytes ^ 0x80)) & bit) == bit));
  }

  static Bytes lookup(Bytes bytes, const BucketTable& table) {
    return shuffle(table.by_low_nibble, bytes & 15) & shuffle(table.by_high_nibble, high_nibbles(bytes));
  }

  static std::uint64_t signs(Words words) {
    return static_cast<unsigned>(_mm256_movemask_pd(__m256d(words)));
  }
  static Words preceding(Words last, Words words) { return __builtin_shufflevector(last, words, 3, 4, 5, 6); }
};

}  // namespace

const VectorKernels kKernels = VectorLoops<Primitives>::kKernels;

}  // namespace rxjit::detail::avx2

RXJIT_TARGET_END
