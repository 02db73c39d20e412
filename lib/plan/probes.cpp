#include "plan/probes.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_map>
#include <utility>

#include "plan/byte_tables.h"
#include "plan/factors.h"
#include "plan/projection.h"

namespace rxjit::detail {
namespace {

using Test = Probes::Test;

// With more than eight sequences to a bucket, nearly every byte passes.
constexpr std::size_t kMaxSequences = 8 * kMaxBuckets;
// Sequences share a bucket by the likeness of their first bytes.
constexpr std::size_t kComparedBytes = 6;
// The places in a sample at which a bucket's probes are tried.
constexpr std::size_t kMaxTrials = 1024;

// In nanoseconds. A probe is added while it saves more than it costs. A text has stretches that are worse
// than its sample, and with no sample it may be far worse than was thought, so the price of a candidate errs
// high.
constexpr double kCandidateCost = 3 * cost::kFalseCandidate;
constexpr double kUnsampledCandidateCost = 40 * cost::kFalseCandidate;
// With no sample, for each quit byte. Low, as most text has none, but enough to prefer a part with none.
constexpr double kQuitRate = 4e-7;
// However rare a factor seems, the text that is searched for it has some.
constexpr double kLeastRate = 1e-4;
// Going back over runs, and each start that they allow. Most of those fail at once, or are never tried.
constexpr double kRunCost = 4;
constexpr double kStartCost = 3;
// A sample may lack what the rest of the text has, so the usual frequencies keep this much weight.
constexpr double kUsualWeight = 0.05;

/// One byte of a sequence. If its character is one that `project` leaves out, that starts with a quit byte.
struct Position {
  ByteSet bytes;
  ByteSet quit_bytes;
};
using Spelling = std::vector<Position>;

void merge(Spelling& bucket, const Spelling& other) {
  for (std::size_t i = 0; i < bucket.size(); ++i)
    bucket[i] = {bucket[i].bytes | other[i].bytes, bucket[i].quit_bytes | other[i].quit_bytes};
}

Spelling merged(std::span<const Spelling> buckets) {
  Spelling all = buckets.front();
  for (const Spelling& bucket : buckets.subspan(1)) merge(all, bucket);
  return all;
}

ByteSet with_same_low_nibbles(const ByteSet& bytes, bool has_high_bytes) {
  ByteSet loose;
  bytes.for_each([&](unsigned byte) {
    for (unsigned other = byte % 16; other < (has_high_bytes ? 0x100U : 0x80U); other += 16) loose.add(other);
  });
  return loose;
}

ByteSet members_of(MaskedByte masked) {
  ByteSet bytes;
  const unsigned free = ~masked.mask & 0xFFU;
  for (unsigned bits = free; bits != 0; bits = (bits - 1) & free) bytes.add(masked.value | bits);
  bytes.add(masked.value);
  return bytes;
}

/// Chooses the offsets to probe, one at a time, each the best given those before it.
///
/// The share of candidates that a probe passes is counted among those in the sample. Where they are few, or
/// there is none, the estimate rests on the frequency of its bytes.
class OffsetChooser {
 public:
  OffsetChooser(std::span<const Spelling> buckets, Test test, Isa isa, const Sample& sample, bool counts)
      : test_(test), isa_(isa), sample_(sample), counts_(counts), size_(buckets.front().size()) {
    for (std::size_t i = 0; i < size_; ++i) {
      ByteSet all;
      for (const Spelling& bucket : buckets) {
        all |= bucket[i].bytes;
        quit_bytes_[i] |= bucket[i].quit_bytes;
      }
      has_high_bytes_[i] = !(all & ByteSet::high()).empty();
    }
    for (const Spelling& spelling : buckets) add_bucket(spelling);
    while (offsets_.size() < kMaxProbes && add_best()) {
    }
    std::ranges::sort(offsets_);
  }

  [[nodiscard]] const std::vector<std::size_t>& offsets() const { return offsets_; }
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] double loop_cost() const { return loop_cost_; }
  [[nodiscard]] double total_cost() const { return total_cost_; }

  /// Those of every position from the first offset to the last, counting `also` among them.
  [[nodiscard]] ByteSet quit_bytes(std::size_t also) const {
    ByteSet all;
    const std::size_t first = offsets_.empty() ? also : std::min(also, std::ranges::min(offsets_));
    const std::size_t last = offsets_.empty() ? also : std::max(also, std::ranges::max(offsets_));
    for (std::size_t i = first; i <= last; ++i) all |= quit_bytes_[i];
    return all;
  }

