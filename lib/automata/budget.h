// `Limits::states`, for a construction that must finish or refuse. It bounds the work too, though
// never below that of the default, so that a small limit counts states alone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>

#include "rxjit/error.h"
#include "rxjit/options.h"
#include "support/limits.h"

namespace rxjit::detail {

class Budget {
 public:
  explicit Budget(const Limits& limits)
      : max_states_(limits.states),
        max_work_(std::clamp(limits.states, Limits().states, kMostStates) * kWorkPerState) {}

  [[nodiscard]] std::size_t max_states() const { return max_states_; }
  [[nodiscard]] std::size_t max_work() const { return max_work_; }

  /// Both throw `Error` once past the limit. A step of work is a few nanoseconds, and at most a few bytes.
  void check_states(std::size_t live_states) const {
    if (live_states > max_states_) refuse();
  }
  void spend(std::size_t work) {
    work_ += work;
    if (work_ > max_work_) refuse();
  }

  [[noreturn]] void refuse() const {
    throw Error(ErrorCode::TooLarge,
                "this needs more than the limit of " + std::to_string(max_states_) +
                    " states, or the work of that many",
                how_to_raise("states"));
  }

 private:
  static constexpr std::size_t kWorkPerState = 200;
  static constexpr std::size_t kMostStates = std::numeric_limits<std::size_t>::max() / (4 * kWorkPerState);

  std::size_t max_states_;
  std::size_t max_work_;
  std::size_t work_ = 0;
};

}  // namespace rxjit::detail
