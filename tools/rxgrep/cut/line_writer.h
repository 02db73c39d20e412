// Filling chunks with lines that were elsewhere in the input, each with its place there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "cut/entries.h"

namespace rxgrep {

struct LinePlace {
  std::uint64_t offset = 0;
  /// How many of the input's lines come before it.
  std::uint64_t line = 0;
  Wrapping wrapping;
};

/// Gives each line of the chunk to `visit`, with its place. `lines` counts those of the input before the
/// chunk, and is moved past it. Returns the place of the chunk's end.
LinePlace for_each_placed_line(const Entries& entries, std::uint64_t& lines, const auto& visit) {
  const Chunk& chunk = entries.chunk();
  const auto place_at = [&](std::size_t position) {
    const Chunk::Anchor anchor = chunk.place_of(position);
    return LinePlace{anchor.offset, lines + static_cast<std::uint64_t>(anchor.extra_lines), anchor.wrapping};
  };
  for (std::size_t start = 0; start < chunk.size(); ++lines) {
    const Entry line = entries.line_at(start);
    visit(line, place_at(start));
    start = line.next;
  }
  const LinePlace end = place_at(chunk.size());
  lines = end.line;
  return end;
}

/// Takes the chunks of one input, in order.
class LineWriter {
 public:
  /// Each line of `text` gets the same place.
  void write(const LinePlace& place, std::string_view text, Chunk& chunk) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size()) + 1);
      set_place(place, chunk);
      chunk.write(line);
      lines_ += line.ends_with('\n') ? 1U : 0U;
      text.remove_prefix(line.size());
    }
  }

  /// `next` is the place of the next chunk's first line.
  void end_chunk(const LinePlace& next, Chunk& chunk) {
    set_place(next, chunk);
    lines_ = next.line;
  }

 private:
  void set_place(const LinePlace& place, Chunk& chunk) const {
    chunk.set_place(place.offset, static_cast<std::int64_t>(place.line - lines_), place.wrapping);
  }

  std::uint64_t lines_ = 0;  // Those of the input before the chunk, and those in its text.
};

}  // namespace rxgrep
