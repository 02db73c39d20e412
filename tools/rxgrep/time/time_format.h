// Where the lines of one input have their timestamps.
//
// An input has one layout, at the start of its lines, a few words in, under a key, or in two columns. A date
// further on is part of a message. Logs do change their layout, so an unmistakable timestamp counts in any
// input if it starts a line or follows only a level, and so do an access log's and the usual keys of JSON.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "time/stamp_reader.h"

namespace rxgrep {

struct TimeFormat {
  /// Of the columns that a W3C log's `#Fields:` names, from 0.
  struct W3c {
    std::size_t date = 0;
    std::size_t time = 0;
    bool is_local = false;
  };

  /// Null until it is detected.
  const StampLayout* layout = nullptr;
  Languages languages;
  /// How many words may come before the timestamp.
  std::size_t max_words = 0;
  /// Otherwise a line that starts with a blank continues the one before.
  bool is_indented = false;
  /// Of JSON, or of `key=value` pairs.
  std::optional<std::string> key;
  /// Lines have that key even if they do not start with a brace.
  bool has_keys_inside = false;
  std::optional<W3c> columns;
  bool has_colors = false;
  // Most of the input's timestamps have these, so a word such as WEST is a zone, and 2048 is a year.
  bool has_zones = false;
  bool has_years_apart = false;

  /// `line` may have colour codes.
  [[nodiscard]] std::optional<Stamp> find_in(std::string_view line) const;

  /// The timestamp that starts the value of a key, as `KeyedValues` gives it.
  [[nodiscard]] std::optional<Stamp> read_value(std::string_view value, bool may_be_epoch) const;
};

/// The keys that name the time of their line, the likeliest first.
[[nodiscard]] std::span<const std::string_view> time_keys();
[[nodiscard]] bool is_time_key(std::string_view key);

/// The timestamp that starts `text` in any unmistakable layout, in English, if it has no flaw.
[[nodiscard]] std::optional<Stamp> read_unmistakable(std::string_view text);

}  // namespace rxgrep
