// The places in a line where its timestamp may be: its start, its later words, the values of its keys, and
// its columns.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "decode/json_object.h"

namespace rxgrep {

/// A timestamp is sought in so much of a line.
constexpr std::size_t kMaxPrefixBytes = 2048;

[[nodiscard]] std::string_view without_indent(std::string_view line);
/// After syslog's priority and version, and a bracket or a quote.
[[nodiscard]] std::string_view after_opening(std::string_view line);

/// Gives `visit` the rest of the line from the start of each later word, and how many come before it, until
/// it returns true. A file's name with a date in it is one word, and all in brackets or quotes counts as one.
void for_each_later_word(std::string_view line, std::size_t max_words, const auto& visit) {
  static constexpr std::array<bool, 256> kParts = [] {
    std::array<bool, 256> parts{};
    for (const char each : std::string_view(" \t[]()<>\"'=|,;"))
      parts[static_cast<unsigned char>(each)] = true;
    return parts;
  }();
  const auto parts_words = [&](std::size_t at) { return kParts[static_cast<unsigned char>(line[at])]; };
  const std::size_t end = std::min(line.size(), kMaxPrefixBytes);
  std::size_t depth = 0;
  bool is_quoted = false;
  std::size_t words = 0;
  for (std::size_t at = 0; at < end && max_words > 0;) {
    bool was_outside = false;
    while (at < end && !parts_words(at)) ++at;
    const bool follows_word = at > 0;
    for (; at < end && parts_words(at); ++at) {
      was_outside |= depth == 0 && !is_quoted;
      is_quoted ^= line[at] == '"';
      if (line[at] == '[') ++depth;
      if (line[at] == ']' && depth > 0) --depth;
    }
    words += follows_word && was_outside ? 1 : 0;
    if (at == end || words > max_words) return;
    if (follows_word && visit(line.substr(at), std::max<std::size_t>(words, 1))) return;
  }
}

/// Where the line's JSON object starts, or else its size.
[[nodiscard]] std::size_t start_of_object(std::string_view line);
/// Whether the word at `at` is in the value of a key, as in `due=2030-01-01`.
[[nodiscard]] bool follows_key(std::string_view line, std::size_t at);

/// The keys of a line and their values: the members of its JSON object, or else its `key=value` pairs.
class KeyedValues {
 public:
  explicit KeyedValues(std::string_view line);

  /// The value of a pair runs on to the end of the line, since a timestamp may have a space in it.
  [[nodiscard]] std::optional<JsonMember> next();

 private:
  std::optional<JsonObject> object_;
  std::string_view rest_;
};

/// The columns of a W3C log, which blanks separate.
class Columns {
 public:
  explicit Columns(std::string_view line) : rest_(line) {}

  [[nodiscard]] std::optional<std::string_view> next();

 private:
  std::string_view rest_;
};

}  // namespace rxgrep
