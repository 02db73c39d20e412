// A container's runtime saves the lines of stdout and stderr as they come, so those of one may fall inside a
// stack trace on the other. This moves each line up behind the record that it continues. Records keep their
// order.

#include <algorithm>
#include <array>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "cut/line_writer.h"
#include "cut/stream_stages.h"

namespace rxgrep {
namespace {

// A stream may fall quiet for good, and its last record must not hold the other stream back for longer.
constexpr Instant kMaxTimeInRecord = kMinute * kNanosPerSecond;
constexpr std::size_t kMaxRegroupedBytes = 16 << 20;

class RegroupingReader final : public Reader {
 public:
  RegroupingReader(std::unique_ptr<Reader> lines, const Framing& framing)
      : lines_(std::move(lines)), framing_(framing) {}

  Flow read(std::uint64_t index, Chunk& chunk) override {
    const Outcome outcome = outcome_of([&] { return lines_->read(index, mixed_); });
    chunk.reset(0);
    const Entries entries(framing_, mixed_);
    const LinePlace end =
        for_each_placed_line(entries, lines_read_, [&](const Entry& line, const LinePlace& place) {
          add(mixed_.text().substr(line.start, line.next - line.start), place,
              entries.has_record_start(line));
          release(chunk, false);
        });
    release(chunk,
            outcome.flow == Flow::Ended || (outcome.flow == Flow::Paused && framing_.settings.is_live));
    writer_.end_chunk(waiting_.empty() ? end : waiting_.front().front().place, chunk);
    chunk.take_signs_of(mixed_, framing_.settings.is_raw);
    return outcome.get();
  }

 private:
  struct Line {
    LinePlace place;
    std::string text;
  };
  using Record = std::vector<Line>;

  void add(std::string_view text, const LinePlace& place, bool starts_record) {
    // A line that came in no wrapper stays behind the line before.
    if (place.wrapping.stream != Stream::None) stream_ = place.wrapping.stream;
    latest_ = std::max(latest_, place.wrapping.time);
    Record*& open = open_[stream_ == Stream::Error ? 1 : 0];
    if (starts_record || open == nullptr) open = &waiting_.emplace_back();
    open->push_back({place, std::string(text)});
    waiting_bytes_ += text.size();
  }

  /// Gives the records at the front that are complete, or else `all`.
  void release(Chunk& chunk, bool all) {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const Record& first = waiting_.front();
      if (auto* const open = std::ranges::find(open_, &first); open != open_.end()) {
        const Instant time = first.back().place.wrapping.time;
        const bool is_stale = time != kNoTime && time < latest_ - kMaxTimeInRecord;
        if (!all && !is_stale && waiting_bytes_ <= kMaxRegroupedBytes) return;
        *open = nullptr;
      }
      for (const Line& line : first) {
        writer_.write(line.place, line.text, chunk);
        waiting_bytes_ -= line.text.size();
      }
    }
  }

  std::unique_ptr<Reader> lines_;
  const Framing& framing_;
  Chunk mixed_;
  std::uint64_t lines_read_ = 0;
  LineWriter writer_;
  std::deque<Record> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::array<Record*, 2> open_{};  // For each stream.
  Stream stream_ = Stream::Output;
  Instant latest_ = kNoTime;
};

}  // namespace

std::unique_ptr<Reader> make_regrouping_reader(std::unique_ptr<Reader> lines, const Framing& framing) {
  return std::make_unique<RegroupingReader>(std::move(lines), framing);
}

}  // namespace rxgrep
