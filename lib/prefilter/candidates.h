// Checks a candidate of the probes against the whole factor, which is cheaper than an attempt. Probes for the
// `S` and `k` of "Sherlock" pass "Shamrock", and this rejects it. Near a quit byte it rejects nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "plan/probes.h"

namespace rxjit::detail {

/// Whether the `kMaxProbeSpan` bytes from `at` fit.
[[nodiscard]] inline bool fits(const MaskedLiteral& literal, const char* at) {
  using Words = std::uint64_t __attribute__((vector_size(16)));
  const auto load = [](const void* bytes) {
    Words words;
    std::memcpy(&words, bytes, sizeof words);
    return words;
  };
  Words differences{};
  for (std::size_t i = 0; i < kMaxProbeSpan; i += sizeof(Words)) {
    differences |= (load(at + i) & load(&literal.masks[i])) ^ load(&literal.values[i]);
  }
  return (differences[0] | differences[1]) == 0;
}

/// The same for its first `size` bytes, where there may be no more to read.
[[nodiscard]] inline bool fits(const MaskedLiteral& literal, const char* at, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) {
    if ((static_cast<std::uint8_t>(at[i]) & literal.masks[i]) != literal.values[i]) return false;
  }
  return true;
}

/// Whether those bytes may start the whole factor, of which the probes saw a few.
[[nodiscard]] inline bool may_start_factor(const Probes& plan, const char* at) {
  bool may_start = false;
  for (const MaskedLiteral& sequence : plan.sequences) may_start |= fits(sequence, at);
  return may_start || !fits(plan.no_quit_bytes, at);
}

}  // namespace rxjit::detail