 private:
  struct Bucket {
    std::array<ByteSet, kMaxProbeSpan> passed;
    std::array<double, kMaxProbeSpan> frequencies{};
    std::array<double, kMaxProbeSpan> usual_frequencies{};
    double rate = 1;
    double usual_rate = 1;
    /// Where it starts in the sample, for its candidates so far.
    std::vector<std::uint32_t> trials;
  };

  void add_bucket(const Spelling& spelling) {
    Bucket& bucket = buckets_.emplace_back();
    for (std::size_t i = 0; i < size_; ++i) {
      const ByteSet& bytes = spelling[i].bytes;
      bucket.passed[i] = test_ == Test::Exact    ? bytes
                         : test_ == Test::Masked ? members_of(enclosing_mask(bytes))
                                                 : with_same_low_nibbles(bytes, has_high_bytes_[i]);
      // The usual frequencies are each for a text of the byte's own kind.
      const ByteSet kind = bytes.front() < 0x80             ? ByteSet::ascii()
                           : is_continuation(bytes.front()) ? kContinuationBytes
                                                            : ByteSet::high();
      const double usual = kUsualFrequencies.of((bucket.passed[i] & kind) | bytes);
      bucket.frequencies[i] = sample_.text().empty() ? usual : sample_.frequencies().of(bucket.passed[i]);
      bucket.usual_frequencies[i] = bytes.front() < 0x80 ? usual : bucket.frequencies[i];
    }
  }

  /// In instructions, with its load.
  [[nodiscard]] double probe_ops(std::size_t offset) const {
    if (test_ == Test::Masked) return 2;
    if (test_ == Test::LowNibble) return has_high_bytes_[offset] ? 3.1 : 2.1;
    if (isa_ == Isa::Baseline) return 3 * static_cast<double>(buckets_.size() + 1);
    return buckets_.size() == 1 ? 5 : 6.5;
  }

  bool add_best() {
    const double candidate_cost = sample_.text().empty() ? kUnsampledCandidateCost : kCandidateCost;
    const double op_cost = cost::kVectorOp * (isa_ == Isa::Baseline ? 2 : 1);
    std::optional<std::size_t> best;
    for (std::size_t offset = 0; offset < size_; ++offset) {
      if (std::ranges::find(offsets_, offset) != offsets_.end()) continue;
      const ByteSet quit = quit_bytes(offset);
      double rate = (kQuitRate * quit.size()) + (sample_.has_many(quit) ? sample_.frequencies().of(quit) : 0);
      for (const Bucket& bucket : buckets_)
        rate += ((1 - kUsualWeight) * bucket.rate * passing(bucket, offset)) +
                (kUsualWeight * bucket.usual_rate * given_others(bucket.usual_frequencies[offset], offset));
      const double total = loop_cost_ + (op_cost * probe_ops(offset)) + (candidate_cost * rate);
      if (total >= total_cost_) continue;
      total_cost_ = total;
      rate_ = rate;
      best = offset;
    }
    if (!best) return false;
    for (Bucket& bucket : buckets_) narrow(bucket, *best);
    loop_cost_ += op_cost * probe_ops(*best);
    offsets_.push_back(*best);
    return true;
  }

  [[nodiscard]] bool passes(const Bucket& bucket, std::size_t offset, std::uint32_t start) const {
    return bucket.passed[offset].contains(byte_at(sample_.text(), start + offset));
  }

  /// The share of candidates that pass a probe at `offset`, which passes a share `alone` of all bytes. Bytes
  /// near each other go together, as in words and numbers, so a probe tells less the nearer it is to another.
  [[nodiscard]] double given_others(double alone, std::size_t offset) const {
    std::size_t distance = kMaxProbeSpan;
    for (const std::size_t other : offsets_)
      distance = std::min(distance, std::max(offset, other) - std::min(offset, other));
    return offsets_.empty() ? alone
                            : std::pow(static_cast<float>(alone), 1 - (0.3F / static_cast<float>(distance)));
  }

  /// The same for a bucket's candidates, with those in the sample counted.
  [[nodiscard]] double passing(const Bucket& bucket, std::size_t offset) const {
    const auto passed = std::ranges::count_if(
        bucket.trials, [&](std::uint32_t start) { return passes(bucket, offset, start); });
    return (static_cast<double>(passed) + given_others(bucket.frequencies[offset], offset)) /
           static_cast<double>(bucket.trials.size() + 1);
  }

