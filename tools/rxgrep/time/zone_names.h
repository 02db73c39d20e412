// The abbreviations that timestamps have for zones, such as PST and MSK.
//
// An abbreviation stands for the winter or the summer time of a zone. Its offset comes from the tz database,
// for the timestamp's own date: MSK was four hours ahead of UTC in 2012, and is three now.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "time/zone.h"

namespace rxgrep {

struct Abbreviation {
  enum class Kind : std::uint8_t {
    Winter,
    Summer,
    /// It means different zones in different countries.
    Ambiguous,
  };

  std::string_view name;
  const char* zone = nullptr;
  Kind kind = Kind::Winter;
  /// A message may start with the same letters, as with WEST.
  bool is_word = false;

  /// Its offset around the time `local`. It is that of the `input`'s zone if this has the abbreviation.
  [[nodiscard]] std::optional<Seconds> offset_at(Seconds local, const Zone& input) const;
};

/// A quick test of its first three letters.
[[nodiscard]] bool may_start_abbreviation(std::string_view text);
/// Null if `name` is none.
[[nodiscard]] const Abbreviation* find_abbreviation(std::string_view name);

}  // namespace rxgrep
