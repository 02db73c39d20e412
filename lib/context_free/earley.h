// Earley's parser, over a finite automaton in place of a string. One word is an automaton whose states are
// its positions, so membership, emptiness and overlap with a regular language are all the same search.
//
// An item says that the first symbols of a production derive some word that leads from one state to another.
// There are finitely many, and each is finished once, so left recursion, ambiguity and ε-loops all end. They
// are finished cheapest first, as in Dijkstra's search, so a tree has a shortest word, and then the
// fewest nodes.
#pragma once

#include <optional>
#include <string_view>

#include "context_free/parse_tree.h"
#include "language/language.h"

namespace rxjit::detail {

struct Parse {
  std::optional<ParseTree> tree;
  /// How many bytes of the word some derivation has read.
  std::size_t reach = 0;
};

/// All throw `Error`. The time is at most cubic in the word, and linear for most grammars that need one
/// character of lookahead.
[[nodiscard]] bool derives(const Grammar& grammar, std::string_view word, const Limits& limits);
[[nodiscard]] Parse parse_word(const Grammar& grammar, std::string_view word, const Limits& limits);
/// A shortest word that `root` derives and `language` has.
[[nodiscard]] std::optional<std::string> shortest_word(const Grammar& grammar, Nonterminal root,
                                                       const Language& language, const Limits& limits);

}  // namespace rxjit::detail
