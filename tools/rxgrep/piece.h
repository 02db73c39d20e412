// One chunk on its way from input to output: it is read, searched, numbered, formatted and reported.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "input/chunk.h"
#include "input/reader.h"
#include "output/format.h"
#include "query.h"

namespace rxgrep {

/// Its lines are listed unless only their count is needed.
struct Piece : Selection {
  /// Null once nothing more needs the text.
  std::unique_ptr<Chunk> chunk;
  std::uint64_t bytes = 0;
  bool is_last = false;
  /// Why the input ends here, if that was not meant.
  std::string problem;

  std::uint64_t selected = 0;
  /// Where line numbers are needed.
  std::uint64_t line_count = 0;
  std::uint64_t first_number = 1;
  bool had_nul = false;
  std::string_view caution;

  std::string output;

  [[nodiscard]] Line line(const Origin& origin, const LineSpan& span, std::uint64_t number,
                          bool is_selected) const {
    return {origin,
            number,
            chunk->offset_of(span.start),
            chunk->text().substr(span.start, span.end - span.start),
            span.had_return(),
            is_selected,
            std::span(rules).subspan(span.first_rule, span.rule_count)};
  }
};

[[nodiscard]] bool needs_line_numbers(const Settings& settings);
/// Whether what a piece prints depends on the pieces before it, apart from how many lines they have.
[[nodiscard]] bool formats_in_order(const Settings& settings);
/// Whether lines are printed, and any thread can format a piece ahead of its turn.
[[nodiscard]] bool formats_ahead(const Settings& settings);

/// Each catches what goes wrong with the input, into `problem`.
void read_piece(Reader& reader, std::uint64_t index, Piece& piece);
void search_piece(const Search& search, std::uint64_t index, Piece& piece);
void format_piece(const Origin& origin, Format& format, Piece& piece);

/// Runs `step`, and returns what went wrong, if anything.
[[nodiscard]] std::string problem_in(const auto& step) try {
  step();
  return {};
} catch (const tools::InputError& error) {
  return error.what();
} catch (const rxjit::Error& error) {
  return error.what();
} catch (const std::bad_alloc&) {
  return "out of memory";
}

}  // namespace rxgrep
