// Time zones: that of TZ, by the C library, and the others of the tz database, by Abseil's CCTZ.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "time/calendar.h"

namespace rxgrep {

/// A zone lasts as long as the process, and is safe to share among threads.
class Zone {
 public:
  /// How a zone's clocks are set at some moment.
  struct Setting {
    /// East of UTC.
    Seconds offset = 0;
    bool is_summer = false;
    std::string_view abbreviation;
  };

  /// The zone of TZ.
  [[nodiscard]] static const Zone& local();
  /// By a name such as `Europe/Berlin`. Null if the system has no such zone.
  [[nodiscard]] static const Zone* named(std::string_view name);
  [[nodiscard]] static const Zone& fixed(Seconds offset);

  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;
  virtual ~Zone() = default;

  [[nodiscard]] virtual Setting setting_at(Seconds utc) const = 0;

  /// What the zone's clocks show.
  [[nodiscard]] Seconds to_local(Seconds utc) const;
  /// The first and the last time that clocks show `local`. These differ in the hour that repeats when clocks
  /// go back. A time that clocks skip is read by the offset before the change.
  [[nodiscard]] std::pair<Seconds, Seconds> from_local(Seconds local) const;

 protected:
  Zone() = default;

 private:
  [[nodiscard]] Seconds offset_at(Seconds utc) const;
};

/// The C library takes a zone that it does not have for UTC, in silence. This says what is wrong with TZ, if
/// so.
[[nodiscard]] std::string problem_with_local_zone();

}  // namespace rxgrep
