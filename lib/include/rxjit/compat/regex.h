// What <regex> offers for `char`, in `rxjit::compat`. Changing the include and the namespace is the whole
// port.
//
// It is C++17, and uses only the C API, so it works with any standard library. What it cannot do fails to
// compile, or throws `regex_error`. docs/library.md lists those.
#pragma once

#include "rxjit/compat/basic_regex.h"    // IWYU pragma: export
#include "rxjit/compat/constants.h"      // IWYU pragma: export
#include "rxjit/compat/iterators.h"      // IWYU pragma: export
#include "rxjit/compat/match_results.h"  // IWYU pragma: export
#include "rxjit/compat/search.h"         // IWYU pragma: export
