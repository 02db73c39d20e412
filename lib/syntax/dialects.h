// The dialects of Perl's syntax, as rows of one table. One parser reads them all, and asks its row wherever
// they differ. docs/dialects.md is the reference.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "rxjit/options.h"
#include "syntax/expr.h"

namespace rxjit::detail {

/// What an iteration does about empty matches.
enum class EmptyMatches : std::uint8_t {
  NeverAbut,  ///< None is reported where the last match ended.
  StepOn,     ///< After one, the next search starts a character further on.
  Retry,      ///< After one, a match that is not empty is tried at the same place first.
};

struct Dialect {
  /// Whose classes `\w`, `\h`, `[:alpha:]`, `\p{Greek}` and their kin are. See named_classes.h.
  enum class Classes : std::uint8_t { Unicode, Pcre, Oniguruma, EcmaScript, Re2, Python };
  /// What `^`, `$` and `.` take for the end of a line.
  enum class Lines : std::uint8_t {
    Plain,       ///< Without `m`, `$` is the end of the text.
    Perl,        ///< `$` also holds before a final line feed, and no line starts after one.
    Ruby,        ///< The same, and always as if with `m`.
    Python,      ///< `$` also holds before a final line feed.
    EcmaScript,  ///< CR, U+2028 and U+2029 end lines too.
  };
  /// What `+` is, after a quantifier.
  enum class Plus : std::uint8_t { Error, Possessive, PossessiveUnlessCounted };
  /// What `\1` and `\12` are. Any that is not a backreference is octal.
  enum class Digits : std::uint8_t {
    Octal,
    GroupsSoFar,  ///< A backreference if it has one digit, or that many groups have opened.
    AllGroups,    ///< The same, counting those further on.
    UpToTwo,      ///< A backreference of one or two digits, unless there are three octal ones.
    KnownGroups,  ///< A backreference only if the pattern has that many.
  };
  /// What `[` is, inside a class.
  enum class Bracket : std::uint8_t { Character, Nested, NestedUnlessAlone };
  /// How a lookbehind with groups in it is matched.
  enum class Behind : std::uint8_t { Never, Forwards, ForwardsIfFixed, Backwards };

  /// The characters that have a meaning after a backslash, beside digits.
  std::string_view escapes;
  /// Whether any other letter stands for itself there, with Unicode on and with it off.
  bool escapes_any_letter = false;
  bool escapes_any_letter_in_bytes = false;
  /// The digits that `\x` needs, of its two.
  unsigned least_hex_digits = 2;
  /// `\xC3\xA9` is one character, in UTF-8.
  bool escapes_utf8 = false;
  /// An escape has no braces, an octal one is below 256, and one that names a character needs Unicode on.
  bool has_python_escapes = false;
  /// A pattern may name the surrogates, which are characters of their own: see surrogates.h.
  bool has_surrogates = false;
  Digits digits = Digits::GroupsSoFar;

  /// A letter for each flag, followed by the letter that Perl has for it. `A` undoes `a`.
  std::string_view flags;
  /// `a(?i)b|c` is `a(?i:b|c)`.
  bool flags_open_group = false;
  /// `(?i)` may only open the pattern, and a flag is only turned off for a group.
  bool has_python_flags = false;
  /// What may follow `(?`, beside flags and a colon.
  std::string_view groups;
  bool shares_names = false;
  /// A reference is by number or by an identifier, to a group that has closed outside any lookbehind around
  /// it.
  bool has_python_references = false;
  /// Where a group has a name, plain groups do not capture.
  bool captures_only_names = false;

  /// `a{,3}` and `a{1, 3}` are repetitions.
  bool counts_from_nothing = false;
  bool counts_have_blanks = false;
  /// `a{,}` is `a*`.
  bool counts_need_no_digit = false;
  /// `a{3}?` is `(?:a{3})?`.
  bool exact_count_is_never_lazy = false;
  /// In `a+(?#...)?`, the repetition is lazy.
  bool skips_to_modifier = false;
  /// `a**` and `^*` are errors.
  bool repeats_only_atoms = false;
  Plus plus = Plus::Error;
  Rounds rounds;

  Classes classes = Classes::Unicode;
  Bracket bracket = Bracket::Character;
  /// Each, doubled, is an operator in a class.
  std::string_view class_operators;
  /// Case is folded after the operators and the nested classes, not before.
  bool folds_whole_class = false;
  /// Flag `x` holds in a class too.
  bool verbose_classes = false;
  /// `[]` and `[^]` are classes, and `[a-\d]` has a hyphen.
  bool has_ecmascript_classes = false;
  /// `[\w-a]` is an error.
  bool refuses_range_from_class = false;
  /// `[[:alpha:]]` is one class.
  bool has_posix_classes = true;
  /// With Unicode off, the pattern is bytes too.
  bool reads_bytes = false;

  Lines lines = Lines::Plain;
  Behind behind = Behind::Never;
  /// A backreference to a group that took no part matches the empty string.
  bool unset_group_is_empty = false;
  /// To a reference from inside it, a group has not taken part.
  bool open_group_is_unset = false;
  /// A backreference by a shared name tries each group, from the last; else it takes the first that is set.
  bool tries_each_name = false;
  /// The groups that a call sets outlast it.
  bool calls_keep_groups = false;
  EmptyMatches empty_matches = EmptyMatches::NeverAbut;

  [[nodiscard]] bool has_escape(char letter) const { return escapes.find(letter) != std::string_view::npos; }
};

/// The POSIX syntaxes and `Literal` have that of `Perl`, for what they share with it.
[[nodiscard]] const Dialect& dialect_of(Syntax syntax);

}  // namespace rxjit::detail
