// Selected lines with the lines around them, across the edges of chunks.
#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "output/format.h"
#include "piece.h"

namespace rxgrep {

/// Takes one input's pieces, in order.
class ContextPrinter {
 public:
  explicit ContextPrinter(const Search& search) : search_(search) {}

  /// Appends to the piece's output. `has_printed` is shared by all inputs, since groups are set apart across
  /// them.
  void print(Piece& piece, const Origin& origin, Format& format, bool& has_printed);

  [[nodiscard]] bool owes_lines() const { return lines_owed_ > 0; }

 private:
  struct SavedLine {
    std::string text;
    bool had_return;
    std::uint64_t offset;
  };

  /// The start of the line that is `count` before the one at `start`, or else `floor`. Lowers `count` to how
  /// far it went.
  [[nodiscard]] std::size_t go_back(std::string_view text, std::size_t start, std::size_t floor,
                                    std::uint64_t& count) const;
  void save_tail(const Piece& piece, std::size_t floor);

  const Search& search_;
  std::deque<SavedLine> saved_;  // The last lines of earlier chunks, none of them printed.
  std::uint64_t lines_owed_ = 0;
  std::uint64_t next_number_ = 0;  // Of the line after the last one printed, if any was.
};

}  // namespace rxgrep
