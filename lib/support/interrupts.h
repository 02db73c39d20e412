// Lets a language binding stop a long search, as Python must on Ctrl-C.
//
// The loops that can be slow poll a hook, which stops the search by throwing. The regex stays usable, as it
// does after a failed allocation.
#pragma once

#include <cstddef>

namespace rxjit::detail {

/// A binding has its own copy of the library, and sets this before its first search. It runs with no lock
/// held.
inline void (*interrupt_hook)() = nullptr;

inline void poll_interrupts() {
  if (interrupt_hook != nullptr) interrupt_hook();
}

/// For a loop whose rounds are too short to poll in each.
class InterruptPoller {
 public:
  /// A step takes a few nanoseconds.
  void count(std::size_t steps) {
    constexpr std::size_t kStepsPerPoll = 1 << 16;
    steps_ += steps;
    if (steps_ < kStepsPerPoll) return;
    steps_ = 0;
    poll_interrupts();
  }

 private:
  std::size_t steps_ = 0;
};

}  // namespace rxjit::detail
