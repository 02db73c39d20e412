// Automata for people: as a table, or in Graphviz's DOT.
#pragma once

#include <string>
#include <string_view>

#include "automata/graph.h"
#include "automata/nfa.h"

namespace rxjit::detail {

/// Nodes are named by the states' numbers, and come in the pattern's order. A lookaround keeps no body.
[[nodiscard]] Graph graph_of(const Nfa& nfa);

/// A heading that counts each `noun`, then a line for each node. `>` marks a start, and `*` a node that
/// accepts.
[[nodiscard]] std::string table_of(const Graph& graph, std::string_view noun);
[[nodiscard]] std::string dot_of(const Graph& graph);

/// A long class is cut short.
[[nodiscard]] std::string label_text(const CharSet& chars);

/// Such as "{1, 2}".
[[nodiscard]] std::string set_text(const auto& members, const auto& name_of) {
  std::string text;
  for (const auto& member : members) text.append(text.empty() ? "" : ", ").append(name_of(member));
  return '{' + text + '}';
}

}  // namespace rxjit::detail
