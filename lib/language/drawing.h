// Automata and tables as pictures, in Graphviz's DOT, and the labels of their edges.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "automata/graph.h"
#include "automata/nfa.h"
#include "language/style.h"

namespace rxjit::detail {

/// Nodes are named by the states' numbers, and come in the pattern's order. A lookaround keeps no body.
[[nodiscard]] Graph graph_of(const Nfa& nfa);

/// A long class is cut short.
[[nodiscard]] std::string label_text(const CharSet& chars, const Style& style);
[[nodiscard]] std::string label_text(const Expr& label, const Style& style);
/// Such as "1 -a-> 2".
[[nodiscard]] std::string arc_text(const Graph& graph, const Graph::Arc& arc, const Style& style);

/// An automaton whose labels are text already.
struct Sketch {
  std::vector<std::string> names;
  std::vector<Graph::Node> starts;
  std::vector<Graph::Node> accepting;
  std::map<std::pair<Graph::Node, Graph::Node>, std::string> labels;
  std::string caption;
  /// Nodes with one number get one colour.
  std::map<Graph::Node, std::size_t> colours;

  void add(Graph::Node from, const std::string& label, Graph::Node to, std::string_view separator = ", ") {
    std::string& all = labels[{from, to}];
    all.append(all.empty() ? "" : separator).append(label);
  }
  /// With the nodes `marked` in one colour.
  [[nodiscard]] Sketch captioned(std::string text, std::span<const Graph::Node> marked = {}) const;
};

[[nodiscard]] Sketch sketch_of(const Graph& graph, const Style& style);
/// A node with no name is left out.
[[nodiscard]] std::string dot_of(const Sketch& sketch);
/// A string of DOT.
[[nodiscard]] std::string dot_string(std::string_view text);

/// Rows of cells, which need not be of one length.
using Grid = std::vector<std::vector<std::string>>;

[[nodiscard]] std::string aligned(const Grid& grid);
[[nodiscard]] std::string dot_of(const Grid& grid, const std::string& caption);

}  // namespace rxjit::detail
