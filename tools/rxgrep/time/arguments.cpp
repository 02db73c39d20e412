#include "time/arguments.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <utility>

#include "time/stamp.h"

namespace rxgrep {
namespace {

/// By its first letter, its first three, or its whole name.
std::optional<Seconds> unit_named(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, Seconds>, 5> kUnits{
      {{"second", 1}, {"minute", 60}, {"hour", kHour}, {"day", kDay}, {"week", 7 * kDay}}};
  // "ms" is not minutes.
  if (name.size() > 3 && name.ends_with('s')) name.remove_suffix(1);
  for (const auto& [unit, seconds] : kUnits) {
    if (name == unit || name == unit.substr(0, 1) || name == unit.substr(0, 3)) return seconds;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Seconds> parse_duration(std::string_view text) {
  constexpr Seconds kMost = kDay * 365 * 1000;
  const auto take = [&](std::string_view bytes) {
    const std::string_view run = text.substr(0, text.find_first_not_of(bytes));
    text.remove_prefix(run.size());
    return run;
  };
  Seconds total = 0;
  do {
    const std::string_view digits = take("0123456789");
    take(" ");
    const std::optional<Seconds> unit = unit_named(take("abcdefghijklmnopqrstuvwxyz"));
    take(" ");
    std::uint32_t count = 0;
    if (!unit || std::from_chars(digits.data(), digits.data() + digits.size(), count).ec != std::errc())
      return std::nullopt;
    total = std::min(total + (count * *unit), kMost);
  } while (!text.empty());
  return total;
}

std::optional<Instant> parse_moment(std::string_view text, Instant now) {
  if (text == "now") return now;
  const Seconds present = now / kNanosPerSecond;
  if (constexpr std::string_view kAgo = " ago"; text.ends_with(kAgo)) {
    const std::optional<Seconds> span = parse_duration(text.substr(0, text.size() - kAgo.size()));
    return span ? std::optional(to_instant(present - *span, now % kNanosPerSecond)) : std::nullopt;
  }
  const std::optional<Stamp> stamp = parse_iso(text);
  if (!stamp) return std::nullopt;
  const bool is_local = stamp->offset == Stamp::kUnknown;
  const std::optional<Seconds> midnight =
      stamp->year != Stamp::kUnknown
          ? start_of_day(stamp->year, stamp->month, stamp->day)
          : floor_divide(is_local ? to_local(present) : present + stamp->offset, kDay) * kDay;
  if (!midnight) return std::nullopt;
  const Seconds shown = *midnight + stamp->seconds;
  return to_instant(is_local ? from_local(shown) : shown - stamp->offset, stamp->nanos);
}

}  // namespace rxgrep
