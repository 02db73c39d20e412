// Construction with no throw.
#pragma once

#include "rxjit/error.h"

namespace rxjit::detail {

// Made in advance, as there may be no memory for it when it is needed.
inline const Error& out_of_memory = *new Error(ErrorCode::OutOfMemory, "out of memory");

template <class T>
[[nodiscard]] Result<T> attempt(const auto&... arguments) noexcept {
  try {
    return T(arguments...);
  } catch (const Error& error) {
    return error;
  } catch (...) {
    return out_of_memory;
  }
}

}  // namespace rxjit::detail
