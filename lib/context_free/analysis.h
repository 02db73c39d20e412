// What a grammar's nonterminals can derive, each found in time linear in the grammar, or nearly.
#pragma once

#include <vector>

#include "automata/budget.h"
#include "language/grammar.h"

namespace rxjit::detail {

/// For each nonterminal, the indexes of its productions.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> productions_by_left(const Grammar& grammar);

/// For each nonterminal, whether it derives the empty string, and whether it derives any string.
[[nodiscard]] std::vector<bool> nullable_set(const Grammar& grammar);
[[nodiscard]] std::vector<bool> generating_set(const Grammar& grammar);

/// What may come just after a nonterminal.
struct Followers {
  CharSet chars;
  bool has_end = false;
};

[[nodiscard]] std::vector<Followers> follow_sets(const Grammar& grammar, Budget& budget);

}  // namespace rxjit::detail
