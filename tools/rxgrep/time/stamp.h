// A timestamp as it is written, and the instant that it means.
#pragma once

#include <cstdint>
#include <limits>
#include <tuple>
#include <utility>

#include "time/calendar.h"
#include "time/zone.h"
#include "time/zone_names.h"

namespace rxgrep {

/// A log's clock may be so far ahead of the one that dated its file, as it is in Kiribati of the one in
/// Hawaii.
constexpr Seconds kMaxZoneLead = 26 * kHour;

/// What an input supplies that its timestamps leave out.
struct Defaults {
  /// By --zone. Otherwise it is that of TZ.
  const Zone* zone = nullptr;
  /// When the input was last written.
  Seconds latest = 0;
};

struct Stamp {
  static constexpr int kUnknown = std::numeric_limits<int>::min();

  /// Why it has no instant.
  enum class Flaw : std::uint8_t { None, UnknownMonth, AmbiguousMonth, UnknownHalfDay, NoSuchTime };

  int year = kUnknown;
  int month = kUnknown;
  int day = kUnknown;
  int nanos = 0;
  /// Since the start of the day.
  Seconds seconds = 0;
  Flaw flaw = Flaw::None;
  /// The year comes after the clock, where a message's first number could be taken for it.
  bool is_year_apart = false;

  // At most one of these four says what its zone is.
  bool has_unknown_zone = false;
  /// East of UTC, in seconds.
  int offset = kUnknown;
  const Zone* zone = nullptr;
  const Abbreviation* abbreviation = nullptr;

  /// Whether it is written as `minute` is, apart from its seconds.
  [[nodiscard]] bool is_in_minute(const Stamp& minute) const {
    const auto rest = [](const Stamp& each) {
      return std::tie(each.day, each.month, each.year, each.flaw, each.has_unknown_zone, each.offset,
                      each.zone, each.abbreviation);
    };
    return seconds >= minute.seconds && seconds < minute.seconds + kMinute && rest(*this) == rest(minute);
  }

  [[nodiscard]] bool names_zone() const {
    return has_unknown_zone || offset != kUnknown || zone != nullptr || abbreviation != nullptr;
  }

  /// The first and the last instant that it can mean, which differ only in the hour that clocks repeat. With
  /// no year or no date, it is the last such time before the input was written. Both are `kNoTime` if it has
  /// a flaw, or no such day exists. Throws `InputError` if its zone cannot be told.
  [[nodiscard]] std::pair<Instant, Instant> instants(const Defaults& defaults) const;
};

}  // namespace rxgrep
