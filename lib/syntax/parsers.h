// The parsers. Each reads a whole pattern from `reader`, and tells `tree` what it finds.
#pragma once

#include "rxjit/options.h"
#include "syntax/reader.h"
#include "syntax/tree_builder.h"

namespace rxjit::detail {

void parse_perl(Reader& reader, TreeBuilder& tree);

/// `syntax` is `Extended` or `Basic`.
void parse_posix(Reader& reader, TreeBuilder& tree, Syntax syntax);

}  // namespace rxjit::detail
