// Classes and terms, written as patterns in Perl's syntax that read back as the same.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "automata/terms.h"

namespace rxjit::detail {

enum class ClassNames : std::uint8_t {
  Used,     ///< `.`, `\w`, `\d` and `\s`, for people.
  Avoided,  ///< For files, whose meaning must not change with the version of Unicode.
};

/// These are to be read with Unicode off if `encoding` is `Bytes`.
[[nodiscard]] std::string class_text(const CharSet& chars, Encoding encoding, ClassNames names);
[[nodiscard]] std::string pattern_text(const Terms& terms, TermId id, Encoding encoding, Budget& budget,
                                       ClassNames names = ClassNames::Used);
[[nodiscard]] std::string pattern_text(const Expr& expr, Encoding encoding, ClassNames names);

/// The one member of `chars`, if it has one, and that shows when printed.
[[nodiscard]] std::optional<std::string> visible_char(const CharSet& chars);

}  // namespace rxjit::detail
