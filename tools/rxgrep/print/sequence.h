// Printing that depends on the chunks before: context, and a record that was printed before it was complete.
#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "cut/timeline.h"
#include "print/format.h"

namespace rxgrep {

/// Takes one input's chunks, in order.
class SequencePrinter {
 public:
  struct Page {
    const Origin& origin;
    const Entries& entries;
    const Selection& selection;
    std::uint64_t first_number;
    /// The input's lines in the chunk, if they were counted.
    std::uint64_t line_count;
    /// How much of the chunk's first record has been printed, when it was provisional. It is kept up to date.
    std::size_t& shown_early;
    Format& format;
    std::string& out;
  };

  explicit SequencePrinter(const Search& search) : search_(search), settings_(search.settings.output) {}

  /// `has_printed` is shared by all inputs, since groups of context are set apart across them.
  void print(const Page& page, bool& has_printed);

  [[nodiscard]] bool owes_context() const { return owed_ > 0; }

 private:
  struct SavedEntry {
    Chunk chunk;
    std::uint64_t number;
    Instant time;
  };

  /// The start of the entry that is `count` before the one at `start`, or else `floor`. Lowers `count` to how
  /// far it went.
  [[nodiscard]] static std::size_t go_back(const Entries& entries, std::size_t start, std::size_t floor,
                                           std::uint64_t& count);
  void write(const Page& page, Hit hit);
  void write_saved(const Page& page, std::size_t count);
  void save_tail(const Page& page, std::size_t floor, LineCounter& counter, Timeline& timeline);
  [[nodiscard]] Instant time_of(const Entry& context, Timeline& timeline) const {
    return settings_.shows_times ? timeline.time_of(context) : kNoTime;
  }

  const Search& search_;
  const OutputSettings& settings_;
  std::deque<SavedEntry> saved_;  // The last entries of earlier chunks, none of them printed.
  std::uint64_t owed_ = 0;
  bool has_gap_ = true;  // Before `saved_`, since the last entry that was printed.
};

}  // namespace rxgrep
