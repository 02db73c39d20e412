// Bracketed classes in Perl's syntax.
//
// Two traditions meet here. The Rust crate and Oniguruma nest classes, as in `[a-z&&[^aeiou]]`; in Perl and
// RE2 a `[` inside a class is just a bracket, as in `[^[]`. Where the dialect nests, a class is read so if
// that reading closes it, and flat otherwise.
#pragma once

#include "syntax/char_set.h"
#include "syntax/reader.h"
#include "syntax/tree_builder.h"

namespace rxjit::detail {

/// Reads the class whose `[` the reader has just passed.
[[nodiscard]] CharSet parse_perl_class(Reader& reader, TreeBuilder& tree);

}  // namespace rxjit::detail
