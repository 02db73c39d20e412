// Right-linear grammars. Each nonterminal is a state: `A -> ab B` is an edge to B, `A -> B` an empty edge,
// and `A -> ab` an edge to one more state, which accepts. docs/languages.md has the format.
#pragma once

#include <string>
#include <string_view>

#include "language/source.h"

namespace rxjit::detail {

/// Throws `Error`.
[[nodiscard]] Source read_grammar(std::string_view text, const Options& options);
[[nodiscard]] std::string grammar_of(const Language& language);

}  // namespace rxjit::detail
