// Recursion that cannot overflow the stack: where the thread's own runs low, it goes on in a new one.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

namespace rxjit::detail {

/// False also on a stack that the thread library does not know, such as a coroutine's.
[[nodiscard]] bool has_stack(std::size_t bytes);
/// Runs `step` on a new stack with room for `bytes` and more. Exceptions pass through.
void run_on_new_stack(std::size_t bytes, const std::function<void()>& step);

/// Runs `step` with at least `bytes` of stack.
auto with_stack(std::size_t bytes, const auto& step) -> decltype(step()) {
  if (has_stack(bytes)) return step();
  if constexpr (std::is_void_v<decltype(step())>) {
    run_on_new_stack(bytes, step);
  } else {
    std::optional<decltype(step())> result;
    run_on_new_stack(bytes, [&] { result.emplace(step()); });
    return std::move(*result);
  }
}

/// A tree up to this high is walked with no check, in this much stack.
constexpr std::size_t kShallowHeight = 24;
constexpr std::size_t kShallowBytes = 128 << 10;

/// Runs `step`, which is one level of a recursion over a tree of `height`.
auto descend(std::size_t height, const auto& step) -> decltype(step()) {
  return height <= kShallowHeight ? step() : with_stack(kShallowBytes, step);
}

}  // namespace rxjit::detail
