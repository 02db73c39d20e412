// The words of a grammar: listing them, and pumping them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "context_free/parse_tree.h"
#include "rxjit/context_free.h"

namespace rxjit::detail {

/// Both need Chomsky normal form with no useless symbols, and throw `Error`.
[[nodiscard]] std::vector<std::string> first_words(const Grammar& grammar, std::size_t count,
                                                   const Limits& limits);
/// The language is infinite just if some nonterminal derives itself, as each such derivation adds terminals.
[[nodiscard]] std::optional<ContextFree::Split> find_split(const Grammar& grammar, const Limits& limits);

/// At the narrowest node that has its own nonterminal below it.
[[nodiscard]] std::optional<ContextFree::Split> split_of(const ParseTree& tree, const Grammar& grammar);

}  // namespace rxjit::detail
