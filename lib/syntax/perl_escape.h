// The escapes of Perl's syntax that stand for characters, inside a bracketed class or outside.
#pragma once

#include <variant>

#include "syntax/char_set.h"
#include "syntax/reader.h"
#include "syntax/tree_builder.h"

namespace rxjit::detail {

/// A single character, which may bound a range and is yet to be folded, or a finished class.
using ClassItem = std::variant<char32_t, CharSet>;

/// Reads the escape whose backslash the reader has just passed.
[[nodiscard]] ClassItem parse_escape(Reader& reader, const TreeBuilder& tree);

/// The next character, or byte where the pattern is read so.
[[nodiscard]] inline char32_t take_char(Reader& reader, const Flags& flags) {
  return !flags.unicode && flags.dialect->reads_bytes ? reader.take_byte() : reader.take();
}

/// Moves past white space and comments, if the flag `x` is on.
void skip_verbose_space(Reader& reader, const Flags& flags);

}  // namespace rxjit::detail
