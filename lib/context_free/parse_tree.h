// A parse tree, and the ways to show one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "language/grammar.h"
#include "rxjit/options.h"

namespace rxjit::detail {

struct ParseTree {
  struct Node {
    GrammarSymbol symbol;
    /// That of a nonterminal.
    std::uint32_t production = 0;
    std::uint32_t depth = 0;
    /// What it derives, as offsets in `word`.
    std::size_t start = 0;
    std::size_t end = 0;
  };

  /// In preorder, which is the order of a leftmost derivation.
  std::vector<Node> nodes;
  std::string word;
  /// The word has another tree.
  bool is_ambiguous = false;
};

/// Each throws `Error` if its text would be too long.
[[nodiscard]] std::string derivation_text(const ParseTree& tree, const Grammar& grammar,
                                          const Limits& limits);
[[nodiscard]] std::string outline_text(const ParseTree& tree, const Grammar& grammar, const Limits& limits);
[[nodiscard]] std::string dot_of(const ParseTree& tree, const Grammar& grammar);

}  // namespace rxjit::detail
