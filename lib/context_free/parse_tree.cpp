#include "context_free/parse_tree.h"

#include "automata/budget.h"
#include "language/drawing.h"
#include "language/names.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

/// With an ε below each nonterminal whose production is empty.
struct DrawnNode {
  std::string text;
  std::uint32_t depth = 0;
  bool is_leaf = true;
};

std::string node_text(const ParseTree& tree, const ParseTree::Node& node, const Grammar& grammar) {
  if (!node.symbol.is_terminal) return printable(grammar.names[node.symbol.id]);
  const std::string text = printable(std::string_view(tree.word).substr(node.start, node.end - node.start));
  return text == " " || text == "ε" ? '"' + text + '"' : text;
}

std::vector<DrawnNode> drawn_nodes(const ParseTree& tree, const Grammar& grammar) {
  std::vector<DrawnNode> nodes;
  for (const ParseTree::Node& node : tree.nodes) {
    nodes.push_back({node_text(tree, node, grammar), node.depth, node.symbol.is_terminal});
    if (!node.symbol.is_terminal && grammar.productions[node.production].right.empty())
      nodes.push_back({"ε", node.depth + 1});
  }
  return nodes;
}

}  // namespace

std::string derivation_text(const ParseTree& tree, const Grammar& grammar, const Limits& limits) {
  std::vector<std::vector<std::size_t>> children(tree.nodes.size());
  std::vector<std::size_t> path;
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    path.resize(tree.nodes[index].depth);
    if (!path.empty()) children[path.back()].push_back(index);
    path.push_back(index);
  }
  Budget budget(limits);
  std::string done;                     // The terminals before the leftmost nonterminal.
  std::vector<std::size_t> pending{0};  // The rest of the sentential form, backwards.
  std::string text = node_text(tree, tree.nodes.front(), grammar) + '\n';
  while (!pending.empty()) {
    const std::size_t index = pending.back();
    pending.pop_back();
    if (tree.nodes[index].symbol.is_terminal) {
      done += ' ' + node_text(tree, tree.nodes[index], grammar);
      continue;
    }
    pending.insert(pending.end(), children[index].rbegin(), children[index].rend());
    std::string form = done;
    for (std::size_t i = pending.size(); i-- > 0;)
      form += ' ' + node_text(tree, tree.nodes[pending[i]], grammar);
    budget.spend(2 * form.size());
    text += "=>" + (form.empty() ? " ε" : form) + '\n';
  }
  return text;
}

std::string outline_text(const ParseTree& tree, const Grammar& grammar, const Limits& limits) {
  const std::vector<DrawnNode> nodes = drawn_nodes(tree, grammar);
  std::vector<bool> has_next_sibling(nodes.size());
  std::vector<bool> is_open;  // By depth, seen from the end.
  for (std::size_t index = nodes.size(); index-- > 0;) {
    is_open.resize(nodes[index].depth + 1);
    has_next_sibling[index] = is_open.back();
    is_open.back() = true;
  }
  Budget budget(limits);
  std::vector<std::string_view> margins;
  std::string text;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (index > 0) {
      margins.resize(nodes[index].depth - 1);
      budget.spend(8 * margins.size());
      text += list_text(margins, std::identity(), "") + (has_next_sibling[index] ? "├─ " : "└─ ");
      margins.emplace_back(has_next_sibling[index] ? "│  " : "   ");
    }
    text += nodes[index].text + '\n';
  }
  return text;
}

std::string dot_of(const ParseTree& tree, const Grammar& grammar) {
  std::string text =
      "digraph tree {\n  ordering=out;\n  ranksep=0.3;\n  node [shape=plaintext, fontname=Helvetica, "
      "height=0.3, width=0.3];\n"
      "  edge [arrowhead=none];\n";
  std::vector<std::string> path;
  for (std::size_t index = 0; const auto& [label, depth, is_leaf] : drawn_nodes(tree, grammar)) {
    const std::string id = 'n' + std::to_string(index++);
    text += "  " + id + " [label=" + dot_string(label) +
            (is_leaf ? R"(, shape=box, style="rounded,filled", fillcolor="#ffe08a"];)" : "];") + '\n';
    path.resize(depth);
    if (!path.empty()) text += "  " + path.back() + " -> " + id + ";\n";
    path.push_back(id);
  }
  return text + "}\n";
}

}  // namespace rxjit::detail
