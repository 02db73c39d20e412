#include "time/calendar.h"

#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string_view>

#include "common/text.h"

namespace rxgrep {
namespace {

// Zones change their offsets only at multiples of this.
constexpr Seconds kQuarterHour = kHour / 4;

/// Asking the C library takes a lock, and longer than all else that is done for a line.
Seconds offset_at(Seconds utc) {
  struct Known {
    std::int64_t quarter;
    std::int32_t offset;
    bool is_set;
  };
  thread_local std::array<Known, 509> cache{};
  const std::int64_t quarter = floor_divide(utc, kQuarterHour);
  Known& known = cache[static_cast<std::uint64_t>(quarter) % cache.size()];
  if (!known.is_set || known.quarter != quarter) {
    const std::time_t time = quarter * kQuarterHour;
    std::tm parts{};
    localtime_r(&time, &parts);
    known = {quarter, static_cast<std::int32_t>(parts.tm_gmtoff), true};
  }
  return known.offset;
}

std::chrono::year_month_day date_of(Seconds seconds) {
  return std::chrono::sys_days(std::chrono::days(floor_divide(seconds, kDay)));
}

}  // namespace

Instant to_instant(Seconds seconds, std::int64_t nanos) {
  constexpr Seconds kMost = (kEndOfTime / kNanosPerSecond) - 1;
  if (seconds > kMost) return kEndOfTime;
  return seconds < -kMost ? kNoTime + 1 : (seconds * kNanosPerSecond) + nanos;
}

Instant current_instant() {
  return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

std::optional<Seconds> start_of_day(int year, int month, int day) {
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count() * kDay;
}

int year_of(Seconds seconds) { return static_cast<int>(date_of(seconds).year()); }

Seconds to_local(Seconds utc) { return utc + offset_at(utc); }

Seconds from_local(Seconds local) {
  const Seconds before = offset_at(local - kDay);
  if (offset_at(local - before) == before) return local - before;
  const Seconds after = offset_at(local + kDay);
  return local - (offset_at(local - after) == after ? after : before);
}

std::optional<std::string> problem_with_zone() {
  const char* const zone = secure_getenv("TZ");
  const std::string name = zone == nullptr ? "" : zone + (zone[0] == ':' ? 1 : 0);
  // A digit starts the offset of a rule such as EST5EDT, which needs no file.
  const bool is_rule = name.find_first_of("0123456789") < name.find('/');
  if (name.empty() || is_rule || name == "UTC" || name == "GMT" || name == "Etc/UTC") return std::nullopt;
  const char* const folder = secure_getenv("TZDIR");
  const std::string path =
      name[0] == '/' ? name : std::string(folder != nullptr ? folder : "/usr/share/zoneinfo") + '/' + name;
  if (access(path.c_str(), R_OK) == 0) return std::nullopt;
  return "TZ is " + tools::for_terminal(name) +
         ", but this system has no such zone; write it as in Europe/Paris, and see that tzdata is installed";
}

std::string to_iso(Seconds utc) {
  const std::time_t local = to_local(utc);
  std::tm parts{};
  std::array<char, 64> text{};
  const std::size_t size = std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&local, &parts));
  if (const Seconds minutes = std::abs(local - utc) / 60; minutes != 0) {
    static_cast<void>(std::snprintf(&text[size - 1], text.size() - size, "%c%02d:%02d",
                                    local < utc ? '-' : '+', static_cast<int>(minutes / 60),
                                    static_cast<int>(minutes % 60)));
  }
  return text.data();
}

Seconds start_of_step(Seconds utc, Seconds step) {
  const Seconds local = to_local(utc);
  const Seconds local_start = floor_divide(local, step) * step;
  // An hour that clocks show twice is two hours.
  return step <= kHour ? utc - (local - local_start) : from_local(local_start);
}

Seconds start_of_next_step(Seconds start, Seconds step) {
  // Where the clocks go back, a step is longer.
  for (Seconds later = start + step;; later += kQuarterHour) {
    if (const Seconds next = start_of_step(later, step); next > start) return next;
  }
}

}  // namespace rxgrep
