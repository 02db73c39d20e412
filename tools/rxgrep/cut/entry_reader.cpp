// Lines are held back while the time format is not yet known, and then while their record may go on.

#include <chrono>
#include <utility>

#include "cut/dating.h"
#include "cut/mending.h"
#include "cut/stream_stages.h"
#include "cut/timeline.h"
#include "decode/plain_text.h"

namespace rxgrep {
namespace {

using namespace std::chrono_literals;

// A program writes a stack trace all at once.
constexpr auto kQuietBeforeProvisional = 500ms;

class EntryReader final : public Reader {
 public:
  EntryReader(std::unique_ptr<Reader> lines, const Framing& framing, StreamOptions options, bool cuts_records)
      : lines_(std::move(lines)),
        framing_(framing),
        settings_(framing.settings),
        options_(std::move(options)),
        cuts_records_(cuts_records),
        is_dated_(!framing.reads_stamps()) {}

  Flow read(std::uint64_t index, Chunk& chunk) override {
    Outcome outcome = outcome_of([&] { return lines_->read(index, chunk); });
    if (framing_.reads_stamps() && !dating_.are_years_fixed) dating_.defaults = options_.defaults();
    if (!is_dated_ || cuts_records_) exchange_with_held(chunk, outcome);
    chunk.dating = dating_;
    if (settings_.needs_times && !chunk.is_provisional) dating_.before = time_before(chunk, chunk.size());
    const bool is_past_range = keep_to_range(chunk);
    return is_past_range ? Flow::Ended : outcome.get();
  }

 private:
  /// Adds the chunk to what is held, and fills it with what is then complete.
  void exchange_with_held(Chunk& chunk, const Outcome& outcome) {
    const std::string_view caution = chunk.caution;
    std::string_view notice = chunk.notice;
    if (chunk.size() > 0) {
      held_.append(chunk);
      provisional_due_ = std::chrono::steady_clock::now() + kQuietBeforeProvisional;
    }
    chunk.reset(0);
    held_.dating = dating_;
    const bool was_paused = outcome.flow == Flow::Paused;
    if (!is_dated_ && !detect(outcome)) {
      if (was_paused && held_.size() > 0 && settings_.is_live)
        notice = "nothing is searched until its timestamps are known; --time-format gives their format";
    } else if (const std::size_t end = end_of_complete(outcome.flow); end > 0) {
      std::swap(chunk, held_);
      chunk.move_tail(end, held_);
      held_.has_nul = false;
      held_.has_escape &= held_.text().find(kEscape) != std::string_view::npos;
    } else if (was_paused && settings_.is_live && provisional_due_ &&
               std::chrono::steady_clock::now() >= *provisional_due_) {
      chunk.append(held_);
      chunk.is_provisional = true;
      provisional_due_.reset();
    } else {
      check_record_length(held_, 0, settings_);
    }
    if (is_dated_) scanned_ = held_.size();
    chunk.caution = caution;
    chunk.notice = notice;
  }

  /// It sees the same samples however the lines arrive, unless they pause.
  bool detect(const Outcome& outcome) try {
    for (; !is_dated_ && held_.size() > sample_size_; sample_size_ = next_sample_size(sample_size_))
      is_dated_ = detect_dating(framing_, held_, sample_size_, false);
    const bool is_all = outcome.flow == Flow::Ended;
    if (!is_dated_ &&
        (is_all || (outcome.flow == Flow::Paused && std::exchange(tried_, held_.size()) != held_.size())))
      is_dated_ = detect_dating(framing_, held_, held_.size(), is_all);
    if (is_dated_) {
      Chunk ending;
      if (is_all) ending.append(held_);
      settle_years(framing_, held_, is_all ? &ending : nullptr);
    }
    dating_ = held_.dating;
    return is_dated_;
  } catch (const tools::InputError&) {
    static_cast<void>(outcome.get());  // Damage comes first, as it may be the cause.
    throw;
  }

  [[nodiscard]] std::size_t end_of_complete(Flow flow) const {
    if (flow == Flow::Ended || !cuts_records_) return held_.size();
    if (scanned_ == held_.size()) return 0;
    const Entries entries(framing_, held_);
    const std::size_t start = entries.start_of(held_.size() - 1, scanned_);
    return entries.starts_record(entries.line_at(start)) ? start : 0;
  }

  [[nodiscard]] Instant time_before(const Chunk& chunk, std::size_t position) const {
    const Entries entries(framing_, chunk);
    return Timeline(entries).time_before(position);
  }

  /// Whether the range ends in this chunk.
  bool keep_to_range(Chunk& chunk) const {
    const std::size_t end = first_from(chunk, options_.range.end, false);
    const bool has_end = end < chunk.size();
    chunk.truncate(end);
    if (const std::size_t start = first_from(chunk, options_.range.start, options_.keeps_overlap);
        start > 0) {
      if (settings_.needs_times) chunk.dating.before = time_before(chunk, start);
      const std::uint64_t lines = LineCounter(chunk, settings_.terminator).lines_before(start);
      chunk.drop_front(start, static_cast<std::int64_t>(lines));
    }
    return has_end;
  }

  /// The first entry that starts at `offset` or later, or with `overlaps` has a line that does.
  [[nodiscard]] std::size_t first_from(const Chunk& chunk, std::uint64_t offset, bool overlaps) const {
    const Entries entries(framing_, chunk);
    if (chunk.size() == 0 || chunk.offset_of(entries.line_start(chunk.size() - 1)) < offset)
      return chunk.size();
    std::size_t start = 0;
    while (start < chunk.size() && chunk.offset_of(start) < offset)
      start = (overlaps ? entries.line_at(start) : entries.at(start)).next;
    return overlaps ? entries.start_of(start) : start;
  }

  std::unique_ptr<Reader> lines_;
  const Framing& framing_;
  const InputSettings& settings_;
  StreamOptions options_;
  bool cuts_records_;
  bool is_dated_;
  Dating dating_;
  std::size_t sample_size_ = next_sample_size(0);
  std::size_t tried_ = 0;  // How much was held at the last pause.
  Chunk held_;
  std::size_t scanned_ = 0;  // No record starts in so much of it, after its first line.
  std::optional<std::chrono::steady_clock::time_point> provisional_due_;
};

}  // namespace

std::unique_ptr<Reader> make_entry_reader(std::unique_ptr<Reader> lines, const Framing& framing,
                                          StreamOptions options, bool cuts_records) {
  return std::make_unique<EntryReader>(std::move(lines), framing, std::move(options), cuts_records);
}

}  // namespace rxgrep
