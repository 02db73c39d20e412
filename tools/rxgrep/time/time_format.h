// Where the lines of one input have their timestamps, and how that is told from its first lines.
//
// An input has one notation, at the start of its lines, a few words in, or under a key of JSON. A date
// further on is part of a message. Logs do change their layout, so an unmistakable timestamp counts in any
// input if it starts a line or follows only a level, and so do an access log's and the usual keys of JSON.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "time/stamp.h"

namespace rxgrep {

struct TimeFormat {
  Notation notation = Notation::Iso;
  std::string_view custom;
  /// How many words may come before the timestamp.
  std::size_t max_words = 0;
  /// Otherwise a line that starts with a blank continues the one before.
  bool is_indented = false;
  std::optional<std::string> json_key;

  /// `line` may have colour codes.
  [[nodiscard]] std::optional<Stamp> find_in(std::string_view line) const;
};

struct Detection {
  TimeFormat format;
  /// Lines have such timestamps.
  bool is_found = false;
  /// But these do not show which number is the day.
  bool is_ambiguous = false;
};

/// `sample` is lines. `custom` is a format for strptime, or empty, and must outlive the result.
[[nodiscard]] Detection detect_time_format(std::string_view sample, char terminator, std::string_view custom);

}  // namespace rxgrep
