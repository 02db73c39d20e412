#include "cut/counting.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>

#include "decode/plain_text.h"

namespace rxgrep {
namespace {

std::uint64_t count_portably(std::string_view text, char byte) {
  // A sum that fits a byte lets the compiler keep a vector of them.
  constexpr std::size_t kRun = 128;
  std::uint64_t count = 0;
  for (; !text.empty(); text.remove_prefix(std::min(kRun, text.size()))) {
    std::uint8_t some = 0;
    for (const char each : text.substr(0, kRun))
      some = static_cast<std::uint8_t>(some + (each == byte ? 1 : 0));
    count += some;
  }
  return count;
}

#ifdef __x86_64__
[[gnu::target("avx2,popcnt")]] std::uint64_t count_with_avx2(std::string_view text, char byte) {
  const __m256i wanted = _mm256_set1_epi8(byte);
  const std::size_t size = text.size();
  if (size < sizeof wanted) return count_portably(text, byte);
  std::uint64_t count = 0;
  std::size_t at = 0;
  // A long text is summed in vectors, at two instructions for each.
  constexpr std::size_t kRunBytes = 32 * sizeof wanted;
  for (; size - at >= kRunBytes; at += kRunBytes) {
    __m256i sums[4]{};
#pragma GCC unroll 32
    for (std::size_t i = 0; i < kRunBytes / sizeof wanted; ++i) {
      const __m256i bytes = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&text[at]) + i);
      sums[i % 4] = _mm256_sub_epi8(sums[i % 4], _mm256_cmpeq_epi8(bytes, wanted));
    }
    const __m256i all = _mm256_add_epi8(_mm256_add_epi8(sums[0], sums[1]), _mm256_add_epi8(sums[2], sums[3]));
    const __m256i words = _mm256_sad_epu8(all, __m256i{});
    count += static_cast<std::uint64_t>(words[0] + words[1] + words[2] + words[3]);
  }
#pragma GCC unroll 2
  for (; at < size; at += sizeof wanted) {
    // The last load overlaps the one before, whose bytes are shifted out.
    const std::size_t from = std::min(at, size - sizeof wanted);
    const __m256i bytes = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&text[from]));
    const auto mask = static_cast<unsigned>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, wanted)));
    count += static_cast<unsigned>(__builtin_popcount(mask >> (at - from)));
  }
  return count;
}

/// How much of the start of `text`, which is aligned, has neither. With bit 4 flipped, NUL and the 16
/// controls around the escape are the least bytes, and the controls that text is full of are not. So one
/// minimum shows.
[[gnu::target("avx2")]] std::size_t skip_with_avx2(std::string_view text) {
  constexpr std::size_t kRunBytes = 16 * sizeof(__m256i);
  const __m256i bit = _mm256_set1_epi8(0x10);
  std::size_t at = 0;
  for (; text.size() - at >= kRunBytes; at += kRunBytes) {
    __m256i least[4];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kRunBytes / sizeof bit; ++i) {
      const __m256i flipped =
          _mm256_xor_si256(_mm256_load_si256(reinterpret_cast<const __m256i*>(&text[at]) + i), bit);
      least[i % 4] = i < 4 ? flipped : _mm256_min_epu8(least[i % 4], flipped);
    }
    const __m256i all =
        _mm256_min_epu8(_mm256_min_epu8(least[0], least[1]), _mm256_min_epu8(least[2], least[3]));
    if (_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_min_epu8(all, bit), all)) != 0) break;
  }
  return at;
}
#endif

}  // namespace

std::uint64_t count_bytes(std::string_view text, char byte) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return count_with_avx2(text, byte);
#endif
  return count_portably(text, byte);
}

bool has_nul_or_escape(std::string_view text) {
  const auto has_either = [](std::string_view part) {
    return part.find('\0') != std::string_view::npos || part.find(kEscape) != std::string_view::npos;
  };
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) {
    const std::string_view head =
        text.substr(0, -reinterpret_cast<std::uintptr_t>(text.data()) % sizeof(__m256i));
    if (has_either(head)) return true;
    text.remove_prefix(head.size());
    text.remove_prefix(skip_with_avx2(text));
  }
#endif
  return has_either(text);
}

}  // namespace rxgrep
