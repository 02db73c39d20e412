// Times and spans of time, as a command line gives them.
#pragma once

#include <optional>
#include <string_view>

#include "time/calendar.h"
#include "time/zone.h"

namespace rxgrep {

/// As `30s`, `5m`, `1h30m`, `1d`, `1w` or `2 hours`.
[[nodiscard]] std::optional<Seconds> parse_duration(std::string_view text);

/// An ISO 8601 date or time, `now`, a duration ago, `today` or `yesterday` and any time of day, or
/// `@` and the seconds since 1970.
[[nodiscard]] std::optional<Instant> parse_moment(std::string_view text, Instant now);

/// A name such as `Europe/Berlin`, an offset such as `+05:30`, or `local`. Null if it is none.
[[nodiscard]] const Zone* parse_zone(std::string_view text);

}  // namespace rxgrep
