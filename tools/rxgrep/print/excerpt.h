// --max-columns: the parts of a long line that are around its matches.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace rxgrep {

struct Span {
  std::size_t start = 0;
  std::size_t end = 0;
};

/// Parts of `text`, in order, of `columns` characters around each of the `marks` that is not yet shown. A
/// longer mark shows its start, and so does a text with none. Parts that would touch are one.
[[nodiscard]] std::vector<Span> excerpts(std::string_view text, std::span<const Span> marks,
                                         std::size_t columns);

}  // namespace rxgrep
