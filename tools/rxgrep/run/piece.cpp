#include "run/piece.h"

#include <utility>

#include "decode/cautions.h"

namespace rxgrep {
namespace {

void number_lines(Piece& piece, char terminator) {
  LineCounter counter(*piece.chunk, terminator);
  for (Hit& hit : piece.hits) hit.index = counter.lines_before(hit.start);
  if (!piece.is_provisional) piece.line_count = counter.lines_before(piece.chunk->size());
}

void attempt(Piece& piece, const auto& step) {
  std::string problem = problem_in(step);
  if (problem.empty()) return;
  piece.problem = std::move(problem);
  piece.flow = Flow::Ended;
}

}  // namespace

bool needs_line_numbers(const Settings& settings) {
  const OutputSettings& output = settings.output;
  return output.report == Report::Lines && !output.tally.is_on() &&
         (output.shows_numbers || output.layout == Layout::Json);
}

bool formats_in_order(const Settings& settings) {
  const OutputSettings& output = settings.output;
  return output.has_context || output.max_count != kNoLimit ||
         settings.input.binary_files >= BinaryFiles::Binary ||
         (settings.input.is_live && settings.input.has_records);
}

bool formats_ahead(const Settings& settings) {
  return settings.output.report == Report::Lines && !formats_in_order(settings);
}

void read_piece(Reader& reader, std::uint64_t index, Piece& piece) {
  attempt(piece, [&] { piece.flow = reader.read(index, *piece.chunk); });
  piece.bytes = piece.chunk->size();
  piece.had_nul = piece.chunk->has_nul;
  piece.is_provisional = piece.chunk->is_provisional;
}

void search_piece(const Search& search, bool is_first, Piece& piece) {
  const Settings& settings = search.settings;
  attempt(piece, [&] {
    piece.caution = caution_about(*piece.chunk, is_first, settings.input, search.query.is_beyond_ascii());
    // The entries before one that passes a limit still count.
    attempt(piece,
            [&] { select_entries(search.query, settings, Entries(search.framing, *piece.chunk), piece); });
    if (needs_line_numbers(settings)) number_lines(piece, settings.input.terminator);
  });
}

void format_piece(const Search& search, const Origin& origin, Format& format, Piece& piece) {
  attempt(piece, [&] {
    const Entries entries(search.framing, *piece.chunk);
    for (const Hit& hit : piece.hits) {
      format.write({origin, entries, hit, piece.first_number, piece.rules_of(hit)}, piece.output);
      if (search.settings.output.merges) piece.output_ends.push_back(piece.output.size());
    }
  });
}

}  // namespace rxgrep
