// The runs of a pushdown automaton, as its configurations: the state, the input that is left, and the stack.
#pragma once

#include <string>
#include <string_view>

#include "context_free/parse_tree.h"
#include "context_free/pushdown.h"

namespace rxjit::detail {

/// The run that accepts, from a tree of the automaton's `grammar_of`. Both throw `Error`.
[[nodiscard]] std::string accepting_run(const Pushdown& pushdown, const Grammar& grammar,
                                        const ParseTree& tree, const Limits& limits);
/// For a word that is rejected. ε-moves may push for ever, so this is the furthest of a bounded search.
[[nodiscard]] std::string furthest_run(const Pushdown& pushdown, std::string_view word, const Limits& limits);

/// Whether no two moves can be made from one configuration.
[[nodiscard]] bool is_deterministic(const Pushdown& pushdown, const Limits& limits);

}  // namespace rxjit::detail
