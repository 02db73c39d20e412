#include "print/sequence.h"

#include <algorithm>
#include <utility>

namespace rxgrep {

std::size_t SequencePrinter::go_back(const Entries& entries, std::size_t start, std::size_t floor,
                                     std::uint64_t& count) {
  const std::uint64_t wanted = std::exchange(count, 0);
  for (; count < wanted && start > floor; ++count) start = entries.start_of(start - 1, floor);
  return start;
}

void SequencePrinter::print(const Page& page, bool& has_printed) {
  const Entries& entries = page.entries;
  const Chunk& chunk = entries.chunk();
  LineCounter counter(chunk, search_.settings.input.terminator);
  Timeline timeline(entries);
  std::size_t at = 0;  // All before it has been printed or passed over.
  const auto write_context = [&] {
    Hit hit{entries.at(at), settings_.shows_numbers ? counter.lines_before(at) : 0};
    hit.is_selected = false;
    hit.time = time_of(hit, timeline);
    write(page, hit);
    at = hit.next;
  };
  const auto pay_owed = [&](std::size_t end) {
    // A provisional record comes again, and is paid for then.
    for (; owed_ > 0 && at < end; owed_ -= chunk.is_provisional ? 0 : 1) write_context();
  };

  for (const Hit& hit : page.selection.hits) {
    pay_owed(hit.start);
    std::uint64_t found = settings_.before;
    const std::size_t first = go_back(entries, hit.start, at, found);
    const std::size_t from_saved = std::min<std::uint64_t>(saved_.size(), settings_.before - found);
    const bool is_apart = std::exchange(has_gap_, false) || first != at || from_saved != saved_.size();
    if (std::exchange(has_printed, true) && is_apart && settings_.has_context && settings_.group_separator) {
      search_.style.paint(page.out, search_.style.separator, *settings_.group_separator);
      page.out += '\n';
    }
    write_saved(page, from_saved);
    if (settings_.has_context) counter.set(hit.start, hit.index);
    for (at = first; at < hit.start;) write_context();
    write(page, hit);
    at = hit.next;
    if (!chunk.is_provisional) owed_ = settings_.after;
  }
  pay_owed(chunk.size());
  if (chunk.is_provisional) {
    page.shown_early = std::max(page.shown_early, at);
  } else if (chunk.size() > 0) {
    page.shown_early = 0;
    save_tail(page, at, counter, timeline);
  }
}

void SequencePrinter::write(const Page& page, Hit hit) {
  if (hit.next <= page.shown_early) return;
  const std::size_t shown = page.shown_early - std::min(page.shown_early, hit.start);
  if (shown > 0) {
    hit.start = page.shown_early;
    hit.index = LineCounter(page.entries.chunk(), '\n').lines_before(hit.start);
  }
  page.format.write({page.origin, page.entries, hit, page.first_number, page.selection.rules_of(hit), shown},
                    page.out);
}

void SequencePrinter::write_saved(const Page& page, std::size_t count) {
  for (std::size_t index = saved_.size() - count; index < saved_.size(); ++index) {
    const Entries entries(search_.framing, saved_[index].chunk);
    const Entry last_line = entries.line_at(entries.line_start(entries.chunk().size() - 1));
    Hit hit{{0, last_line.end, last_line.next}};
    hit.is_selected = false;
    hit.time = saved_[index].time;
    page.format.write({page.origin, entries, hit, saved_[index].number}, page.out);
  }
  saved_.clear();
}

void SequencePrinter::save_tail(const Page& page, std::size_t floor, LineCounter& counter,
                                Timeline& timeline) {
  const Chunk& chunk = page.entries.chunk();
  std::uint64_t count = settings_.before;
  std::size_t at = go_back(page.entries, chunk.size(), floor, count);
  has_gap_ |= at != floor;
  counter.set(chunk.size(), page.line_count);
  while (at < chunk.size()) {
    const Entry entry = page.entries.at(at);
    saved_
        .emplace_back(SavedEntry{{}, page.first_number + counter.lines_before(at), time_of(entry, timeline)})
        .chunk.append(chunk, at, entry.next);
    has_gap_ |= saved_.size() > settings_.before;
    if (saved_.size() > settings_.before) saved_.pop_front();
    at = entry.next;
  }
}

}  // namespace rxgrep
