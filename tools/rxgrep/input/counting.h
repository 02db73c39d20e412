// Counting line ends at the speed of the cache.
#pragma once

#include <cstdint>
#include <string_view>

namespace rxgrep {

[[nodiscard]] std::uint64_t count_bytes(std::string_view text, char byte);

}  // namespace rxgrep
