// An automaton as people draw one: any number of starts, and a pattern on each edge. It is the form in which
// automata are read, drawn, and built into larger ones.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "syntax/expr.h"

namespace rxjit::detail {

struct Dfa;

struct Graph {
  using Node = std::uint32_t;

  struct Arc {
    Node from = 0;
    Expr label;
    Node to = 0;
  };

  /// One for each node.
  std::vector<std::string> names;
  std::vector<Node> starts;
  std::vector<Node> accepting;
  std::vector<Arc> arcs;

  Node add_node(std::string name = {}) {
    names.push_back(std::move(name));
    return static_cast<Node>(names.size() - 1);
  }
};

/// The live states of `dfa`, named by their numbers, and its edges, merged by target. Where it starts or
/// accepts according to a neighbouring character, an assertion leads from, or to, one more node.
[[nodiscard]] Graph graph_of(const Dfa& dfa);

/// With its edges turned round, and its starts and accepting nodes swapped. The labels stay as they are.
[[nodiscard]] Graph reversed(Graph graph);

}  // namespace rxjit::detail
