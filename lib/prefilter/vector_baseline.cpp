// The vector primitives in 16 bytes of portable code, which becomes SSE2 or NEON.
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "prefilter/vector_loops.h"

namespace rxjit::detail::baseline {
namespace {

struct Primitives {
  using Bytes = std::uint8_t __attribute__((vector_size(16)));
  using Words = std::uint64_t __attribute__((vector_size(16)));
  using Pairs = std::uint16_t __attribute__((vector_size(16)));

  static std::uint64_t high(Bytes bytes) {
#ifdef __SSE2__
    return static_cast<unsigned>(_mm_movemask_epi8(__m128i(bytes)));
#else
    // The product gathers each word's eight top bits in its top byte.
    const Words gathered = ((Words(bytes) & 0x8080808080808080) * 0x0002040810204081) >> 56;
    return gathered[0] | (gathered[1] << 8);
#endif
  }
  static std::uint64_t nonzero(Bytes bytes) { return high(Bytes(bytes == 0)) ^ 0xFFFF; }

  static std::span<const ByteTest::Range> prepare(const ByteTest& test) { return test.ranges; }
  static std::uint64_t members(Bytes bytes, std::span<const ByteTest::Range> ranges) {
    Bytes found{};
    for (const auto [first, span] : ranges) found |= Bytes(bytes - first <= span);
    return high(found);
  }

  static Bytes lookup(Bytes bytes, const BucketTable& table) {
    for (std::size_t i = 0; i < sizeof bytes; ++i) bytes[i] = table.exact[bytes[i]];
    return bytes;
  }

  static std::uint64_t signs(Words words) { return (words[0] >> 63) | ((words[1] >> 63) << 1); }
  static Words preceding(Words last, Words words) { return __builtin_shufflevector(last, words, 1, 2); }
};

}  // namespace

const VectorKernels kKernels = VectorLoops<Primitives>::kKernels;

}  // namespace rxjit::detail::baseline
