// A compiled pattern and the searches that it offers.
#pragma once

#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "rxjit/cursor.h"
#include "rxjit/error.h"
#include "rxjit/export.h"
#include "rxjit/match.h"
#include "rxjit/options.h"

namespace rxjit {

namespace detail {

class Program;
class MatchCursor;
class CapturesCursor;
class LineCursor;
class PieceCursor;

/// A string that owns its bytes and is about to be destroyed: a result that viewed it would dangle.
template <class T>
concept TemporaryString = !std::is_reference_v<T> && std::convertible_to<T, std::string_view> &&
                          !std::is_trivially_destructible_v<T>;

}  // namespace detail

// The lazy ranges, defined in rxjit/ranges.h.
template <class Cursor>
class SearchRange;
using MatchRange = SearchRange<detail::MatchCursor>;
using CapturesRange = SearchRange<detail::CapturesCursor>;
using LineRange = SearchRange<detail::LineCursor>;
using SplitRange = SearchRange<detail::PieceCursor>;

/// What a regex has built and run so far.
struct Stats {
  /// The best engine in use; never `Auto`.
  Engine engine = Engine::Nfa;
  /// Why that engine, in a few words.
  std::string reason;
  std::size_t nfa_states = 0;
  /// The live states of the largest minimal DFA built.
  std::size_t dfa_states = 0;
  /// Time spent making machine code, apart from loading the JIT.
  std::chrono::nanoseconds compile_time{};
};

/// Immutable, cheap to copy, and safe to share among threads. A text is any bytes, and offsets count bytes.
/// Each search takes time linear in the text, if `is_linear()`. Any other may throw `Error` at its limit.
class RXJIT_API Regex {
 public:
  using Replacer = std::function<std::string(const Captures&)>;

  /// Throws `Error`.
  explicit Regex(std::string_view pattern, const Options& options = {});

  // Moving copies, so that no regex is ever left empty.
  Regex(const Regex&) = default;
  Regex& operator=(const Regex&) = default;
  ~Regex() = default;

  /// The regex or the error, with no throw.
  [[nodiscard]] static Result<Regex> compile(std::string_view pattern, const Options& options = {}) noexcept;

  /// The alternation of `patterns`, each read on its own. Groups are numbered through all of them.
  /// With no patterns, it matches nothing. Throws `Error`.
  [[nodiscard]] static Regex any_of(std::span<const std::string> patterns, const Options& options = {});

  /// Whether the pattern matches anywhere in `text`.
  [[nodiscard]] bool is_match(std::string_view text) const;
  /// Whether the pattern can match all of `text`.
  [[nodiscard]] bool full_match(std::string_view text) const;

  /// Whether more text, or none, could make `text` a full match, as for input that is still being typed. It
  /// may err towards true where that hangs on an assertion, a backreference, `&` or `~`, or on an unfinished
  /// character.
  [[nodiscard]] bool is_prefix_of_match(std::string_view text) const;

  /// The leftmost match that starts at or after `from`. Assertions still see the text before `from`.
  [[nodiscard]] std::optional<Match> find(std::string_view text, std::size_t from = 0) const;
  /// The successive matches. They do not overlap, and no empty match abuts the match before it, except where
  /// a dialect's home engine reports one.
  [[nodiscard]] MatchRange find_all(std::string_view text) const;

  /// As `find` and `find_all`, with the groups.
  [[nodiscard]] std::optional<Captures> captures(std::string_view text, std::size_t from = 0) const;
  [[nodiscard]] CapturesRange captures_all(std::string_view text) const;
  /// Reuses the memory of `groups`, so that a hot loop allocates nothing.
  bool captures(std::string_view text, Captures& groups, std::size_t from = 0) const;

  /// The match that starts just at `offset`. Assertions still see the text before it.
  [[nodiscard]] std::optional<Match> match_at(std::string_view text, std::size_t offset) const;
  [[nodiscard]] std::optional<Captures> captures_at(std::string_view text, std::size_t offset) const;
  bool captures_at(std::string_view text, Captures& groups, std::size_t offset) const;
  /// As `full_match`, with the groups.
  [[nodiscard]] std::optional<Captures> full_captures(std::string_view text) const;
  bool full_captures(std::string_view text, Captures& groups) const;

