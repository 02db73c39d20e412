#include "tally/summary.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include <rxjit/match.h>

namespace rxgrep {

std::optional<double> parse_decimal(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  const rxjit::Match number(text, 0, text.size());
  // Most are whole, and read faster so.
  if (const std::optional<std::uint32_t> whole = number.as<std::uint32_t>()) return *whole;
  const std::optional<double> value = number.as<double>();
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return *value == 0 ? 0 : *value;  // Without its sign.
}

void Summary::add(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value);
  Bucket& bucket = buckets_[static_cast<std::uint32_t>(bits >> kLowBits)];
  bucket.low_sum += bits & kLowMask;
  ++bucket.count;
  bucket.max = std::max(bucket.max, value);
  min_ = std::min(min_, value);
}

void Summary::absorb(const Summary& other) {
  for (const auto& [high_bits, theirs] : other.buckets_) {
    Bucket& bucket = buckets_[high_bits];
    bucket = {bucket.low_sum + theirs.low_sum, bucket.count + theirs.count, std::max(bucket.max, theirs.max)};
  }
  min_ = std::min(min_, other.min_);
}

Summary::Figures Summary::figures() const {
  std::vector<Bucket> sorted;
  sorted.reserve(buckets_.size());
  for (const auto& [high_bits, bucket] : buckets_) sorted.push_back(bucket);
  std::ranges::sort(sorted, {}, &Bucket::max);

  std::uint64_t count = 0;
  long double sum = 0;
  for (const Bucket& bucket : sorted) {
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(bucket.max) & ~kLowMask;
    const long double base = std::bit_cast<double>(bits);
    const long double unit = std::bit_cast<double>(bits + 1) - base;
    sum +=
        (base * static_cast<long double>(bucket.count)) + (unit * static_cast<long double>(bucket.low_sum));
    count += bucket.count;
  }
  const auto percentile = [&](std::uint64_t percent) {
    std::uint64_t below = 0;
    return std::ranges::find_if(
               sorted, [&](const Bucket& bucket) { return (below += bucket.count) * 100 >= count * percent; })
        ->max;
  };
  const auto mean = static_cast<double>(sum / static_cast<long double>(count));
  return {min_, mean, percentile(50), percentile(95), percentile(99), sorted.back().max};
}

}  // namespace rxgrep
