#include "time/arguments.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <utility>

#include "common/source.h"
#include "time/clock_suffix.h"
#include "time/given_layout.h"
#include "time/stamp_reader.h"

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

std::optional<int> days_from_today(std::string_view word) {
  if (word == "yesterday") return -1;
  if (word == "today") return 0;
  return word == "tomorrow" ? std::optional(1) : std::nullopt;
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
  if (text.starts_with('@')) {
    const std::optional<Stamp> stamp = read_whole_stamp(text.substr(1), *layout_of_format("%s"));
    return stamp ? std::optional(to_instant(stamp->seconds, stamp->nanos)) : std::nullopt;
  }
  std::string_view length = text.substr(text.starts_with('-') ? 1 : 0);
  if (constexpr std::string_view kAgo = " ago"; length.ends_with(kAgo)) length.remove_suffix(kAgo.size());
  if (const std::optional<Seconds> span = parse_duration(length))
    return to_instant(present - *span, now % kNanosPerSecond);

  const std::string_view word = text.substr(0, text.find(' '));
  const std::optional<int> days = days_from_today(word);
  if (days) text = word == text ? "00:00" : text.substr(word.size() + 1);
  std::optional<Stamp> stamp = read_whole_stamp(text, argument_layout());
  if (!stamp || (days && stamp->year != Stamp::kUnknown)) return std::nullopt;
  // The stamp is moved to the first of January 1970, and given the seconds from there.
  const Zone& zone = stamp->zone != nullptr ? *stamp->zone : Zone::local();
  const Seconds shown_now =
      stamp->offset != Stamp::kUnknown ? present + stamp->offset : zone.to_local(present);
  const std::optional<Seconds> midnight = stamp->year != Stamp::kUnknown
                                              ? start_of_day(stamp->year, stamp->month, stamp->day)
                                              : (floor_divide(shown_now, kDay) + days.value_or(0)) * kDay;
  if (!midnight) return std::nullopt;
  stamp->year = 1970;
  stamp->month = stamp->day = 1;
  stamp->seconds += *midnight;
  try {
    return stamp->instants({}).first;
  } catch (const tools::InputError&) {
    return std::nullopt;
  }
}

const Zone* parse_zone(std::string_view text) {
  if (text == "local") return &Zone::local();
  if (const Zone* const zone = Zone::named(text)) return zone;
  Stamp stamp;
  read_zone(text, stamp);
  return stamp.offset != Stamp::kUnknown ? &Zone::fixed(stamp.offset) : nullptr;
}

}  // namespace rxgrep
