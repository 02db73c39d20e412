#include "run/piece.h"

#include <utility>

#include "decode/cautions.h"

namespace rxgrep {
namespace {

void number_lines(Piece& piece, char terminator) {
  LineCounter counter(*piece.chunk, terminator);
  for (Hit& hit : piece.hits) hit.index = counter.lines_before(hit.start);
  for (Fault& fault : piece.faults) {
    if (fault.position) fault.index = counter.lines_before(*fault.position);
  }
  if (!piece.is_provisional) piece.line_count = counter.lines_before(piece.chunk->size());
}

/// What cannot be searched cannot be hidden either.
void check_form(const Search& search, bool is_first, Piece& piece) {
  const InputSettings& settings = search.settings.input;
  const bool is_log = !settings.is_raw && settings.binary_files == BinaryFiles::Log;
  const std::string_view format = is_first && is_log ? unsupported_format_of(piece.chunk->text()) : "";
  const std::string fault = format.empty()
                                ? ""
                                : "this is in the " + std::string(format) + " format, which is not " +
                                      "supported, so its lines are not seen; unpack it into a pipe";
  piece.caution = caution_about(*piece.chunk, is_first, settings, search.query.is_beyond_ascii());
  if (search.redaction != nullptr && (!fault.empty() || !piece.caution.empty()))
    throw tools::InputError((fault.empty() ? std::string(std::exchange(piece.caution, {})) : fault) +
                            "; --redact stopped there");
  if (!fault.empty()) piece.faults.push_back({fault});
  if (piece.caution.empty()) piece.caution = piece.chunk->notice;
}

}  // namespace

bool needs_line_numbers(const Search& search) {
  const OutputSettings& output = search.settings.output;
  // A line that passes the limit on backtracking is named by its number.
  return !search.query.is_linear() || (output.report == Report::Lines && !output.tally.is_on() &&
                                       (output.shows_numbers || output.layout == Layout::Json));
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
    check_form(search, is_first, piece);
    // The entries before one that passes a limit still count.
    attempt(piece,
            [&] { select_entries(search.query, settings, Entries(search.framing, *piece.chunk), piece); });
    if (needs_line_numbers(search)) number_lines(piece, settings.input.terminator);
  });
}

void format_piece(const Search& search, const Origin& origin, Format& format, Piece& piece) {
  attempt(piece, [&] {
    const Entries entries(search.framing, *piece.chunk);
    for (const Hit& hit : piece.hits) {
      const std::size_t size = piece.output.size();
      try {
        format.write({origin, entries, hit, piece.first_number, piece.rules_of(hit)}, piece.output);
      } catch (const rxjit::Error& error) {
        if (!is_about_one_entry(error)) throw;
        piece.output.resize(size);
        piece.faults.push_back(fault_of(error, hit));
        piece.faults.back().index = hit.index;
      }
      if (search.settings.output.merges) piece.output_ends.push_back(piece.output.size());
    }
  });
}

}  // namespace rxgrep
