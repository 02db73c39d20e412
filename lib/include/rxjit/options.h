// How a pattern is read and run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "rxjit/export.h"

namespace rxjit {

enum class Syntax : std::uint8_t {
  Perl,      ///< The syntax of RE2 and the Rust regex crate.
  Extended,  ///< POSIX extended with GNU's extensions, as in `grep -E`.
  Basic,     ///< POSIX basic with GNU's extensions, as in `grep -G`.
  Literal,   ///< Every character stands for itself.
  // Each of these gives its home engine's answers. docs/dialects.md has the details.
  Pcre,
  Oniguruma,
  EcmaScript,
  Re2,
  Python,
};

/// Which match is reported, of those that start leftmost.
enum class MatchKind : std::uint8_t {
  First,    ///< Perl's: alternatives in order, greedy unless lazy.
  Longest,  ///< POSIX's.
};

/// All engines give the same results. What a named engine cannot do falls to the next one down.
enum class Engine : std::uint8_t {
  Auto,     ///< Starts in the interpreters, and compiles once that pays.
  Jit,      ///< Compiles at construction what fits a budget. An error where the JIT cannot run.
  Table,    ///< The minimal DFA, walked from a table, with no filter.
  LazyDfa,  ///< A DFA built during the search in a bounded cache, with no filter.
  Nfa,      ///< NFA simulation.
};

/// What ends a line in `count_lines` and `matching_lines`. The line end is not part of the line.
enum class LineEnd : std::uint8_t { LfOrCrlf, Lf, Nul };

/// What must surround a match.
enum class Boundary : std::uint8_t {
  None,
  Word,  ///< No word character on either side, as in `grep -w`.
  Text,  ///< Nothing: the match is the whole text or line, as in `grep -x`.
};

/// The widest x86 vector instructions that a search may use. Other processors ignore it.
enum class InstructionSet : std::uint8_t { Best, Avx512, Avx2, Sse2 };

/// Past one of these, the result is an `Error` with the code `TooLarge`. docs/limits.md has the reasons.
struct Limits {
  std::size_t pattern_bytes = std::size_t{32} << 20;
  /// What the names in a grok or flex pattern may expand to.
  std::size_t expansion_bytes = std::size_t{1} << 20;
  /// How deep groups and quantifiers may nest.
  std::size_t nesting = 1000;
  /// The greatest count, as in `a{1000}`.
  std::size_t repetition = 1'000'000;
  /// Each counted repetition is a copy.
  std::size_t nfa_states = 4'000'000;
  /// Of a DFA that must be built whole: for `&` and `~`, an `Automaton` or a `Lexer`.
  std::size_t states = 500'000;
  /// The cache of each lazy DFA, for each search under way. A full one is emptied, which is no error.
  std::size_t automaton_bytes = std::size_t{8} << 20;
  /// What one search may backtrack, beyond a share for each byte that it passes, if its pattern is not
  /// linear. A step takes a nanosecond or two. This error comes from the search.
  std::size_t backtrack_steps = 100'000'000;
};

struct Options {
  Syntax syntax = Syntax::Perl;
  MatchKind match_kind = MatchKind::First;
  Engine engine = Engine::Auto;
  /// Starts the pattern with `(?i)`.
  bool ignore_case = false;
  /// The text is UTF-8, and `\w \d \s \b` and case folding follow Unicode. If off, the text is bytes.
  bool unicode = true;
  /// Starts the pattern with `(?m)`: `^` and `$` also match at line feeds.
  bool multi_line = false;
  /// Starts the pattern with `(?s)`.
  bool dot_matches_newline = false;
  /// Lets `.` and negated classes match a byte that is not valid UTF-8, as one character.
  bool match_invalid_utf8 = false;
  Boundary boundary = Boundary::None;
  LineEnd line_end = LineEnd::LfOrCrlf;
  /// A cap: what the processor lacks is never used.
  InstructionSet instruction_set = InstructionSet::Best;
  /// `x&y` matches what both match, and `~x` what `x` does not. It implies `MatchKind::Longest`.
  bool boolean = false;
  Limits limits{};
  /// Admits backreferences, recursion and `(*SKIP)(*FAIL)`, whose time is bounded only by
  /// `Limits::backtrack_steps`.
  bool allow_backtracking = false;
  /// A search never waits for the JIT: one thread, which the library starts when there is work, compiles
  /// while the interpreters go on.
  bool compile_in_background = false;
};

/// "auto", "jit", "table", "lazy" or "nfa".
[[nodiscard]] RXJIT_API std::string_view to_string(Engine engine) noexcept;

/// The inverse of `to_string`.
[[nodiscard]] RXJIT_API std::optional<Engine> parse_engine(std::string_view name) noexcept;

/// "perl", "extended", "basic", "literal", "pcre", "oniguruma", "ecmascript", "re2" or "python".
[[nodiscard]] RXJIT_API std::string_view to_string(Syntax syntax) noexcept;
[[nodiscard]] RXJIT_API std::optional<Syntax> parse_syntax(std::string_view name) noexcept;

}  // namespace rxjit
