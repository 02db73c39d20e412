// The mean and percentiles of any number of values, in bounded memory, whatever their order.
//
// As in an HDR histogram, values that share a sign, an exponent and the first 7 bits after the point share a
// bucket, so they are within 0.8% of each other. A bucket knows its greatest value, which is what a
// percentile gives. It sums the other bits as integers, so no rounding depends on which thread met which
// value.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <unordered_map>

namespace rxgrep {

/// All of `text` as a finite decimal number, apart from spaces around it.
[[nodiscard]] std::optional<double> parse_decimal(std::string_view text);

class Summary {
 public:
  struct Figures {
    double min, mean, p50, p95, p99, max;
  };

  void add(double value);
  void absorb(const Summary& other);

  /// There must be a value. A percentile is the least value that so many do not exceed.
  [[nodiscard]] Figures figures() const;

 private:
  static constexpr int kLowBits = std::numeric_limits<double>::digits - 1 - 7;
  static constexpr std::uint64_t kLowMask = (std::uint64_t{1} << kLowBits) - 1;

  struct Bucket {
    __extension__ unsigned __int128 low_sum = 0;
    std::uint64_t count = 0;
    double max = std::numeric_limits<double>::lowest();
  };

  std::unordered_map<std::uint32_t, Bucket> buckets_;
  double min_ = std::numeric_limits<double>::max();
};

}  // namespace rxgrep
