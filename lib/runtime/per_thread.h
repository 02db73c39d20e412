// An object for each thread, found with no lock. It is why a Regex needs no scratch argument.
//
// Threads are numbered, and a number passes to a new thread when its holder exits, with all its objects.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace rxjit::detail {

/// From 1; or 0 until the thread claims one.
inline constinit thread_local std::uint32_t thread_number = 0;

void claim_thread_number();

template <class T>
class PerThread {
 public:
  /// The calling thread's, constructed from `arguments` on first use.
  template <class... Arguments>
  T& get(Arguments&... arguments) {
    const std::uint32_t number = thread_number;
    T* const found = number < kNearSlots ? near_[number].get() : find_far(number);
    return found != nullptr ? *found : create(arguments...);
  }

  /// Destroys the calling thread's.
  void discard() { own_slot() = nullptr; }

 private:
  using Slot = std::unique_ptr<T>;

  // The first few threads find theirs with one load, which shows in a search of one line.
  static constexpr std::uint32_t kNearSlots = 16;

  [[nodiscard]] T* find_far(std::uint32_t number) const {
    const Slot* const shelf = shelves_[std::bit_width(number)].load(std::memory_order_acquire);
    return shelf != nullptr ? shelf[number - std::bit_floor(number)].get() : nullptr;
  }

  Slot& own_slot() {
    if (thread_number == 0) claim_thread_number();
    if (thread_number < kNearSlots) return near_[thread_number];
    const std::uint32_t first = std::bit_floor(thread_number);
    std::atomic<Slot*>& shelf = shelves_[std::bit_width(thread_number)];
    const std::scoped_lock lock(mutex_);
    if (shelf.load() == nullptr) shelf.store(owned_.emplace_back(first).data());
    return shelf.load()[thread_number - first];
  }

  template <class... Arguments>
  [[gnu::noinline]] T& create(Arguments&... arguments) {
    Slot& slot = own_slot();
    if (slot == nullptr) slot = std::make_unique<T>(arguments...);
    return *slot;
  }

  std::array<Slot, kNearSlots> near_;
  // Each shelf is twice the size of the one before, so none ever moves. Linux has at most 2^22 threads.
  std::array<std::atomic<Slot*>, 24> shelves_{};
  std::mutex mutex_;
  std::vector<std::vector<Slot>> owned_;
};

}  // namespace rxjit::detail
