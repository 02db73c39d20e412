// Probes: a vector prefilter that tests the rarest bytes that every match has at fixed distances.
//
// For "Sherlock" those may be the `S` and the `k`, and for a UUID its dashes. Alternatives share the
// distances and get a bucket each, or share eight buckets, which is Teddy (Wang et al., NSDI 2019).
//
// A position is a *candidate* if one bucket passes all probes from there, or if it holds a quit byte. Every
// match holds a candidate, within `reach` of its start, and the candidate's probes are inside the match.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "plan/costs.h"
#include "plan/reach.h"
#include "plan/sample.h"
#include "support/byte_set.h"
#include "syntax/expr.h"

namespace rxjit::detail {

constexpr std::size_t kMaxProbes = 6;
constexpr std::size_t kMaxBuckets = 8;
/// Every offset is below this.
constexpr std::size_t kMaxProbeSpan = 32;

struct Probe {
  std::uint32_t offset = 0;
  /// The bytes that each bucket allows here.
  std::vector<ByteSet> buckets;
};

/// The byte strings s for which `(s[i] & masks[i]) == values[i]`: a literal, say, in either case.
struct MaskedLiteral {
  std::array<std::uint8_t, kMaxProbeSpan> masks{};
  std::array<std::uint8_t, kMaxProbeSpan> values{};

  friend bool operator==(const MaskedLiteral&, const MaskedLiteral&) = default;
};

struct Probes {
  /// How a probe tests a byte. The first two are cheaper, and may pass more.
  enum class Test : std::uint8_t { Masked, LowNibble, Exact };

  /// By offset, from offset 0.
  std::vector<Probe> probes;
  Test test = Test::Exact;
  ByteSet quit_bytes;
  Reach reach;
  /// Where all is ASCII within `kMaxProbeSpan` of a candidate, no match starts further before it than this.
  /// So `\w@` has one start to try, and not the four that UTF-8 allows.
  std::optional<std::uint32_t> ascii_distance;
  /// The factor, from the first probe on. A candidate that fits none of these, but fits `no_quit_bytes`, is a
  /// false one.
  std::vector<MaskedLiteral> sequences;
  MaskedLiteral no_quit_bytes;

  /// For each byte of text: the candidates expected, and the nanoseconds that finding them takes.
  double rate = 0;
  double cost = 0;

  [[nodiscard]] std::size_t bucket_count() const { return probes.front().buckets.size(); }
};

/// Empty if `expr` requires nothing.
[[nodiscard]] std::optional<Probes> plan_probes(const Expr& expr, Encoding encoding, Isa isa,
                                                const Sample& sample);

/// Empty unless `expr` is exactly one.
[[nodiscard]] std::optional<MaskedLiteral> as_masked_literal(const Expr& expr, Encoding encoding);

}  // namespace rxjit::detail
