// The ways that a timestamp is written.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "time/calendar.h"

namespace rxgrep {

/// A timestamp as it is written, which may leave things out.
struct Stamp {
  static constexpr int kUnknown = std::numeric_limits<int>::min();

  int year = kUnknown;
  int month = kUnknown;
  int day = kUnknown;
  /// Since the start of the day.
  Seconds seconds = 0;
  int nanos = 0;
  /// East of UTC, in seconds.
  int offset = kUnknown;

  /// With no offset it is local. With no year or no date, it is the last such time up to `latest`.
  /// `kNoTime` if there is no such day.
  [[nodiscard]] Instant instant(Seconds latest) const;
};

enum class Notation : std::uint8_t {
  // No other text looks like these.
  Iso,           ///< 2024-03-14T06:30:00.5+01:00, 2024/03/14 06:30:00,500
  MonthName,     ///< Mar 14 06:30:00, Thu Mar 14 06:30:00 2024, Mar 14, 2024 6:30:00 AM
  DayMonthName,  ///< 14/Mar/2024:06:30:00 +0100, Thu, 14 Mar 2024 06:30:00
  Glog,          ///< E0314 06:30:00.500000
  Logcat,        ///< 03-14 06:30:00.500
  Compact,       ///< 20240314063000, 20240314-06:30:00, 240314 063000
  Spark,         ///< 24/03/14 06:30:00 WARN name:
  // The file as a whole must show that it has these.
  DayFirst,    ///< 14/03/2024 06:30:00
  MonthFirst,  ///< 03/14/2024 06:30:00
  ShortDate,   ///< 14/03/24 06:30:00, whose order nothing shows.
  Epoch,       ///< 1710397800.5, and milliseconds, microseconds or nanoseconds.
  Custom,
};

constexpr Notation kLastUnmistakable = Notation::Spark;

/// The timestamp at the start of `text`. `custom` is a format for strptime, in which %f is a fraction.
[[nodiscard]] std::optional<Stamp> read_stamp(std::string_view text, Notation notation,
                                              std::string_view custom = {});

/// What is wrong with such a format, if anything.
[[nodiscard]] std::optional<std::string> problem_with_custom(std::string_view custom);

/// All of `text` as ISO 8601: a date, a time of day, or both.
[[nodiscard]] std::optional<Stamp> parse_iso(std::string_view text);

}  // namespace rxgrep
