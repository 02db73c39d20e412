#include "cut/timeline.h"

#include <ranges>
#include <tuple>
#include <vector>

#include "common/source.h"
#include "common/text.h"

namespace rxgrep {
namespace {

// Threads log a little out of turn, which is no sign that clocks went back.
constexpr Instant kMaxDisorder = kMinute * kNanosPerSecond;

std::string describe(Stamp::Flaw flaw, std::string_view line) {
  constexpr std::size_t kQuotedBytes = 24;
  const char* const cause = flaw == Stamp::Flaw::UnknownMonth     ? "an unknown month"
                            : flaw == Stamp::Flaw::UnknownHalfDay ? "an unknown half of the day"
                                                                  : "a date or a time that does not exist";
  return std::string("a timestamp has ") + cause + ", so its line has the time of the line before" +
         (line.empty() ? "" : ": " + tools::for_terminal(line.substr(0, kQuotedBytes)) + "…") +
         "; --time-format gives the format";
}

}  // namespace

Timeline::Readings Timeline::readings_of(const Entry& line) {
  if (const Instant time = entries_.chunk().place_of(line.start).wrapping.time; time != kNoTime)
    return {time, time};
  std::optional<Stamp> stamp = dating_.format.find_in(entries_.text_of(line));
  if (!stamp) return {kNoTime, kNoTime};
  const Seconds second = stamp->seconds % kMinute;
  const Instant rest = (second * kNanosPerSecond) + stamp->nanos;
  if (!stamp->is_in_minute(minute_)) {
    stamp->seconds -= second;
    stamp->nanos = 0;
    read_minute(*stamp, entries_.settings().hides_lines ? "" : entries_.text_of(line));
  }
  const auto [first, last] = minute_readings_;
  return first == kNoTime || last > kEndOfTime - rest ? minute_readings_
                                                      : Readings(first + rest, last + rest);
}

void Timeline::read_minute(const Stamp& minute, std::string_view line) {
  if (minute.flaw == Stamp::Flaw::AmbiguousMonth) {
    throw tools::InputError(
        "the name of a month is ambiguous, as it means another month in another language; give the log's, as "
        "in "
        "--time-language=pl");
  }
  minute_readings_ = minute.instants(dating_.defaults);
  minute_ = minute;
  const Instant time = minute_readings_.first;
  const bool lacks_year = minute.year == Stamp::kUnknown;
  if (time == kNoTime) {
    // Programs write the years 0, 1 and 9999 for no time at all.
    if (fault_.empty() && (lacks_year || (minute.year >= 1900 && minute.year <= 2200)))
      fault_ = describe(minute.flaw, line);
  } else if (lacks_year && dating_.stream_start != kNoTime && time < dating_.stream_start - kHalfYear) {
    // The stream began earlier than its first line was taken to be, which could not be known then.
    minute_readings_ =
        minute.instants({dating_.defaults.zone, (dating_.stream_start + kHalfYear) / kNanosPerSecond});
    has_future_line_ = true;
  }
}

Instant Timeline::choose_in_repeated_hour(std::size_t start, Readings readings) {
  if (start < last_repeat_) std::tie(last_repeat_, before_repeat_) = std::pair(0, dating_.before);
  std::vector<Readings> unsettled;
  for (std::size_t at = start; at > last_repeat_;) {
    at = entries_.line_start(at - 1);
    const Readings earlier = readings_of(entries_.line_at(at));
    if (earlier.first != earlier.second) {
      unsettled.push_back(earlier);
    } else if (earlier.first != kNoTime) {
      before_repeat_ = earlier.first;
      break;
    }
  }
  const auto choose = [&](Readings both) {
    return both.first + kMaxDisorder < before_repeat_ ? both.second : both.first;
  };
  for (const Readings& each : std::views::reverse(unsettled)) before_repeat_ = choose(each);
  last_repeat_ = start;
  return choose(readings);
}

Instant Timeline::own_time(const Entry& line) {
  const Readings readings = readings_of(line);
  return readings.first == readings.second ? readings.first : choose_in_repeated_hour(line.start, readings);
}

Instant Timeline::settled_time(const Entry& line) {
  const Readings readings = readings_of(line);
  return readings.first == readings.second ? readings.first : kNoTime;
}

std::pair<std::size_t, Instant> Timeline::first_time(std::size_t start, std::size_t end) {
  while (start < end) {
    const Entry line = entries_.line_at(start);
    if (const Instant time = own_time(line); time != kNoTime) return {start, time};
    start = line.next;
  }
  return {end, kNoTime};
}

bool Timeline::has_settled_line() {
  for (std::size_t at = entries_.chunk().size(); at > 0;) {
    at = entries_.line_start(at - 1);
    if (settled_time(entries_.line_at(at)) != kNoTime) return true;
  }
  return false;
}

Instant Timeline::time_of(const Entry& entry) {
  if (entries_.are_records()) {
    const Instant time = first_time(entry.start, entry.next).second;
    return time != kNoTime ? time : time_before(entry.start);
  }
  const Instant time = own_time(entry);
  inherited_ = time != kNoTime ? time : time_before(entry.start);
  known_ = entry.next;
  return inherited_;
}

Instant Timeline::time_before(std::size_t start) {
  for (std::size_t at = start; at > known_;) {
    at = entries_.line_start(at - 1);
    if (const Instant time = own_time(entries_.line_at(at)); time != kNoTime) {
      inherited_ = time;
      break;
    }
  }
  known_ = start;
  return inherited_;
}

std::string_view Timeline::caution() const {
  return has_future_line_
             ? "its lines have no year, and the later ones come after today's date, so the years "
               "may be one too late; --year gives that of the first line"
             : "";
}

}  // namespace rxgrep
