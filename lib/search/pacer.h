// Chooses among the forms of a line search by what each has lately cost on the text at hand.
//
// A form costs its floor, which is known, and an excess for the lines that it cannot decide, which depends on
// the text. The excess of a form that is not in use fades, so that it gets another try when the text has
// changed.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "search/tiers.h"

namespace rxjit::detail {

class Pacer {
 public:
  /// In nanoseconds a byte, for each `LineForm`.
  using Costs = std::array<double, 4>;
  static constexpr double kUnavailable = std::numeric_limits<double>::infinity();

  [[nodiscard]] LineForm cheapest(const Costs& floors) const {
    std::size_t best = floors.size() - 1;
    for (std::size_t form = best; form-- > 0;) {
      if (floors[form] + excesses_[form] <= floors[best] + excesses_[best]) best = form;
    }
    return static_cast<LineForm>(best);
  }

  /// Notes that `form` spent `excess` nanoseconds above its floor on `bytes`, and `floor` on each.
  void record(LineForm form, std::size_t bytes, double floor, double excess) {
    const auto size = static_cast<double>(bytes);
    // Fading by time spent makes a trial of a bad form a fixed share of the time, however bad it is.
    const double spent = (floor * size) + excess;
    for (std::size_t other = 0; other < excesses_.size(); ++other) {
      double& estimate = excesses_[other];
      if (other == static_cast<std::size_t>(form)) {
        estimate = ((estimate * kMemoryBytes) + excess) / (kMemoryBytes + size);
      } else {
        estimate = std::max(0.0, estimate - (spent * kTrialShare / kMemoryBytes));
      }
    }
  }

 private:
  // The estimates average over about this much text.
  static constexpr double kMemoryBytes = 8 << 10;
  static constexpr double kTrialShare = 0.03;

  Costs excesses_{};
};

}  // namespace rxjit::detail
