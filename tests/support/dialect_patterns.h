// Seeded patterns that use all that a dialect has, and texts for them.
#pragma once

#include <string>

#include "support/random.h"

namespace rxjit::testing {

/// The home engine may refuse it. Unless `is_linear`, it may need `Options::allow_backtracking`.
[[nodiscard]] std::string dialect_pattern(Random& random, Syntax syntax, bool is_linear);
/// Valid UTF-8, of up to `size` characters.
[[nodiscard]] std::string dialect_text(Random& random, std::size_t size);

}  // namespace rxjit::testing
