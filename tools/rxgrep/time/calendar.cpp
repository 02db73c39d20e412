#include "time/calendar.h"

#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "time/zone.h"

namespace rxgrep {
namespace {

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

std::string to_iso(Seconds utc, std::int64_t nanos) {
  const std::time_t local = Zone::local().to_local(utc);
  std::tm parts{};
  std::array<char, 64> buffer{};
  std::string text(buffer.data(),
                   std::strftime(buffer.data(), buffer.size(), "%FT%T", gmtime_r(&local, &parts)));
  if (nanos != 0) {
    text += '.' + std::to_string(kNanosPerSecond + nanos).substr(1);
    while (text.ends_with("000")) text.resize(text.size() - 3);
  }
  const auto minutes = static_cast<int>(std::abs(local - utc) / kMinute);
  if (minutes == 0) return text + 'Z';
  static_cast<void>(std::snprintf(buffer.data(), buffer.size(), "%c%02d:%02d", local < utc ? '-' : '+',
                                  minutes / 60, minutes % 60));
  return text + buffer.data();
}

std::string instant_to_iso(Instant time) {
  const Seconds seconds = floor_divide(time, kNanosPerSecond);
  return to_iso(seconds, (time % kNanosPerSecond + kNanosPerSecond) % kNanosPerSecond);
}

Seconds start_of_step(Seconds utc, Seconds step) {
  const Seconds local = Zone::local().to_local(utc);
  const Seconds local_start = floor_divide(local, step) * step;
  // An hour that clocks show twice is two hours.
  return step <= kHour ? utc - (local - local_start) : Zone::local().from_local(local_start).first;
}

Seconds start_of_next_step(Seconds start, Seconds step) {
  // Where the clocks go back, a step is longer.
  for (Seconds later = start + step;; later += kQuarterHour) {
    if (const Seconds next = start_of_step(later, step); next > start) return next;
  }
}

}  // namespace rxgrep
