#include "support/stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <cstdint>
#include <exception>
#include <new>

// AddressSanitizer defines these, and must be told of each switch.
extern "C" [[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* bottom,
                                                             std::size_t size);
extern "C" [[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** bottom,
                                                              std::size_t* size);

namespace rxjit::detail {
namespace {

// Beyond what was asked for, so that a deep recursion switches seldom. Pages that are not used cost nothing.
constexpr std::size_t kSpareBytes = 1 << 20;
constexpr std::size_t kGuardBytes = 64 << 10;

struct Extent {
  std::uintptr_t bottom = 0;
  std::size_t size = 0;
};

Extent own_stack() {
  pthread_attr_t attributes;
  void* bottom = nullptr;
  std::size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(bottom), size};
}

Extent& current_stack() {
  thread_local Extent extent = own_stack();
  return extent;
}

struct Call {
  const std::function<void()>& step;
  std::exception_ptr thrown;
};

thread_local Call* starting_call = nullptr;

void run_call() {
  const bool is_watched = __sanitizer_start_switch_fiber != nullptr;
  const void* old_bottom = nullptr;
  std::size_t old_size = 0;
  if (is_watched) __sanitizer_finish_switch_fiber(nullptr, &old_bottom, &old_size);
  Call& call = *starting_call;
  try {
    call.step();
  } catch (...) {
    call.thrown = std::current_exception();
  }
  if (is_watched) __sanitizer_start_switch_fiber(nullptr, old_bottom, old_size);
}

void switch_to(char* bottom, std::size_t size) {
  const bool is_watched = __sanitizer_start_switch_fiber != nullptr;
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = bottom, .ss_flags = 0, .ss_size = size};
  callee.uc_link = &caller;
  makecontext(&callee, run_call, 0);
  void* saved = nullptr;
  if (is_watched) __sanitizer_start_switch_fiber(&saved, bottom, size);
  swapcontext(&caller, &callee);
  if (is_watched) __sanitizer_finish_switch_fiber(saved, nullptr, nullptr);
}

}  // namespace

bool has_stack(std::size_t bytes) {
  const auto [bottom, size] = current_stack();
  const std::size_t free = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - bottom;
  return free >= bytes && free < size;
}

void run_on_new_stack(std::size_t bytes, const std::function<void()>& step) {
  const std::size_t size = bytes + kSpareBytes;
  void* const mapping = mmap(nullptr, kGuardBytes + size, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  mprotect(mapping, kGuardBytes, PROT_NONE);
  char* const bottom = static_cast<char*>(mapping) + kGuardBytes;

  Call call{step};
  starting_call = &call;
  const Extent outer = std::exchange(current_stack(), {reinterpret_cast<std::uintptr_t>(bottom), size});
  switch_to(bottom, size);
  current_stack() = outer;
  starting_call = nullptr;
  munmap(mapping, kGuardBytes + size);
  if (call.thrown) std::rethrow_exception(call.thrown);
}

}  // namespace rxjit::detail
