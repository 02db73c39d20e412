#include "cut/timeline.h"

#include <algorithm>

#include "common/source.h"

namespace rxgrep {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;
constexpr std::size_t kMaxSampleBytes = 4 << 20;

}  // namespace

Instant Timeline::own_time(const Entry& line) {
  const Chunk& chunk = entries_.chunk();
  if (const Instant time = chunk.place_of(line.start).time; time != kNoTime) return time;
  const std::optional<Stamp> stamp = chunk.dating.format.find_in(entries_.text_of(line));
  if (!stamp) return kNoTime;
  const auto second = static_cast<std::uint64_t>(stamp->seconds - minute_.seconds);
  const bool is_same_minute = minute_start_ != kNoTime && second < kMinute && stamp->day == minute_.day &&
                              stamp->month == minute_.month && stamp->year == minute_.year &&
                              stamp->offset == minute_.offset;
  return is_same_minute ? minute_start_ + (static_cast<Seconds>(second) * kNanosPerSecond) + stamp->nanos
                        : instant_of(*stamp);
}

Instant Timeline::instant_of(const Stamp& stamp) {
  const Seconds latest = entries_.chunk().dating.latest;
  const Instant time = stamp.instant(latest);
  const bool lacks_year = stamp.year == Stamp::kUnknown;
  // Where the last change falls inside a minute, its two parts are a year apart.
  const bool is_near_turn =
      lacks_year && (stamp.month == Stamp::kUnknown || time < to_instant(latest - (363 * kDay)) ||
                     time > to_instant(latest - kMinute));
  if (is_near_turn && stamp.month != Stamp::kUnknown)
    has_postdated_line_ |= stamp.instant(latest + kDay) != time;
  const Seconds second = stamp.seconds % kMinute;
  minute_ = stamp;
  minute_.seconds -= second;
  minute_start_ = time == kNoTime || is_near_turn ? kNoTime : time - (second * kNanosPerSecond) - stamp.nanos;
  return time;
}

std::pair<std::size_t, Instant> Timeline::first_time(std::size_t start, std::size_t end) {
  while (start < end) {
    const Entry line = entries_.line_at(start);
    if (const Instant time = own_time(line); time != kNoTime) return {start, time};
    start = line.next;
  }
  return {end, kNoTime};
}

Instant Timeline::time_of(const Entry& entry) {
  const Instant time = entries_.are_records() ? first_time(entry.start, entry.next).second : own_time(entry);
  return time != kNoTime ? time : time_before(entry.start);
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
  return has_postdated_line_
             ? "some lines have no year, and are dated a little after the file was last changed, so "
               "they are taken for the year before; if the log keeps another zone's time, set TZ to it"
             : "";
}

std::size_t next_sample_size(std::size_t size) {
  return std::clamp(16 * size, kFirstSampleBytes, kMaxSampleBytes);
}

bool detect_dating(const Framing& framing, Chunk& sample, std::size_t size, bool is_all) {
  const InputSettings& settings = framing.settings;
  const Entries entries(framing, sample);
  const std::size_t end = size < sample.size() ? entries.line_at(size).next : sample.size();
  const Detection detection =
      detect_time_format(sample.text().substr(0, end), settings.terminator, settings.time_format);
  sample.dating.format = detection.format;
  const auto [first, time] = Timeline(entries).first_time(0, end);
  sample.dating.before = time;

  const bool is_wrapped = sample.place_of(first).time != kNoTime;
  const bool lacks_stamps = !detection.is_found && (!is_wrapped || framing.starts_records_at_stamps());
  const bool lacks_order = detection.is_ambiguous && !is_wrapped && settings.needs_times;
  if (!lacks_stamps && !lacks_order && (time != kNoTime || !settings.needs_times)) return true;
  if (!is_all && size < kMaxSampleBytes) return false;
  if (sample.text().find_first_not_of(" \t\r\n") == std::string_view::npos) return true;
  if (lacks_order) {
    throw tools::InputError(
        std::string("its dates are ambiguous, as nothing shows which number is the day and which the month; "
                    "give their format, as in --time-format='%d/%m/") +
        (detection.format.notation == Notation::ShortDate ? "%y" : "%Y") + " %H:%M:%S'");
  }
  throw tools::InputError(
      std::string("found no timestamps") + (size < kMaxSampleBytes ? "" : " in its first 4 MB") +
      (settings.time_format.empty() ? "; --time-format gives their format"
                                    : " in the format of --time-format") +
      (framing.starts_records_at_stamps() ? ", and --record-start cuts records without them" : ""));
}

}  // namespace rxgrep
