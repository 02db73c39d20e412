// The effects of a flex file's rules, as far as they can be read from the actions.
#pragma once

#include "lexer/flex_file.h"

namespace rxjit::detail {

/// For a lexer that runs no C. Throws `Error` if some action could change the tokens in another way.
[[nodiscard]] Specification rules_without_c(FlexFile file);

/// For a scanner that runs the actions. A rule skips if its action is empty, and its change of mode is a
/// guess, which the scanner checks.
[[nodiscard]] Specification rules_for_actions(const FlexFile& file);

}  // namespace rxjit::detail
