#include "time/stamp.h"

#include <optional>
#include <string>

#include "common/source.h"

namespace rxgrep {
namespace {

using Times = std::pair<Seconds, Seconds>;

/// When the clock of the stamp's zone showed `local`.
Times times_showing(Seconds local, const Stamp& stamp, const Defaults& defaults) {
  if (stamp.offset != Stamp::kUnknown) return {local - stamp.offset, local - stamp.offset};
  if (stamp.zone != nullptr) return stamp.zone->from_local(local);
  const Zone& zone = defaults.zone != nullptr ? *defaults.zone : Zone::local();
  if (stamp.has_unknown_zone && defaults.zone == nullptr) {
    throw tools::InputError(
        "its timestamps name a zone that is not known; give the zone, as in --zone=Europe/Paris");
  }
  if (stamp.abbreviation == nullptr) return zone.from_local(local);
  if (const std::optional<Seconds> offset = stamp.abbreviation->offset_at(local, zone))
    return {local - *offset, local - *offset};
  // The tz database has only a number where programs still write AST for Riyadh, or BST for Dhaka.
  if (defaults.zone != nullptr && zone.setting_at(local).abbreviation.find_first_of("+-") == 0)
    return zone.from_local(local);
  throw tools::InputError(
      "its timestamps say " + std::string(stamp.abbreviation->name) +
      ", which is ambiguous, and the input's zone has no such abbreviation; give the zone, as "
      "in --zone=America/Chicago or --zone=+08:00");
}

}  // namespace

std::pair<Instant, Instant> Stamp::instants(const Defaults& defaults) const {
  constexpr std::pair kNone(kNoTime, kNoTime);
  const auto on = [&](Seconds midnight) { return times_showing(midnight + seconds, *this, defaults); };
  const auto exactly = [&](Times times) {
    return std::pair(to_instant(times.first, nanos), to_instant(times.second, nanos));
  };
  if (flaw != Flaw::None) return kNone;
  if (year != kUnknown) {
    // Programs write the years 1 and 9999 for no time at all.
    const std::optional<Seconds> midnight = start_of_day(year, month, day);
    return midnight && year >= 1900 && year <= 2200 ? exactly(on(*midnight)) : kNone;
  }
  // Two leap years are at most this far apart. In a zone to the east, the next day may have begun.
  constexpr int kMaxYearsBack = 8;
  const Seconds latest = defaults.latest + (month != kUnknown ? kMaxZoneLead : 0);
  const Seconds last_day = (floor_divide(latest, kDay) + 1) * kDay;
  const int last_year = year_of(last_day);
  for (int back = 0; back <= kMaxYearsBack + 1; ++back) {
    const std::optional<Seconds> midnight =
        month == kUnknown ? last_day - (back * kDay) : start_of_day(last_year - back, month, day);
    if (!midnight || *midnight > last_day) continue;
    if (const Times times = on(*midnight); times.first <= latest) return exactly(times);
  }
  return kNone;
}

}  // namespace rxgrep
