// Probes: a vector filter that tests the rarest bytes that every match has at fixed distances.
//
// For a UUID those are its four dashes. Alternatives share the distances and get a bucket each, or share
// eight buckets, so the same filter finds any of several literals.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "plan/factors.h"
#include "support/byte_set.h"
#include "syntax/expr.h"

namespace rxjit::detail {

constexpr std::size_t kMaxProbes = 4;
constexpr std::size_t kMaxBuckets = 8;
/// Every offset is below this.
constexpr std::size_t kMaxProbeSpan = 32;

struct Probe {
  std::uint32_t offset = 0;
  /// The bytes that each bucket allows here.
  std::vector<ByteSet> buckets;
};

/// A sequence of a factor, loosened so that two instructions compare all of it.
struct MaskedLiteral {
  std::array<std::uint8_t, kMaxProbeSpan> masks{};
  std::array<std::uint8_t, kMaxProbeSpan> values{};
};

/// A position is a *candidate* if one bucket passes all probes from there, or if it holds a doubted byte.
/// Bytes past the end of the text count as zero. Every match holds a candidate, within `reach` of its start.
struct Probes {
  /// By offset, from offset 0.
  std::vector<Probe> probes;
  ByteSet doubts;
  Reach reach;
  /// A candidate that fits none of these, but fits `free_of_doubts`, can be passed over.
  std::vector<MaskedLiteral> stencils;
  MaskedLiteral free_of_doubts;
  /// The whole pattern, if a stencil says it exactly. A match then needs no DFA.
  std::optional<MaskedLiteral> literal;
  /// Whether there is one bucket, and each probe's `enclosing_mask` passes little more than it does.
  bool is_nearly_masked = false;
  /// Whether, failing that, few positions pass even if each probe looks at low nibbles alone.
  bool suits_skimming = false;

  [[nodiscard]] std::size_t bucket_count() const { return probes.front().buckets.size(); }
  /// Whether the probes may pass though the last is past the end of the text.
  [[nodiscard]] bool may_overhang() const {
    return std::ranges::any_of(probes.back().buckets, [](const ByteSet& set) { return set.contains(0); });
  }
};

/// Empty if `expr` requires nothing that is rare enough to look for.
[[nodiscard]] std::optional<Probes> plan_probes(const Expr& expr, Encoding encoding);

}  // namespace rxjit::detail
