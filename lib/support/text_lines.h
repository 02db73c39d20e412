// The lines of a file that someone wrote.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace rxjit::detail {

inline constexpr std::size_t kNotFound = std::string_view::npos;

/// Calls `visit(line, index)` for each, with no byte-order mark and no LF or CRLF.
void for_each_line(std::string_view text, const auto& visit) {
  if (text.starts_with("\uFEFF")) text.remove_prefix(3);
  for (std::size_t index = 0; !text.empty(); ++index) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.ends_with('\r')) line.remove_suffix(1);
    visit(line, index);
  }
}

}  // namespace rxjit::detail
