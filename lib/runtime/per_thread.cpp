#include "runtime/per_thread.h"

#include <pthread.h>

#include <utility>

namespace rxjit::detail {
namespace {

class ThreadNumbers {
 public:
  static ThreadNumbers& instance() {
    // Never destroyed, since threads may outlive static destructors.
    static auto& numbers = *new ThreadNumbers;
    return numbers;
  }

  void claim() {
    const std::scoped_lock lock(mutex_);
    if (free_.empty()) {
      free_.reserve(2 * (std::size_t{issued_} + 1));  // So that `release` cannot fail.
      free_.push_back(++issued_);
    }
    thread_number = free_.back();
    free_.pop_back();
    if (has_key_) pthread_setspecific(key_, this);
  }

 private:
  // A key's destructor runs after those of thread_local objects, which may still search.
  ThreadNumbers() : has_key_(pthread_key_create(&key_, release) == 0) {
    pthread_atfork([] { instance().mutex_.lock(); }, [] { instance().mutex_.unlock(); },
                   [] { instance().mutex_.unlock(); });
  }

  static void release(void* self) {
    auto& numbers = *static_cast<ThreadNumbers*>(self);
    const std::scoped_lock lock(numbers.mutex_);
    numbers.free_.push_back(std::exchange(thread_number, 0));
  }

  pthread_key_t key_{};
  bool has_key_;
  std::mutex mutex_;
  std::vector<std::uint32_t> free_;
  std::uint32_t issued_ = 0;
};

}  // namespace

void claim_thread_number() { ThreadNumbers::instance().claim(); }

}  // namespace rxjit::detail
