// Regular languages as values. Here a pattern describes whole strings.
//
// Whatever builds an automaton throws `Error` if that would pass `Limits::states`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"
#include "rxjit/options.h"

namespace rxjit {

namespace detail {
struct Language;
struct Source;
}  // namespace detail

/// How a description is read, and how what is made from it is written.
struct Conventions {
  /// Patterns are as in books: `+` is union, and `ε` the empty string. So are tables.
  bool textbook = false;
  /// If not empty, the symbols of Σ, such as "01" or "a-z". `.` and complement are within it, and a DFA is
  /// shown with its dead state.
  std::string alphabet{};  // NOLINT(readability-redundant-member-init): a caller may leave it out.
};

/// A language as someone wrote it, not yet determinized. docs/languages.md has the file formats.
class RXJIT_API Description {
 public:
  enum class Form : std::uint8_t { Pattern, Json, Grammar, Table };

  /// About something that was read in a way that its writer may not expect.
  struct Note {
    /// From 1, or 0 in a pattern.
    std::size_t line = 0;
    std::string message;
  };

  /// A grammar must be right-linear or left-linear.
  Description(Form form, std::string_view text, const Options& options = {},
              const Conventions& conventions = {});
  /// Each throws `Error`. For a file, its `pattern_index` is the index of the line at fault.
  [[nodiscard]] static Description pattern(std::string_view pattern, const Options& options = {});
  [[nodiscard]] static Description json(std::string_view text, const Options& options = {});
  [[nodiscard]] static Description grammar(std::string_view text, const Options& options = {});

  // Moving copies, so that none is ever left empty.
  Description(const Description&) = default;
  Description& operator=(const Description&) = default;
  ~Description() = default;

  [[nodiscard]] std::span<const Note> notes() const noexcept;

 private:
  friend struct detail::Source;

  std::shared_ptr<const detail::Source> source_;
};

/// The way to the minimal DFA. All arrive at the same one.
enum class Route : std::uint8_t {
  Hopcroft,        ///< Thompson's NFA, the subset construction, and Hopcroft's refinement.
  Derivatives,     ///< Brzozowski's derivatives in place of the first two. It needs a pattern.
  Moore,           ///< Moore's refinement in place of the third,
  TableFilling,    ///< or marking the pairs of states that differ,
  DoubleReversal,  ///< or reversing and determinizing twice.
};

/// An answer, with a shortest string that shows it, where one can.
struct Verdict {
  bool holds = false;
  std::optional<std::string> witness;

  explicit operator bool() const noexcept { return holds; }
};

/// `prefix`, then `loop` any number of times, then `suffix`, is in the language. `loop` is not empty.
struct Pumping {
  std::string prefix;
  std::string loop;
  std::string suffix;
};

/// A minimal DFA: immutable, cheap to copy, and safe to share among threads.
///
/// Its strings are of characters, in UTF-8, or of bytes if `unicode` is off or the pattern reads raw bytes.
/// Lengths count those. Where the two kinds meet, characters become their bytes.
class RXJIT_API Automaton {
 public:
  explicit Automaton(const Description& description, Route route = Route::Hopcroft);
  explicit Automaton(std::string_view pattern, const Options& options = {}, Route route = Route::Hopcroft)
      : Automaton(Description::pattern(pattern, options), route) {}
  /// The lines in which a search for `pattern` finds a match. A line has no line feed.
  [[nodiscard]] static Automaton of_lines(std::string_view pattern, const Options& options = {});

  Automaton(const Automaton&) = default;
  Automaton& operator=(const Automaton&) = default;
  ~Automaton() = default;

  /// Union, intersection, difference, concatenation and complement.
  [[nodiscard]] Automaton operator|(const Automaton& other) const;
  [[nodiscard]] Automaton operator&(const Automaton& other) const;
  [[nodiscard]] Automaton operator-(const Automaton& other) const;
  [[nodiscard]] Automaton operator+(const Automaton& other) const;
  [[nodiscard]] Automaton operator~() const;
  [[nodiscard]] Automaton star() const;
  [[nodiscard]] Automaton reversed() const;

  [[nodiscard]] bool accepts(std::string_view text) const;
  /// If not, the witness is a member.
  [[nodiscard]] Verdict is_empty() const;
  /// If not, the witness is a member that can be pumped.
  [[nodiscard]] Verdict is_finite() const;
  /// If not, the witness is in just one of the two.
  [[nodiscard]] Verdict equals(const Automaton& other) const;
  /// If not, the witness is in this and not in `other`.
  [[nodiscard]] Verdict is_subset_of(const Automaton& other) const;
  /// If so, the witness is in both.
  [[nodiscard]] Verdict overlaps(const Automaton& other) const;
  [[nodiscard]] bool operator==(const Automaton& other) const { return equals(other).holds; }

  /// Without the dead state. Any member of at least this length can be pumped.
  [[nodiscard]] std::size_t state_count() const noexcept;
  [[nodiscard]] bool reads_bytes() const noexcept;
  /// How many members have `length`, in decimal digits, as no integer type need hold it.
  [[nodiscard]] std::string count(std::size_t length) const;
  /// Up to `count` members: the shortest first, and among those the easiest to read.
  [[nodiscard]] RXJIT_HAS_CONTAINERS std::vector<std::string> examples(std::size_t count) const;
  /// `member`, cut around the first loop that it takes. Empty if it takes none, or is no member.
  [[nodiscard]] std::optional<Pumping> pump(std::string_view member) const;

  /// In Perl's syntax, with no `&` or `~`.
  [[nodiscard]] std::string to_regex() const;
  [[nodiscard]] std::string to_grammar() const;
  [[nodiscard]] std::string to_json() const;

 private:
  friend struct detail::Language;
  explicit Automaton(const detail::Language& language);

  std::shared_ptr<const detail::Language> language_;
};

}  // namespace rxjit
