// The backtracker, with runs crossed 32 bytes at a time. Near the text's edge, a load overlaps what was seen.
#include <immintrin.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/backtrack_steps.h"
#include "engine/backtracker.h"
#include "plan/byte_tables.h"
#include "support/vector_target.h"

RXJIT_TARGET_BEGIN("avx2,bmi,bmi2,lzcnt")

#include "engine/backtrack_run.h"

namespace rxjit::detail {
namespace {

struct VectorRuns {
  static constexpr std::size_t kWidth = 32;

  /// A bit for each byte that is not a member.
  [[gnu::always_inline]] static std::uint32_t outside(const AsciiRows& set, const char* at) {
    const __m256i bytes = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
    const __m256i rows =
        _mm256_broadcastsi128_si256(_mm_load_si128(reinterpret_cast<const __m128i*>(set.rows.data())));
    const __m256i nibbles = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
    const __m256i bits =
        _mm256_shuffle_epi8(_mm256_set1_epi64x(static_cast<long long>(kTransposeBits)), nibbles);
    const __m256i found = _mm256_and_si256(_mm256_shuffle_epi8(rows, bytes), bits);
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(found, __m256i{})));
  }

  [[gnu::always_inline]] static std::size_t skip(const AsciiRows& set, std::string_view text, std::size_t at,
                                                 std::size_t limit) {
    if (text.size() < kWidth) return ScalarRuns::skip(set, text, at, limit);
    for (; at + kWidth < text.size(); at += kWidth) {
      if (const std::uint32_t stops = outside(set, text.data() + at)) return at + _tzcnt_u32(stops);
      if (at + kWidth >= limit) return at + kWidth;
    }
    const std::size_t base = text.size() - kWidth;
    return at + _tzcnt_u64((outside(set, text.data() + base) | (std::uint64_t{1} << kWidth)) >> (at - base));
  }

  [[gnu::always_inline]] static std::size_t find_last(const AsciiRows& set, std::string_view text,
                                                      std::size_t floor, std::size_t end) {
    if (text.size() < kWidth) return ScalarRuns::find_last(set, text, floor, end);
    while (end > floor) {
      const std::size_t base = end - std::min(end, kWidth);
      if (const std::uint32_t found =
              _bzhi_u32(~outside(set, text.data() + base), static_cast<unsigned>(end - base)))
        return std::max(floor, base + (kWidth - 1 - _lzcnt_u32(found)));
      end = base;
    }
    return floor;
  }
};

}  // namespace

Answer Backtracker::run_with_avx2(const BacktrackProgram& program, const Question& question,
                                  std::span<std::size_t> slots, BacktrackMemo* memo) {
  return Run<VectorRuns>(*this, program, question, slots, memo).run();
}

}  // namespace rxjit::detail

RXJIT_TARGET_END
