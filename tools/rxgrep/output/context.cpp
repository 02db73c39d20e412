#include "output/context.h"

#include <utility>

namespace rxgrep {

std::size_t ContextPrinter::go_back(std::string_view text, std::size_t start, std::size_t floor,
                                    std::uint64_t& count) const {
  const std::uint64_t wanted = std::exchange(count, 0);
  for (; count < wanted && start > floor; ++count)
    start = text.substr(0, start - 1).rfind(search_.settings.input.terminator) + 1;
  return start;
}

void ContextPrinter::print(Piece& piece, const Origin& origin, Format& format, bool& has_printed) {
  const OutputSettings& settings = search_.settings.output;
  const std::string_view text = piece.chunk->text();
  std::size_t at = 0;  // All before it has been printed or passed over.
  const auto print_span = [&](const LineSpan& span, bool is_selected) {
    format.write(piece.line(origin, span, next_number_++, is_selected), piece.output);
    at = span.next;
  };
  const auto pay_lines_owed = [&](std::size_t end) {
    for (; lines_owed_ > 0 && at < end; --lines_owed_) print_span(search_.query.line_at(text, at), false);
  };

  for (const LineSpan& selected : piece.lines) {
    pay_lines_owed(selected.start);
    std::uint64_t lines_before = settings.before;
    at = go_back(text, selected.start, at, lines_before);
    while (saved_.size() > settings.before - lines_before) saved_.pop_front();
    const std::uint64_t first_number = piece.first_number + selected.index - lines_before - saved_.size();
    if (std::exchange(has_printed, true) && first_number != next_number_ && settings.group_separator) {
      search_.style.paint(piece.output, search_.style.separator, *settings.group_separator);
      piece.output += '\n';
    }
    next_number_ = first_number;
    for (const SavedLine& line : std::exchange(saved_, {})) {
      format.write({origin, next_number_++, line.offset, line.text, line.had_return, false}, piece.output);
    }
    while (at < selected.start) print_span(search_.query.line_at(text, at), false);
    print_span(selected, true);
    lines_owed_ = settings.after;
  }
  pay_lines_owed(text.size());
  save_tail(piece, at);
}

void ContextPrinter::save_tail(const Piece& piece, std::size_t floor) {
  const std::string_view text = piece.chunk->text();
  const std::uint64_t wanted = search_.settings.output.before;
  std::uint64_t count = wanted;
  for (std::size_t at = go_back(text, text.size(), floor, count); at < text.size();) {
    const LineSpan span = search_.query.line_at(text, at);
    saved_.push_back(
        {std::string(text.substr(at, span.end - at)), span.had_return(), piece.chunk->offset_of(at)});
    if (saved_.size() > wanted) saved_.pop_front();
    at = span.next;
  }
}

}  // namespace rxgrep
