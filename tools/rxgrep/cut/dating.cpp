#include "cut/dating.h"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "common/source.h"
#include "cut/timeline.h"
#include "time/detection.h"

namespace rxgrep {
namespace {

constexpr std::size_t kFirstSampleBytes = 16 << 10;
constexpr std::size_t kMaxSampleBytes = 4 << 20;

/// Whether its first lines have the newest first, as those of `last` do.
bool runs_backward(const Entries& entries) {
  constexpr int kLines = 100;
  Timeline timeline(entries);
  const std::size_t size = entries.chunk().size();
  int steps_forward = 0;
  auto [start, time] = timeline.first_time(0, size);
  for (int line = 0; line < kLines && start < size; ++line) {
    const auto [next_start, next_time] = timeline.first_time(entries.line_at(start).next, size);
    if (next_start < size && next_time != time && std::abs(next_time - time) < kHalfYear)
      steps_forward += next_time > time ? 1 : -1;
    start = next_start;
    time = next_time;
  }
  return steps_forward < 0;
}

}  // namespace

std::size_t next_sample_size(std::size_t size) {
  return std::clamp(16 * size, kFirstSampleBytes, kMaxSampleBytes);
}

bool detect_dating(const Framing& framing, Chunk& sample, std::size_t size, bool is_all) {
  const InputSettings& settings = framing.settings;
  const Entries entries(framing, sample);
  const std::size_t end = size < sample.size() ? entries.line_at(size).next : sample.size();
  const Detection detection =
      detect_time_format(sample.text().substr(0, end), settings.terminator, settings.time);
  sample.dating.format = detection.format;
  sample.dating.before = kNoTime;
  bool is_wrapped = false;
  if (settings.needs_times) {
    const auto [first, time] = Timeline(entries).first_time(0, end);
    sample.dating.before = time;
    is_wrapped = sample.place_of(first).wrapping.time != kNoTime;
  }

  const bool lacks_stamps = !detection.is_found && (!is_wrapped || framing.starts_records_at_stamps());
  const bool is_in_doubt = !detection.doubt.empty() && !is_wrapped && settings.needs_times;
  if (!lacks_stamps && !is_in_doubt && (sample.dating.before != kNoTime || !settings.needs_times))
    return true;
  if (!is_all && size < kMaxSampleBytes) return false;
  if (sample.text().find_first_not_of(" \t\r\n") == std::string_view::npos) return true;
  if (is_in_doubt) throw tools::InputError(detection.doubt);
  // A W3C log starts as a header alone.
  if (detection.format.columns && sample.text()[entries.line_start(end - 1)] == '#') return true;
  throw tools::InputError(
      std::string("found no timestamps") + (size < kMaxSampleBytes ? "" : " in its first 4 MB") +
      (settings.time.field             ? " under the key of --time-field"
       : settings.time.formats.empty() ? "; --time-format gives their format"
                                       : " in the format of --time-format") +
      (framing.starts_records_at_stamps() ? ", and --record-start cuts records without them" : ""));
}

void settle_years(const Framing& framing, Chunk& sample, Chunk* ending) {
  if (!framing.settings.needs_times) return;
  Dating& dating = sample.dating;
  const Entries entries(framing, sample);
  const auto [start, first] = Timeline(entries).first_time(0, sample.size());
  std::optional<Stamp> stamp = dating.format.find_in(entries.text_of(entries.line_at(start)));
  if (first == kNoTime || !stamp || stamp->year != Stamp::kUnknown || stamp->month == Stamp::kUnknown) return;

  // The lines then fall in the year that starts a day before the first.
  std::optional<Seconds> year_end;
  if (const std::optional<int> year = framing.settings.time.year) {
    stamp->year = *year;
    const Instant time = stamp->instants(dating.defaults).first;
    if (time == kNoTime) throw tools::InputError("its first date is not in the year of --year");
    year_end = (time / kNanosPerSecond) + (runs_backward(entries) ? kDay : 364 * kDay);
  } else if (runs_backward(entries)) {
    return;
  } else if (ending == nullptr) {
    dating.stream_start = first;
  } else {
    ending->dating = dating;
    const Entries last_lines(framing, *ending);
    if (Timeline(last_lines).time_before(ending->size()) < first - kHalfYear)
      year_end = (first / kNanosPerSecond) - kDay;
  }
  if (!year_end) return;
  dating.defaults.latest = *year_end - kMaxZoneLead;
  dating.are_years_fixed = true;
  dating.before = kNoTime;
  dating.before = Timeline(entries).first_time(start, sample.size()).second;
}

}  // namespace rxgrep
