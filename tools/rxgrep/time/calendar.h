// Instants and dates, and how they are shown: on the clock of TZ.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

namespace rxgrep {

/// Each counts from the start of 1970, with no leap seconds. An instant counts nanoseconds, in UTC.
using Instant = std::int64_t;
using Seconds = std::int64_t;

constexpr Instant kNoTime = std::numeric_limits<Instant>::min();
constexpr Instant kEndOfTime = std::numeric_limits<Instant>::max();
constexpr std::int64_t kNanosPerSecond = 1'000'000'000;
constexpr Seconds kMinute = 60;
constexpr Seconds kHour = 60 * kMinute;
/// Zones change their offsets only at multiples of this.
constexpr Seconds kQuarterHour = kHour / 4;
constexpr Seconds kDay = 24 * kHour;
constexpr Instant kHalfYear = 183 * kDay * kNanosPerSecond;

[[nodiscard]] constexpr std::int64_t floor_divide(std::int64_t value, std::int64_t unit) {
  return (value / unit) - (value % unit < 0 ? 1 : 0);
}

/// Before 1678 or after 2261, it is the first or the last instant.
[[nodiscard]] Instant to_instant(Seconds seconds, std::int64_t nanos = 0);
[[nodiscard]] Instant current_instant();

/// The start of that day, if there is one.
[[nodiscard]] std::optional<Seconds> start_of_day(int year, int month, int day);
[[nodiscard]] int year_of(Seconds seconds);

/// As 2024-03-14T06:30:00+01:00, with any fraction in milli-, micro- or nanoseconds.
[[nodiscard]] std::string to_iso(Seconds utc, std::int64_t nanos = 0);
[[nodiscard]] std::string instant_to_iso(Instant time);

/// The start of the step that holds `utc`. Steps are laid out on the local clock, so a day starts at
/// midnight.
[[nodiscard]] Seconds start_of_step(Seconds utc, Seconds step);
[[nodiscard]] Seconds start_of_next_step(Seconds start, Seconds step);

}  // namespace rxgrep
