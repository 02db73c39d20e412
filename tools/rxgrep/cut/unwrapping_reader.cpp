// A message takes the place of its first part. Lines of the other stream that come between its parts wait
// behind it, so line numbers and offsets never go back. A line in neither form passes as it is.

#include <algorithm>
#include <array>
#include <chrono>
#include <deque>
#include <utility>

#include "cut/mending.h"
#include "cut/stream_stages.h"
#include "decode/plain_text.h"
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
    std::uint64_t count = 0;
    const auto place_at = [&](std::size_t position) {
      const Chunk::Anchor anchor = wrapped_.place_of(position);
      return Place{anchor.offset, lines_read_ + count + static_cast<std::uint64_t>(anchor.extra_lines)};
    };
    for (std::size_t start = 0; start < wrapped_.size(); ++count) {
      const Entry line = entries.line_at(start);
      add(wrapped_.text().substr(start, line.next - start), line.end - start, place_at(start), chunk);
      start = line.next;
    }
    const Place end = place_at(wrapped_.size());
    lines_read_ = end.line;
    if (outcome.flow == Flow::Ended) release(chunk, waiting_.size());
    const auto now = std::chrono::steady_clock::now();
    if (waiting_.size() < 2) last_unblocked_ = now;
    if (framing_.settings.is_live && now - last_unblocked_ > kMaxLiveWait) {
      release(chunk, 1);
      last_unblocked_ = now;
    }

    const Place next = waiting_.empty() ? end : waiting_.front().place;
    set_place(next, chunk);
    lines_given_ = next.line;
    chunk.has_nul = wrapped_.has_nul;
    chunk.has_escape = !framing_.settings.is_raw && chunk.text().find(kEscape) != std::string_view::npos;
    chunk.caution = wrapped_.caution;
    if (!waiting_.empty()) check_line_length(waiting_.front().text, 0, framing_.settings);
    return outcome.get();
  }

 private:
  struct Place {
    std::uint64_t offset;
    std::uint64_t line;
    Instant time = kNoTime;
  };

  struct Message {
    Place place;
    Chunk text;
  };

  /// `line` has its line end, after `size` bytes.
  void add(std::string_view line, std::size_t size, Place place, Chunk& chunk) {
    const std::optional<Wrapper> wrapper = unwrap(line.substr(0, size), message_);
    const std::string_view text = wrapper ? message_ : line;
    if (wrapper) place.time = wrapper->time;
    const bool is_partial = wrapper && wrapper->is_partial;
    if (waiting_.empty() && !is_partial) return give(place, text, chunk);

    Message* unwrapped = nullptr;
    Message*& open = wrapper ? open_[wrapper->is_error_stream ? 1 : 0] : unwrapped;
    const bool has_times = open != nullptr && place.time != kNoTime && open->place.time != kNoTime;
    if (has_times && place.time - kMaxTimeBetweenParts > open->place.time)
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
      give(first.place, first.text.text(), chunk);
    }
  }

  /// Each line of a message has its wrapper's number.
  void give(const Place& place, std::string_view text, Chunk& chunk) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size()) + 1);
      set_place(place, chunk);
      chunk.write(line);
      lines_given_ += line.ends_with('\n') ? 1U : 0U;
      text.remove_prefix(line.size());
    }
  }

  void set_place(const Place& place, Chunk& chunk) const {
    chunk.set_place(place.offset, static_cast<std::int64_t>(place.line - lines_given_), place.time);
  }

  std::unique_ptr<Reader> lines_;
  const Framing& framing_;
  Chunk wrapped_;
  std::string message_;
  std::uint64_t lines_read_ = 0;
  std::uint64_t lines_given_ = 0;  // Those of the input before the chunk, and those in its text.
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
