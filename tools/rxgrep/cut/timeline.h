// The times of a chunk's entries. A line with no timestamp has the time of the line before.
//
// Times are read only when asked for, so a search for something rare hardly reads any.
//
// When clocks go back, they show one hour twice. A timestamp in that hour means the first time, unless that
// would put it before the line before. Any other timestamp is *settled*: it needs no other line to be read.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "cut/entries.h"

namespace rxgrep {

/// Each function throws `InputError` if a timestamp is ambiguous.
class Timeline {
 public:
  explicit Timeline(const Entries& entries)
      : entries_(entries),
        dating_(entries.chunk().dating),
        inherited_(dating_.before),
        before_repeat_(dating_.before) {}

  /// Its wrapper's, or else its timestamp's, or else `kNoTime`.
  [[nodiscard]] Instant own_time(const Entry& line);
  /// The same, but `kNoTime` unless it is settled.
  [[nodiscard]] Instant settled_time(const Entry& line);
  /// The first line from `start` up to `end` that has a time of its own, and that time; or else `end`.
  [[nodiscard]] std::pair<std::size_t, Instant> first_time(std::size_t start, std::size_t end);
  [[nodiscard]] bool has_settled_line();

  /// These are asked in the order of the text. An entry has the first time that it holds.
  [[nodiscard]] Instant time_of(const Entry& entry);
  [[nodiscard]] Instant time_before(std::size_t start);

  /// For the user, about the timestamps read so far: a doubt, and the first that had no time.
  [[nodiscard]] std::string_view caution() const;
  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  /// The first and the last instant that a line can have.
  using Readings = std::pair<Instant, Instant>;

  [[nodiscard]] Readings readings_of(const Entry& line);
  void read_minute(const Stamp& minute, std::string_view line);
  [[nodiscard]] Instant choose_in_repeated_hour(std::size_t start, Readings readings);

  const Entries& entries_;
  const Dating& dating_;
  std::size_t known_ = 0;
  Instant inherited_;  // Of the line before `known_`.
  std::size_t last_repeat_ = 0;
  Instant before_repeat_;  // Of the line before `last_repeat_`.
  // The start of the minute of the last timestamp.
  Stamp minute_{.seconds = -kDay};
  Readings minute_readings_;
  bool has_future_line_ = false;
  std::string fault_;
};

}  // namespace rxgrep
