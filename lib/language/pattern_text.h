// Classes and terms, written as patterns in Perl's syntax or the textbook's, that read back as the same.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "automata/terms.h"
#include "language/style.h"

namespace rxjit::detail {

enum class ClassNames : std::uint8_t {
  Used,     ///< `.`, `\w`, `\d` and `\s`, for people.
  Avoided,  ///< For files, whose meaning must not change with the version of Unicode.
};

/// From the loosest.
enum class Binding : std::uint8_t { Union, Intersection, Concat, Repeat, Atom };

/// These are to be read with Unicode off if `encoding` is `Bytes`.
[[nodiscard]] std::string class_text(const CharSet& chars, Encoding encoding, ClassNames names);
/// In parentheses if it binds less tightly than `needed`.
[[nodiscard]] std::string pattern_text(const Terms& terms, TermId id, const Style& style, Budget& budget,
                                       Binding needed = Binding::Union);
[[nodiscard]] std::string pattern_text(const Expr& expr, const Style& style,
                                       ClassNames names = ClassNames::Used);

/// The one member of `chars`, if it has one, and that shows when printed.
[[nodiscard]] std::optional<std::string> visible_char(const CharSet& chars);

}  // namespace rxjit::detail