  /// `find_all` and `captures_all` for a hot loop over short texts, as they make no range and copy nothing.
  /// Like the ranges, they are defined in rxjit/ranges.h.
  void for_each_match(std::string_view text, std::invocable<const Match&> auto&& visit) const;
  void for_each_match(std::string_view text, Captures& groups,
                      std::invocable<const Captures&> auto&& visit) const;

  /// `text` with the first match, or every match, replaced. In a template, `$1`, `${1}`, `$name` and
  /// `${name}` stand for groups and `$$` for a dollar sign. Throws `Error` if it names no group of the
  /// pattern.
  [[nodiscard]] std::string replace(std::string_view text, std::string_view replacement) const;
  [[nodiscard]] std::string replace(std::string_view text, const Replacer& replacer) const;
  [[nodiscard]] std::string replace_all(std::string_view text, std::string_view replacement) const;
  [[nodiscard]] std::string replace_all(std::string_view text, const Replacer& replacer) const;

  /// The pieces of `text` between matches, as `std::string_view`: one more than there are matches.
  [[nodiscard]] SplitRange split(std::string_view text) const;

  /// How many lines of `buffer` match, each judged on its own. See `Options::line_end`.
  [[nodiscard]] std::size_t count_lines(std::string_view buffer) const;
  /// Those lines, without their line ends.
  [[nodiscard]] LineRange matching_lines(std::string_view buffer) const;
  /// For searching texts of several lines, such as stack traces, by their buffer. If this regex matches in
  /// some lines joined by line feeds, the filter matches one of those lines. It may match others too.
  [[nodiscard]] Regex line_filter() const;

  // A result cannot view a temporary string: keep the string in a variable.
  void find(detail::TemporaryString auto&&, std::size_t = 0) const = delete;
  void find_all(detail::TemporaryString auto&&) const = delete;
  void captures(detail::TemporaryString auto&&, std::size_t = 0) const = delete;
  void captures(detail::TemporaryString auto&&, Captures&, std::size_t = 0) const = delete;
  void match_at(detail::TemporaryString auto&&, std::size_t) const = delete;
  void captures_at(detail::TemporaryString auto&&, std::size_t) const = delete;
  void captures_at(detail::TemporaryString auto&&, Captures&, std::size_t) const = delete;
  void full_captures(detail::TemporaryString auto&&) const = delete;
  void full_captures(detail::TemporaryString auto&&, Captures&) const = delete;
  void captures_all(detail::TemporaryString auto&&) const = delete;
  void split(detail::TemporaryString auto&&) const = delete;
  void matching_lines(detail::TemporaryString auto&&) const = delete;

  /// The pattern as given. After `any_of`, the patterns with line feeds between them.
  [[nodiscard]] const std::string& pattern() const noexcept;
  [[nodiscard]] const Options& options() const noexcept;
  /// False if the pattern has something that only `Options::allow_backtracking` admits.
  [[nodiscard]] bool is_linear() const noexcept;
  /// The name of each group, from group 0; empty for a group without one.
  [[nodiscard]] std::span<const std::string> group_names() const noexcept;
  /// The number of the first group called `name`.
  [[nodiscard]] std::optional<std::size_t> group_index(std::string_view name) const noexcept;

  /// Tells `Engine::Auto` that about `bytes` more bytes of lines are coming, so that it compiles early
  /// where that will pay.
  void announce(std::uint64_t bytes) const noexcept;
  /// Which engine runs, and why.
  [[nodiscard]] Stats stats() const;
  /// The search plan, in plain words. It is for people, and its wording may change.
  [[nodiscard]] std::string explain() const;

 private:
  friend class detail::Program;
  friend class detail::MatchCursor;
  friend class detail::CapturesCursor;
  friend class detail::LineCursor;

  explicit Regex(std::shared_ptr<const detail::Program> program) noexcept;

  /// Writes the next results, up to `capacity`, and returns how many. That may be none before the end.
  std::size_t fill(detail::Cursor& cursor, std::size_t* results, std::size_t capacity,
                   detail::Call call) const;
  /// The next match's groups. False at the end.
  bool fill(detail::Cursor& cursor, std::string_view text, Captures& groups) const;
  template <class Search>
  bool fill(std::string_view text, Captures& groups, const Search& search) const;

  std::shared_ptr<const detail::Program> program_;
};

/// A pattern in `Syntax::Perl` that matches exactly `text`.
[[nodiscard]] RXJIT_API std::string escape(std::string_view text);

}  // namespace rxjit
