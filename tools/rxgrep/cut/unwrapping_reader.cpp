// A message takes the place of its first part. Lines of the other stream that come between its parts wait
// behind it, so line numbers and offsets never go back. A line in no wrapper passes as it is.

#include <algorithm>
#include <array>
#include <chrono>
#include <deque>
#include <utility>

#include "cut/line_writer.h"
#include "cut/mending.h"
#include "cut/stream_stages.h"
#include "decode/wrapper.h"

namespace rxgrep {
namespace {

// A program that was killed in mid-line never ends its message. So one is taken as it is when its next part
// comes so much later, when so much waits behind it, or when someone who is watching has waited so long.
constexpr Instant kMaxTimeBetweenParts = 10 * kMinute * kNanosPerSecond;
constexpr std::size_t kMaxWaitingLines = 100'000;
constexpr std::size_t kMaxWaitingBytes = 64 << 20;
constexpr std::chrono::seconds kMaxLiveWait(1);

class UnwrappingReader final : public Reader {
 public:
  UnwrappingReader(std::unique_ptr<Reader> lines, const Framing& framing)
      : lines_(std::move(lines)), framing_(framing) {}

  Flow read(std::uint64_t index, Chunk& chunk) override {
    const Outcome outcome = outcome_of([&] { return lines_->read(index, wrapped_); });
    chunk.reset(0);
    const Entries entries(framing_, wrapped_);
    const LinePlace end =
        for_each_placed_line(entries, lines_read_, [&](const Entry& line, const LinePlace& place) {
          add(wrapped_.text().substr(line.start, line.next - line.start), line.end - line.start, place,
              chunk);
        });
    if (outcome.flow == Flow::Ended) release(chunk, waiting_.size());
    const auto now = std::chrono::steady_clock::now();
    if (waiting_.size() < 2) last_unblocked_ = now;
    if (framing_.settings.is_live && !framing_.settings.hides_lines && now - last_unblocked_ > kMaxLiveWait) {
      release(chunk, 1);
      last_unblocked_ = now;
    }

    writer_.end_chunk(waiting_.empty() ? end : waiting_.front().place, chunk);
    chunk.take_signs_of(wrapped_, framing_.settings.is_raw);
    if (!waiting_.empty()) check_line_length(waiting_.front().text, 0, framing_.settings);
    return outcome.get();
  }

 private:
  struct Message {
    LinePlace place;
    Chunk text;
  };

  /// `line` has its line end, after `size` bytes.
  void add(std::string_view line, std::size_t size, LinePlace place, Chunk& chunk) {
    const std::optional<Wrapper> wrapper = unwrapper_.unwrap(line.substr(0, size), message_);
    const std::string_view text = wrapper ? message_ : line;
    if (wrapper) place.wrapping = *wrapper;
    const bool is_partial = wrapper && wrapper->is_partial;
    if (waiting_.empty() && !is_partial) return writer_.write(place, text, chunk);

    Message* unwrapped = nullptr;
    Message*& open = wrapper ? open_[wrapper->stream == Stream::Error ? 1 : 0] : unwrapped;
    const bool has_times =
        open != nullptr && place.wrapping.time != kNoTime && open->place.wrapping.time != kNoTime;
    if (has_times && place.wrapping.time - kMaxTimeBetweenParts > open->place.wrapping.time)
      std::exchange(open, nullptr)->text.write("\n");
    if (open == nullptr) open = &waiting_.emplace_back(Message{place});
    open->text.write(text);
    waiting_bytes_ += text.size();
    if (!is_partial) open = nullptr;
    const std::size_t behind = waiting_bytes_ - std::min(waiting_bytes_, waiting_.front().text.size());
    release(chunk, waiting_.size() > kMaxWaitingLines || behind > kMaxWaitingBytes ? 1 : 0);
  }

  /// Gives the first `count` messages as they are, and then those that are complete.
  void release(Chunk& chunk, std::size_t count) {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      Message& first = waiting_.front();
      auto* const open = std::ranges::find(open_, &first);
      if (count == 0 && open != open_.end()) return;
      count -= std::min<std::size_t>(count, 1);
      if (open != open_.end()) {
        *open = nullptr;
        first.text.write("\n");
      }
      waiting_bytes_ -= std::min(waiting_bytes_, first.text.size());
      writer_.write(first.place, first.text.text(), chunk);
    }
  }

  std::unique_ptr<Reader> lines_;
  const Framing& framing_;
  Chunk wrapped_;
  Unwrapper unwrapper_;
  std::string message_;
  std::uint64_t lines_read_ = 0;
  LineWriter writer_;
  std::deque<Message> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::chrono::steady_clock::time_point last_unblocked_ = std::chrono::steady_clock::now();
  std::array<Message*, 2> open_{};  // For each stream.
};

}  // namespace

std::unique_ptr<Reader> make_unwrapping_reader(std::unique_ptr<Reader> lines, const Framing& framing) {
  return std::make_unique<UnwrappingReader>(std::move(lines), framing);
}

}  // namespace rxgrep
