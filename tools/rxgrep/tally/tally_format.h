// --count-by, --count-rules, --histogram and --summarize, which are one table: a cell for each step of time
// and each key, with a count and perhaps a summary. Each thread fills its own, and they meet at the end.
#pragma once

#include <memory>

#include "print/format.h"

namespace rxgrep {

/// Throws if a template is wrong.
[[nodiscard]] std::unique_ptr<Format> make_tally_format(const Search& search);

}  // namespace rxgrep
