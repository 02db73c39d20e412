// The beginnings of a pattern's matches, as a pattern.
//
// Each step may give way to the end of the text, so `ab` becomes `(?:a|\z)(?:b|\z)`. Once one has, all the
// rest do. An assertion at the end depends on what comes next, so it is passed too, which can only add
// prefixes.
#pragma once

#include "syntax/parse.h"

namespace rxjit::detail {

/// It matches all of each text that begins one which `pattern` matches all of. It is regular, and has no
/// groups.
[[nodiscard]] Pattern prefixes_of(const Pattern& pattern);

}  // namespace rxjit::detail
