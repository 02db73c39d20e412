#include "piece.h"

#include <algorithm>

#include "input/cautions.h"
#include "input/counting.h"

namespace rxgrep {
namespace {

void number_lines(Piece& piece, char terminator) {
  const std::string_view text = piece.chunk->text();
  std::size_t counted = 0;
  for (LineSpan& line : piece.lines) {
    line.index = piece.line_count + count_bytes(text.substr(counted, line.start - counted), terminator);
    piece.line_count = line.index + 1;
    counted = line.next;
  }
  piece.line_count += count_bytes(text.substr(counted), terminator);
}

void attempt(Piece& piece, const auto& step) {
  std::string problem = problem_in(step);
  if (problem.empty()) return;
  piece.problem = std::move(problem);
  piece.is_last = true;
}

}  // namespace

bool needs_line_numbers(const Settings& settings) {
  const OutputSettings& output = settings.output;
  return output.report == Report::Lines &&
         (output.shows_numbers || output.has_context || output.layout == Layout::Json);
}

bool formats_in_order(const Settings& settings) {
  const OutputSettings& output = settings.output;
  return output.has_context || output.max_count != kNoLimit ||
         settings.input.binary_files >= BinaryFiles::Binary;
}

bool formats_ahead(const Settings& settings) {
  return settings.output.report == Report::Lines && !formats_in_order(settings);
}

void read_piece(Reader& reader, std::uint64_t index, Piece& piece) {
  attempt(piece, [&] { piece.is_last = !reader.read(index, *piece.chunk); });
  piece.bytes = piece.chunk->text().size();
  piece.had_nul = piece.chunk->had_nul();
}

void search_piece(const Search& search, std::uint64_t index, Piece& piece) {
  const Settings& settings = search.settings;
  const std::string_view text = piece.chunk->text();
  attempt(piece, [&] {
    piece.caution = caution_about(*piece.chunk, index == 0, settings, search.query.is_beyond_ascii());
    const Report report = settings.output.report;
    if (report == Report::Count && settings.output.max_count == kNoLimit) {
      piece.selected = search.query.count(text);
      return;
    }
    // The lines before one that passes a limit still count.
    attempt(piece, [&] {
      search.query.select(text, report <= Report::Count ? settings.output.max_count : 1, piece);
    });
    piece.selected = piece.lines.size();
    if (needs_line_numbers(settings)) number_lines(piece, settings.input.terminator);
  });
}

void format_piece(const Origin& origin, Format& format, Piece& piece) {
  attempt(piece, [&] {
    for (const LineSpan& span : piece.lines)
      format.write(piece.line(origin, span, piece.first_number + span.index, true), piece.output);
  });
}

}  // namespace rxgrep
