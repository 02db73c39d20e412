// Times and spans of time, as a command line gives them.
#pragma once

#include <optional>
#include <string_view>

#include "time/calendar.h"

namespace rxgrep {

/// As `30s`, `5m`, `1h30m`, `1d`, `1w` or `2 hours`.
[[nodiscard]] std::optional<Seconds> parse_duration(std::string_view text);

/// An ISO 8601 date or time, a time of today, `now`, or a duration and ` ago`.
[[nodiscard]] std::optional<Instant> parse_moment(std::string_view text, Instant now);

}  // namespace rxgrep
