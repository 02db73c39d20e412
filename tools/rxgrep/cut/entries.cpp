#include "cut/entries.h"

#include <cstring>

#include "cut/counting.h"
#include "decode/plain_text.h"

namespace rxgrep {

std::size_t Entries::line_start(std::size_t position) const {
  const void* const before = position == 0 ? nullptr : memrchr(text_.data(), terminator_, position);
  return before == nullptr ? 0
                           : static_cast<std::size_t>(static_cast<const char*>(before) - text_.data()) + 1;
}

bool Entries::starts_record(const Entry& line) const {
  if (framing_.settings.unwraps && line.start > 0) {
    const Stream own = chunk_.place_of(line.start).wrapping.stream;
    const Stream before = chunk_.place_of(line.start - 1).wrapping.stream;
    if (own != before && own != Stream::None && before != Stream::None) return true;
  }
  return has_record_start(line);
}

bool Entries::has_record_start(const Entry& line) const {
  const std::string_view text = text_of(line);
  if (!framing_.record_start) return chunk_.dating.format.find_in(text).has_value();
  if (framing_.record_start->is_match(text)) return true;
  if (!chunk_.has_escape) return false;
  thread_local PlainText plain;
  const std::string_view uncolored = plain.of(text, {.colors = true});
  return plain.had_colors() && framing_.record_start->is_match(uncolored);
}

std::size_t Entries::next_record(std::size_t start) const {
  while (start < text_.size()) {
    const Entry line = line_at(start);
    if (starts_record(line)) break;
    start = line.next;
  }
  return start;
}

Entry Entries::at(std::size_t start) const {
  Entry entry = line_at(start);
  while (are_records() && entry.next < text_.size()) {
    const Entry line = line_at(entry.next);
    if (starts_record(line)) break;
    entry = {start, line.end, line.next};
  }
  return entry;
}

std::size_t Entries::start_of(std::size_t position, std::size_t floor) const {
  std::size_t start = line_start(position);
  while (are_records() && start > floor && !starts_record(line_at(start))) start = line_start(start - 1);
  return std::max(start, floor);
}

void LineCounter::set(std::size_t position, std::uint64_t lines) {
  position_ = position;
  terminators_ = lines - static_cast<std::uint64_t>(chunk_.place_of(position).extra_lines);
}

std::uint64_t LineCounter::lines_before(std::size_t position) {
  const std::string_view text = chunk_.text();
  if (position > position_)
    terminators_ += count_bytes(text.substr(position_, position - position_), terminator_);
  if (position < position_)
    terminators_ -= count_bytes(text.substr(position, position_ - position), terminator_);
  position_ = position;
  return terminators_ + static_cast<std::uint64_t>(chunk_.place_of(position).extra_lines);
}

}  // namespace rxgrep
