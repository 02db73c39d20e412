// Chunk k has the entries that start in slice k of a plain file. So no thread waits for another, and slices
// that meet cover each entry once. A chunk reads on past its slice for the rest of its last record, and back
// before it for a time if its first line has no settled one.

#include <algorithm>
#include <map>
#include <mutex>
#include <ranges>
#include <utility>
#include <vector>

#include "cut/bisection.h"
#include "cut/dating.h"
#include "cut/mending.h"
#include "cut/reader.h"
#include "cut/timeline.h"

namespace rxgrep {
namespace {

// What is sought beside a slice is usually near, so reads start small and double.
constexpr std::uint64_t kFirstWindowBytes = 2 << 10;
constexpr std::uint64_t kMaxWindowBytes = 128 << 10;
constexpr std::uint64_t kEndingBytes = 32 << 10;

class SliceReader final : public Reader {
 public:
  SliceReader(PlainFile file, const Defaults& defaults, const Framing& framing)
      : file_(std::move(file)), framing_(framing), settings_(framing.settings) {
    const ByteRange wanted = settings_.byte_range.value_or(ByteRange());
    range_ = {std::min(wanted.start, file_.size), std::min(wanted.end, file_.size)};
    if (framing.reads_stamps()) detect(defaults);
    if (settings_.bisects) narrow_range();
  }

  [[nodiscard]] std::optional<std::uint64_t> chunk_count() const override {
    return std::max<std::uint64_t>(
        1, (range_.end - range_.start + settings_.chunk_bytes - 1) / settings_.chunk_bytes);
  }

  Flow read(std::uint64_t index, Chunk& chunk) override {
    const std::uint64_t start = range_.start + (index * settings_.chunk_bytes);
    const std::uint64_t end = std::min(start + settings_.chunk_bytes, range_.end);
    if (framing_.reads_stamps()) chunk.dating = dating_;
    try {
      file_.read_lines(start, end, chunk);
    } catch (const tools::InputError&) {
      settle_front(start, chunk);
      throw;
    }
    settle_front(start, chunk);
    if (index == 0) chunk.notice = notice_;
    if (settings_.has_records && chunk.size() > 0) append_rest_of_record(end, chunk);
    return end != range_.end ? Flow::More : Flow::Ended;
  }

  [[nodiscard]] std::uint64_t count_skipped_lines() const override {
    Chunk rest;
    if (settings_.has_records && range_.start > 0) append_rest_of_record(range_.start, rest);
    return file_.count_lines_before(range_.start) +
           LineCounter(rest, settings_.terminator).lines_before(rest.size());
  }

 private:
  void detect(const Defaults& defaults) {
    Chunk sample;
    sample.dating.defaults = defaults;
    std::size_t size = 0;
    do {
      size = next_sample_size(size);
      file_.read_lines(0, std::min<std::uint64_t>(size + 1, file_.size), sample);
    } while (!detect_dating(framing_, sample, size, size >= file_.size));
    if (settings_.needs_times && sample.dating.before != kNoTime) {
      Chunk ending;
      file_.read_lines(file_.size - std::min(file_.size, kEndingBytes), file_.size, ending);
      settle_years(framing_, sample, &ending);
    }
    dating_ = sample.dating;
  }

  void narrow_range() {
    const std::optional<ByteRange> found = bisect(file_, framing_, dating_);
    if (!found) notice_ = "it is not sorted by time, whatever --sorted says, so all of it was searched";
    if (found)
      range_ = {std::clamp(found->start, range_.start, range_.end),
                std::clamp(found->end, range_.start, range_.end)};
  }

  /// Drops the end of a record that starts in an earlier slice, and finds the time before what is left.
  void settle_front(std::uint64_t start, Chunk& chunk) {
    if (start == 0 || (!settings_.has_records && !settings_.needs_times)) return;
    const Entries entries(framing_, chunk);
    const std::size_t first = settings_.has_records ? entries.next_record(0) : 0;
    if (settings_.needs_times && first < chunk.size() &&
        Timeline(entries).settled_time(entries.line_at(first)) == kNoTime) {
      chunk.dating.before = time_before(start);
      chunk.dating.before = Timeline(entries).time_before(first);
    }
    chunk.drop_front(first);
  }

  /// The lines from `offset` up to the next record.
  void append_rest_of_record(std::uint64_t offset, Chunk& chunk) const {
    const std::size_t own_size = chunk.size();
    Chunk more;
    more.dating = dating_;
    for (std::uint64_t window = kFirstWindowBytes; offset < file_.size;
         window = std::min(2 * window, kMaxWindowBytes)) {
      file_.read_lines(offset, offset + window, more);
      offset += window;
      if (more.size() == 0) continue;
      const std::size_t end = Entries(framing_, more).next_record(0);
      chunk.append(more, 0, end);
      if (chunk.size() - own_size > settings_.max_record_bytes)
        check_record_length(chunk, own_size == 0 ? 0 : Entries(framing_, chunk).start_of(own_size - 1),
                            settings_);
      if (end < more.size()) return;
    }
  }

  /// Of the last line that starts before `offset`. Answers are remembered, so that a long stretch with no
  /// timestamp is not read again for each of its slices.
  Instant time_before(std::uint64_t offset) {
    constexpr std::size_t kMaxRemembered = 1024;
    std::unique_lock lock(mutex_);
    const auto after = times_before_.upper_bound(offset);
    const auto [floor, time_at_floor] =
        after != times_before_.begin() ? *std::prev(after) : Times::value_type(0, dating_.before);
    lock.unlock();
    Chunk lines;
    lines.dating = dating_;
    lines.dating.before = time_at_floor;
    // Back to a settled line, and then forward through any lines of a repeated hour.
    std::vector<ByteRange> unsettled;
    for (std::uint64_t end = offset, window = kFirstWindowBytes; end > floor;
         window = std::min(2 * window, kMaxWindowBytes)) {
      const ByteRange range{end - std::min(window, end - floor), end};
      file_.read_lines(range.start, std::exchange(end, range.start), lines);
      const Entries entries(framing_, lines);
      if (Timeline timeline(entries); timeline.has_settled_line()) {
        lines.dating.before = timeline.time_before(lines.size());
        break;
      }
      if (Timeline(entries).first_time(0, lines.size()).second != kNoTime) unsettled.push_back(range);
    }
    for (const ByteRange& range : std::views::reverse(unsettled)) {
      file_.read_lines(range.start, range.end, lines);
      const Entries entries(framing_, lines);
      lines.dating.before = Timeline(entries).time_before(lines.size());
    }
    lock.lock();
    if (times_before_.size() == kMaxRemembered) times_before_.erase(times_before_.begin());
    return times_before_[offset] = lines.dating.before;
  }

  using Times = std::map<std::uint64_t, Instant>;

  PlainFile file_;
  const Framing& framing_;
  const InputSettings& settings_;
  ByteRange range_;
  Dating dating_;
  std::string_view notice_;
  std::mutex mutex_;
  Times times_before_;
};

}  // namespace

std::unique_ptr<Reader> make_slice_reader(PlainFile file, const Defaults& defaults, const Framing& framing) {
  return std::make_unique<SliceReader>(std::move(file), defaults, framing);
}

}  // namespace rxgrep
