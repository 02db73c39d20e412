// One chunk on its way from input to output: it is read, searched, numbered, formatted and reported.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cut/reader.h"
#include "print/format.h"
#include "select/selection.h"

namespace rxgrep {

struct Piece : Selection {
  /// Null once nothing more needs the text.
  std::unique_ptr<Chunk> chunk;
  std::uint64_t bytes = 0;
  Flow flow = Flow::More;
  /// Why the input ends here, if that was not meant.
  std::string problem;

  /// Where line numbers are needed.
  std::uint64_t line_count = 0;
  std::uint64_t first_number = 1;
  bool had_nul = false;
  bool is_provisional = false;

  std::string output;
  /// With --merge, where each hit's output ends.
  std::vector<std::size_t> output_ends;

  [[nodiscard]] bool is_last() const { return flow == Flow::Ended; }
};

[[nodiscard]] bool needs_line_numbers(const Search& search);
/// Whether what a piece prints depends on the pieces before it, apart from how many lines they have.
[[nodiscard]] bool formats_in_order(const Settings& settings);
/// Whether entries are printed, and any thread can format a piece ahead of its turn.
[[nodiscard]] bool formats_ahead(const Settings& settings);

/// Each catches what goes wrong with the input, into `problem`.
void read_piece(Reader& reader, std::uint64_t index, Piece& piece);
void search_piece(const Search& search, bool is_first, Piece& piece);
void format_piece(const Search& search, const Origin& origin, Format& format, Piece& piece);

/// Runs `step`, and returns what went wrong, if anything.
[[nodiscard]] std::string problem_in(const auto& step) try {
  step();
  return {};
} catch (const tools::InputError& error) {
  return error.what();
} catch (const rxjit::Error& error) {
  return error.what();
} catch (const std::bad_alloc&) {
  return "out of memory, so the rest was not searched; a line or a record is held whole";
}

/// If `step` goes wrong, the input ends with this piece.
void attempt(Piece& piece, const auto& step) {
  std::string problem = problem_in(step);
  if (problem.empty()) return;
  piece.problem = std::move(problem);
  piece.flow = Flow::Ended;
}

}  // namespace rxgrep