  void narrow(Bucket& bucket, std::size_t offset) const {
    bucket.rate *= passing(bucket, offset);
    bucket.usual_rate *= given_others(bucket.usual_frequencies[offset], offset);
    if (counts_ && offsets_.empty()) {
      for (const std::uint32_t at : sample_.positions(bucket.passed[offset], kMaxTrials)) {
        if (at >= offset && at - offset + size_ <= sample_.text().size())
          bucket.trials.push_back(static_cast<std::uint32_t>(at - offset));
      }
    }
    std::erase_if(bucket.trials, [&](std::uint32_t start) { return !passes(bucket, offset, start); });
  }

  Test test_;
  Isa isa_;
  const Sample& sample_;
  bool counts_;
  std::size_t size_;
  std::vector<Bucket> buckets_;
  std::array<ByteSet, kMaxProbeSpan> quit_bytes_;
  std::array<bool, kMaxProbeSpan> has_high_bytes_{};
  std::vector<std::size_t> offsets_;
  double rate_ = 1;
  double loop_cost_ = cost::kVectorLoop;
  double total_cost_ = HUGE_VAL;
};

class ProbePlanner {
 public:
  ProbePlanner(Encoding encoding, Isa isa, const Sample& sample)
      : encoding_(encoding), isa_(isa), sample_(sample) {}

  std::optional<Probes> plan(const Expr& expr) {
    const FactorRules rules{
        kMaxSequences, kMaxSequences, kMaxProbeSpan, [](const CharSet&) { return true; },
        [&](std::span<const Sequence> sequences) {
          const std::vector<Spelling> apart = fill_buckets(sequences);
          const Spelling together = merged(apart);
          const auto is_masked = [](const Position& each) { return as_masked_byte(each.bytes).has_value(); };
          // One test is enough for a first ranking.
          return std::ranges::count_if(together, is_masked) > (apart.size() == 1 ? 1 : 3)
                     ? OffsetChooser({&together, 1}, Test::Masked, isa_, sample_, false).total_cost()
                     : OffsetChooser(apart, Test::Exact, isa_, sample_, false).total_cost();
        }};
    std::optional<Probes> best;
    double least = HUGE_VAL;
    for (const Factor& factor : find_factors(expr, rules)) {
      const std::vector<Spelling> apart = fill_buckets(factor.sequences);
      // A mask tests one bucket, which serves where the alternatives have rare bytes in common.
      const Spelling together = merged(apart);
      for (const Test test : {Test::Masked, Test::LowNibble, Test::Exact}) {
        if (test == Test::LowNibble && isa_ == Isa::Baseline) continue;
        const auto buckets = test == Test::Masked ? std::span(&together, 1) : std::span(apart);
        const OffsetChooser chooser(buckets, test, isa_, sample_, true);
        if (chooser.total_cost() >= least) continue;
        Probes probes = probes_at(chooser, test, factor, buckets);
        const auto runs =
            std::ranges::count_if(probes.reach.runs, [](const Run& run) { return !run.is_fixed(); });
        const double reach_cost = (kRunCost * static_cast<double>(runs)) +
                                  (kStartCost * (probes.reach.expected_starts(sample_.frequencies()) - 1));
        const double total = chooser.total_cost() + (std::max(probes.rate, kLeastRate) * reach_cost);
        if (total >= least) continue;
        least = total;
        best = std::move(probes);
      }
    }
    return best;
  }

 private:
  const Spelling& spell(const CharSet& chars) {
    const auto [entry, is_new] = spellings_.try_emplace(&chars);
    if (is_new) {
      const Projection projection = project(chars, encoding_);
      for (const ByteSet& bytes : projection.merged())
        entry->second.push_back({bytes, projection.quit_bytes});
    }
    return entry->second;
  }

  Spelling spell(const Sequence& sequence) {
    Spelling all;
    for (const CharSet* const chars : sequence.classes) {
      const Spelling& one = spell(*chars);
      all.insert(all.end(), one.begin(), one.end());
    }
    return all;
  }

  [[nodiscard]] double rate_of(const Spelling& a, const Spelling& b) const {
    double rate = 1;
    for (std::size_t i = 0; i < std::min(a.size(), kComparedBytes); ++i)
      rate *= sample_.frequencies().of(a[i].bytes | b[i].bytes);
    return rate;
  }

  /// Each sequence, cut to the shortest, joins the bucket where it lets the least more through, or opens one
  /// while there is room.
  std::vector<Spelling> fill_buckets(std::span<const Sequence> sequences) {
    std::vector<Spelling> spellings;
    std::size_t size = kMaxProbeSpan;
    for (const Sequence& sequence : sequences)
      size = std::min(size, spellings.emplace_back(spell(sequence)).size());
    std::vector<Spelling> buckets;
    for (Spelling& own : spellings) {
      own.resize(size);
      const auto is_same = [&](const Spelling& bucket) {
        return std::ranges::equal(bucket, own, {}, &Position::bytes, &Position::bytes);
      };
      auto best = std::ranges::find_if(buckets, is_same);
      if (best == buckets.end() && buckets.size() < kMaxBuckets) {
        buckets.push_back(std::move(own));
        continue;
      }
      if (best == buckets.end())
        best = std::ranges::min_element(buckets, {}, [&](const Spelling& bucket) {
          return rate_of(bucket, own) - rate_of(bucket, bucket);
        });
      merge(*best, own);
    }
    return buckets;
  }

