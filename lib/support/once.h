// A value that is built on first need, by one thread.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

namespace rxjit::detail {

template <class T>
class Once {
 public:
  /// `build` returns a `T` or an optional one. Null if it gave none. If it throws, the next call tries again.
  const T* get(auto build) {
    if (!is_settled()) {
      const std::scoped_lock lock(mutex_);
      if (!is_settled()) {
        if (std::optional<T> built = build())
          published_.store(&value_.emplace(std::move(*built)), std::memory_order_release);
        is_settled_.store(true, std::memory_order_release);
      }
    }
    return peek();
  }

  /// Null until it is built.
  [[nodiscard]] const T* peek() const { return published_.load(std::memory_order_acquire); }
  [[nodiscard]] bool is_settled() const { return is_settled_.load(std::memory_order_acquire); }

 private:
  std::atomic<const T*> published_ = nullptr;
  std::atomic<bool> is_settled_ = false;
  std::mutex mutex_;
  std::optional<T> value_;
};

}  // namespace rxjit::detail
