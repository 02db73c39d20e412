// The times of a chunk's entries. A line with no timestamp has the time of the line before.
//
// Times are read only when asked for, so a search for something rare hardly reads any.
#pragma once

#include <cstddef>
#include <string_view>

#include "cut/entries.h"

namespace rxgrep {

class Timeline {
 public:
  explicit Timeline(const Entries& entries) : entries_(entries), inherited_(entries.chunk().dating.before) {}

  /// Its wrapper's, or else its timestamp's, or else `kNoTime`.
  [[nodiscard]] Instant own_time(const Entry& line);
  /// The first line from `start` up to `end` that has a time of its own, and that time; or else `end`.
  [[nodiscard]] std::pair<std::size_t, Instant> first_time(std::size_t start, std::size_t end);

  /// These are asked in the order of the text. An entry has the first time that it holds.
  [[nodiscard]] Instant time_of(const Entry& entry);
  [[nodiscard]] Instant time_before(std::size_t start);

  /// For the user, about the times read so far.
  [[nodiscard]] std::string_view caution() const;

 private:
  [[nodiscard]] Instant instant_of(const Stamp& stamp);

  const Entries& entries_;
  std::size_t known_ = 0;
  Instant inherited_;  // Of the line before `known_`.
  // The start of the minute of the last stamp, as it is written and as an instant, if that may be reused.
  Stamp minute_;
  Instant minute_start_ = kNoTime;
  bool has_postdated_line_ = false;
};

/// How much of an input's start tells its time format. More is read if it does not.
[[nodiscard]] std::size_t next_sample_size(std::size_t size);

/// Sets the dating of `sample`, which is an input's first lines, from those that start within `size` bytes.
/// Lines before the first timestamp get its time. False if they do not tell, unless they are all that can be
/// had: it then throws `InputError`.
bool detect_dating(const Framing& framing, Chunk& sample, std::size_t size, bool is_all);

}  // namespace rxgrep
