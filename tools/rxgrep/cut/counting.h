// Passes over a whole chunk, at the speed of the cache.
#pragma once

#include <cstdint>
#include <string_view>

namespace rxgrep {

[[nodiscard]] std::uint64_t count_bytes(std::string_view text, char byte);
/// One pass for both, as nearly every chunk has neither.
[[nodiscard]] bool has_nul_or_escape(std::string_view text);

}  // namespace rxgrep
