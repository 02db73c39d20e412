#include "plan/probes.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

#include "plan/byte_tables.h"
#include "plan/frequency.h"
#include "plan/projection.h"

namespace rxjit::detail {
namespace {

// Rates are expected candidates per byte of text.
// Above this, confirming candidates costs more than walking the DFA over everything.
constexpr double kMaxRate = 0.04;
// Below this, another probe costs more than the candidates that it removes.
constexpr double kNegligibleRate = 1e-5;
// For each doubted byte. Low, as most text has none, but enough to prefer a part of the pattern with no
// doubts.
constexpr double kDoubtRate = 4e-6;
// Above this, the candidates that skimming adds cost more than it saves.
constexpr double kMaxSkimRate = 1e-3;
// Buckets take more instructions, which is as bad as this many times the candidates.
constexpr double kBucketsPenalty = 1.25;

// With more than eight sequences to a bucket, nearly every byte passes.
constexpr FactorLimits kLimits{.sequences = 8 * kMaxBuckets, .length = kMaxProbeSpan};

using Offsets = std::vector<std::size_t>;

/// Chooses the offsets to probe, one at a time, each the best given those before it.
class OffsetChooser {
 public:
  explicit OffsetChooser(const Factor& factor) : rates_(factor.sequences.size(), 1.0) {
    for (const Sequence& sequence : factor.sequences) {
      shortest_ = std::min(shortest_, sequence.size());
      std::vector<double>& row = frequencies_.emplace_back(kMaxProbeSpan, 1.0);
      for (std::size_t i = 0; i < std::min(sequence.size(), kMaxProbeSpan); ++i) {
        row[i] = frequency(sequence[i].bytes);
        doubts_[i] |= sequence[i].doubts;
      }
    }
    while (offsets_.size() < kMaxProbes && rate_ > kNegligibleRate && add_best()) {
    }
    std::ranges::sort(offsets_);
  }

  [[nodiscard]] const Offsets& offsets() const { return offsets_; }
  [[nodiscard]] double rate() const { return rate_; }

  /// The doubts of every position from the first offset to the last, counting `also` among them.
  [[nodiscard]] ByteSet doubts(std::size_t also) const {
    const std::size_t first = offsets_.empty() ? also : std::min(also, std::ranges::min(offsets_));
    const std::size_t last = offsets_.empty() ? also : std::max(also, std::ranges::max(offsets_));
    return std::reduce(doubts_.begin() + first, doubts_.begin() + last + 1, ByteSet(), std::bit_or());
  }

 private:
  bool add_best() {
    std::optional<std::size_t> best;
    // The first offset becomes the candidate's position, so it must lie inside every sequence.
    for (std::size_t offset = 0; offset < (offsets_.empty() ? shortest_ : kMaxProbeSpan); ++offset) {
      if (std::ranges::find(offsets_, offset) != offsets_.end()) continue;
      double rate = kDoubtRate * doubts(offset).size();
      for (std::size_t i = 0; i < rates_.size(); ++i) rate += rates_[i] * passing(i, offset);
      if (rate < rate_) {
        rate_ = rate;
        best = offset;
      }
    }
    if (!best) return false;
    for (std::size_t i = 0; i < rates_.size(); ++i) rates_[i] *= passing(i, *best);
    offsets_.push_back(*best);
    return true;
  }

  /// The share of positions that pass a probe at `offset`. Bytes near each other go together, as in words
  /// and numbers, so a probe tells less the nearer it is to another.
  [[nodiscard]] double passing(std::size_t sequence, std::size_t offset) const {
    const double alone = frequencies_[sequence][offset];
    if (offsets_.empty() || alone == 1) return alone;
    std::size_t distance = kMaxProbeSpan;
    for (const std::size_t other : offsets_)
      distance = std::min(distance, std::max(offset, other) - std::min(offset, other));
    return std::pow(alone, 1 - (0.3 / static_cast<double>(distance)));
  }

