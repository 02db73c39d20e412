// The words with which a limit is refused.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace rxjit::detail {

/// A hint that names a field of `Limits`, and the tools' flag for it.
[[nodiscard]] inline std::string how_to_raise(std::string_view field) {
  std::string flag(field);
  std::ranges::replace(flag, '_', '-');
  return "--max-" + flag + " raises the limit, or in a program, Options::limits." + std::string(field);
}

}  // namespace rxjit::detail
