// What happens between a probe's candidate and the DFA.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "plan/probes.h"

namespace rxjit::detail {

/// Whether the `kMaxProbeSpan` bytes from `at` fit.
[[nodiscard]] inline bool fits(const MaskedLiteral& stencil, const char* at) {
  using Words = std::uint64_t __attribute__((vector_size(16)));
  const auto load = [](const void* bytes) {
    Words words;
    std::memcpy(&words, bytes, sizeof words);
    return words;
  };
  Words differences{};
  for (std::size_t i = 0; i < kMaxProbeSpan; i += sizeof(Words)) {
    differences |= (load(at + i) & load(&stencil.masks[i])) ^ load(&stencil.values[i]);
  }
  return (differences[0] | differences[1]) == 0;
}

/// Whether those bytes may start the whole factor, of which the probes saw a few.
[[nodiscard]] inline bool may_start_factor(const Probes& plan, const char* at) {
  bool may_start = false;
  for (const MaskedLiteral& stencil : plan.stencils) may_start |= fits(stencil, at);
  return may_start || !fits(plan.free_of_doubts, at);
}

/// A position from `floor` on that is not after the start of any match that holds `candidate`.
[[nodiscard]] inline const char* back_up(const Reach& reach, const char* floor, const char* candidate) {
  // Further than this, the DFA goes forward faster than a loop over bytes goes back.
  constexpr std::ptrdiff_t kMaxSteps = 24;
  if (reach.length != kUnbounded && candidate - floor > reach.length) floor = candidate - reach.length;
  const char* const last_step = candidate - std::min(candidate - floor, kMaxSteps);
  const char* start = candidate;
  for (; start != last_step; --start) {
    if (!reach.bytes.contains(static_cast<unsigned char>(start[-1]))) return start;
  }
  if (start == floor || reach.bytes.contains('\n')) return floor;
  const void* const line_feed = memrchr(floor, '\n', static_cast<std::size_t>(start - floor));
  return line_feed != nullptr ? static_cast<const char*>(line_feed) + 1 : floor;
}

}  // namespace rxjit::detail
