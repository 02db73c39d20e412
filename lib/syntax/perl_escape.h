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

/// Adds the next character, or what it stands for with the escape that it starts.
inline void add_char_or_escape(Reader& reader, TreeBuilder& tree) {
  const ClassItem item = reader.eat("\\") ? parse_escape(reader, tree) : reader.take();
  std::holds_alternative<char32_t>(item) ? tree.add_char(std::get<char32_t>(item))
                                         : tree.add_class(std::get<CharSet>(item));
}

/// The next character, or byte where the pattern is read so.
[[nodiscard]] char32_t take_char(Reader& reader, const Flags& flags);

/// Moves past white space and comments, if the flag `x` is on.
void skip_verbose_space(Reader& reader, const Flags& flags);

}  // namespace rxjit::detail