  std::vector<std::vector<double>> frequencies_;  // By sequence and offset.
  std::array<ByteSet, kMaxProbeSpan> doubts_;
  std::size_t shortest_ = kMaxProbeSpan;
  std::vector<double> rates_;  // By sequence.
  double rate_ = 1;
  Offsets offsets_;
};

ByteSet bytes_at(const Sequence& sequence, std::size_t offset) {
  return offset < sequence.size() ? sequence[offset].bytes : ~ByteSet();
}

double judge(Factor& factor) {
  const OffsetChooser chooser(factor);
  // Alternatives line up best at their rarest parts.
  if (!chooser.offsets().empty()) drop_front(factor, chooser.offsets().front());
  // Of factors that are rare enough, the first is best, as the DFA has least to walk again.
  const bool needs_buckets = std::ranges::any_of(chooser.offsets(), [&](std::size_t offset) {
    const auto at = [&](const Sequence& each) { return bytes_at(each, offset - chooser.offsets().front()); };
    return std::ranges::any_of(
        factor.sequences, [&](const Sequence& each) { return at(each) != at(factor.sequences.front()); });
  });
  return std::max(chooser.rate(), kNegligibleRate) * (needs_buckets ? kBucketsPenalty : 1);
}

/// What a bucket allows at each probe.
using Bucket = std::vector<ByteSet>;

double rate_of(const Bucket& bucket) {
  return std::transform_reduce(bucket.begin(), bucket.end(), 1.0, std::multiplies(), frequency);
}

Bucket merged(Bucket a, const Bucket& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] |= b[i];
  return a;
}

/// Each sequence joins the bucket where it lets the least more through, or opens one while there is room.
std::vector<Bucket> fill_buckets(std::span<const Sequence> sequences, const Offsets& offsets) {
  std::vector<Bucket> buckets;
  for (const Sequence& sequence : sequences) {
    Bucket own;
    for (const std::size_t offset : offsets) own.push_back(bytes_at(sequence, offset));
    const auto growth = [&](const Bucket& bucket) { return rate_of(merged(bucket, own)) - rate_of(bucket); };
    const auto best = std::ranges::min_element(buckets, {}, growth);
    if (buckets.size() == kMaxBuckets || (!buckets.empty() && growth(*best) <= rate_of(own) * 1.01)) {
      *best = merged(*best, own);
    } else {
      buckets.push_back(std::move(own));
    }
  }
  return buckets;
}

void cut_stencils(const Factor& factor, std::size_t first, Probes& plan) {
  for (const Sequence& sequence : factor.sequences) {
    MaskedLiteral& stencil = plan.stencils.emplace_back();
    for (std::size_t i = 0; i < std::min(sequence.size() - first, kMaxProbeSpan); ++i) {
      const Position& position = sequence[first + i];
      const MaskedByte loose = enclosing_mask(position.bytes);
      stencil.masks[i] = loose.mask;
      stencil.values[i] = loose.value;
      if (!position.doubts.empty()) plan.free_of_doubts.masks[i] = 0x80;
    }
  }
  // A doubted byte is a candidate in itself.
  if (!plan.doubts.empty()) plan.free_of_doubts.masks[0] = 0x80;
}

bool is_nearly_masked(const Probe& probe) {
  constexpr double kMaxGrowth = 1.3;
  const MaskedByte loose = enclosing_mask(probe.buckets.front());
  ByteSet loose;
  for (unsigned byte = 0; byte < 256; ++byte) {
    if ((byte & loose.mask) == loose.value) loose.add(byte);
  }
  return probe.buckets.size() == 1 && frequency(loose) <= kMaxGrowth * frequency(probe.buckets.front());
}

/// On text of the bucket's own kind: a byte is confused with others of ASCII, or with other lead or
/// continuation bytes.
double rate_by_low_nibbles(Bucket bucket) {
  for (ByteSet& bytes : bucket) {
    ByteSet(bytes).for_each([&](unsigned byte) {
      for (unsigned flips = 0; flips < (byte < 0x80 ? 0x80U : 0x40U); flips += 0x10) bytes.add(byte ^ flips);
    });
  }
  return rate_of(bucket);
}

std::optional<MaskedLiteral> stencil_of_literal(const Expr& expr, Encoding encoding) {
  if (expr.length.max > kMaxProbeSpan) return std::nullopt;
  MaskedLiteral stencil;
  std::size_t size = 0;
  for (const Expr& part : expr.parts()) {
    const Projection projection = project(part.chars, encoding);
    if (part.kind != Expr::Kind::Class || projection.sequences.size() > 1 || !projection.doubts.empty())
      return std::nullopt;
    for (const ByteSet& bytes : projection.sequences.front()) {
      const std::optional<MaskedByte> byte = as_masked_byte(bytes);
      if (!byte) return std::nullopt;
      stencil.masks[size] = byte->mask;
      stencil.values[size++] = byte->value;
    }
  }
  return stencil;
}

}  // namespace

std::optional<Probes> plan_probes(const Expr& expr, Encoding encoding) {
  const std::optional<Factor> factor = rarest_factor(expr, encoding, kLimits, judge);
  if (!factor) return std::nullopt;
  const OffsetChooser chooser(*factor);
  const Offsets& offsets = chooser.offsets();
  if (chooser.rate() > kMaxRate) return std::nullopt;

  Probes plan;
  plan.doubts = chooser.doubts(offsets.front());
  plan.reach = reach_into(*factor, plan.doubts.empty() ? offsets.front() : offsets.back() + 1);
  for (const std::size_t offset : offsets)
    plan.probes.push_back({static_cast<std::uint32_t>(offset - offsets.front()), {}});
  plan.literal = stencil_of_literal(expr, encoding);
  cut_stencils(*factor, offsets.front(), plan);
  double skim_rate = 0;
  for (const Bucket& bucket : fill_buckets(factor->sequences, offsets)) {
    skim_rate += rate_by_low_nibbles(bucket);
    for (std::size_t i = 0; i < bucket.size(); ++i) plan.probes[i].buckets.push_back(bucket[i]);
  }
  plan.is_nearly_masked = std::ranges::all_of(plan.probes, is_nearly_masked);
  plan.suits_skimming = !plan.is_nearly_masked && skim_rate <= kMaxSkimRate;
  return plan;
}

}  // namespace rxjit::detail