  /// Up to the first probe, or to a quit byte at the start of any character that the probes span.
  Reach reach_to(const Sequence& sequence, std::size_t first, std::size_t last, bool has_quit_bytes) {
    Reach reach = reach_before(sequence, encoding_);
    std::size_t offset = 0;
    for (const CharSet* const chars : sequence.classes) {
      const std::size_t next = offset + spell(*chars).size();
      Run run = run_of(*chars, encoding_);
      if (next > first) {
        const auto inside = static_cast<std::uint32_t>(first - std::min(first, offset));
        run.length =
            has_quit_bytes ? Bounds{0, next > last ? inside : run.length.max} : Bounds{inside, inside};
      }
      reach.append(run);
      if (next > (has_quit_bytes ? last : first)) break;
      offset = next;
    }
    return reach;
  }

  Probes probes_at(const OffsetChooser& chooser, Test test, const Factor& factor,
                   std::span<const Spelling> buckets) {
    const std::size_t first = chooser.offsets().front();
    Probes plan{.test = test,
                .quit_bytes = chooser.quit_bytes(first),
                .rate = chooser.rate(),
                .cost = chooser.loop_cost()};
    for (const std::size_t offset : chooser.offsets()) {
      Probe& probe = plan.probes.emplace_back(Probe{static_cast<std::uint32_t>(offset - first), {}});
      for (const Spelling& bucket : buckets) probe.buckets.push_back(bucket[offset].bytes);
    }
    // A quit byte is a candidate in itself.
    if (!plan.quit_bytes.empty()) plan.no_quit_bytes.masks[0] = 0x80;
    std::size_t ascii_distance = 0;
    for (const Sequence& sequence : factor.sequences) {
      const Reach reach = reach_to(sequence, first, chooser.offsets().back(), !plan.quit_bytes.empty());
      plan.reach = plan.sequences.empty() ? reach : plan.reach | reach;
      ascii_distance = std::max(ascii_distance, most_chars_before(sequence) + first);
      const Spelling spelling = spell(sequence);
      MaskedLiteral literal;
      for (std::size_t i = 0; i < std::min(spelling.size() - first, kMaxProbeSpan); ++i) {
        const MaskedByte byte = enclosing_mask(spelling[first + i].bytes);
        literal.masks[i] = byte.mask;
        literal.values[i] = byte.value;
        if (!spelling[first + i].quit_bytes.empty()) plan.no_quit_bytes.masks[i] = 0x80;
      }
      if (std::ranges::find(plan.sequences, literal) == plan.sequences.end())
        plan.sequences.push_back(literal);
    }
    if (ascii_distance < plan.reach.length.max && plan.reach.length.max <= kMaxProbeSpan &&
        !sample_.has_many(ByteSet::high()))
      plan.ascii_distance = static_cast<std::uint32_t>(ascii_distance);
    return plan;
  }

  Encoding encoding_;
  Isa isa_;
  const Sample& sample_;
  std::unordered_map<const CharSet*, Spelling> spellings_;
};

}  // namespace

std::optional<Probes> plan_probes(const Expr& expr, Encoding encoding, Isa isa, const Sample& sample) {
  return ProbePlanner(encoding, isa, sample).plan(expr);
}

std::optional<MaskedLiteral> as_masked_literal(const Expr& expr, Encoding encoding) {
  if (expr.length.max > kMaxProbeSpan || expr.is_nullable()) return std::nullopt;
  MaskedLiteral literal;
  std::size_t size = 0;
  for (const Expr& part : expr.parts()) {
    const Projection projection = project(part.chars, encoding);
    if (part.kind != Expr::Kind::Class || projection.sequences.size() > 1 || !projection.quit_bytes.empty())
      return std::nullopt;
    for (const ByteSet& bytes : projection.sequences.front()) {
      const std::optional<MaskedByte> byte = as_masked_byte(bytes);
      if (!byte) return std::nullopt;
      literal.masks[size] = byte->mask;
      literal.values[size++] = byte->value;
    }
  }
  return literal;
}

}  // namespace rxjit::detail
