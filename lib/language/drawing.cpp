#include "language/drawing.h"

#include <map>

#include "language/language.h"
#include "language/pattern_text.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

std::string arc_text(const Expr& label) {
  if (label.is_empty()) return "ε";
  const std::string name(label.look.name());
  switch (label.kind) {
    case Expr::Kind::Class: return label_text(label.chars);
    case Expr::Kind::Look:
      return label.look.is_about_set() ? '(' + name + printable(label.chars) + ')' : name;
    case Expr::Kind::Around: return '(' + name + "...)";
    case Expr::Kind::Capture:
      if (label.child().is_empty())
        return (label.group % 2 == 0 ? "open " : "close ") + std::to_string(label.group / 2);
      break;
    default: break;
  }
  const bool has_bytes =
      any_node(label, [](const Expr& node) { return !(node.chars & CharSet::strays()).empty(); });
  return pattern_text(label, has_bytes ? Encoding::Bytes : Encoding::Utf8, ClassNames::Used);
}

std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') result += '\\';
    result += byte == '&' ? std::string_view("&amp;") : std::string_view(&byte, 1);
  }
  return result + '"';
}

}  // namespace

std::string label_text(const CharSet& chars) {
  if (chars == CharSet::of(U'ε')) return "[ε]";
  std::string cut = printable(chars);
  if (chars.non_ascii().size() < 4 || !(chars & CharSet::strays()).empty()) return cut;
  const std::string named = class_text(chars, Encoding::Utf8, ClassNames::Used);
  return named.size() <= cut.size() ? named : cut;
}

Graph graph_of(const Nfa& nfa) {
  // The construction runs back to front.
  const auto node_of = [&](std::size_t id) { return static_cast<Graph::Node>(nfa.states.size() - 1 - id); };
  Graph graph{.starts = {node_of(nfa.start)}};
  for (std::size_t id = nfa.states.size(); id-- > 0;) {
    const auto [kind, look, next, operand] = nfa.states[id];
    const Graph::Node node = graph.add_node(std::to_string(id));
    Expr label;
    switch (kind) {
      case Nfa::Kind::Match: graph.accepting.push_back(node); continue;
      case Nfa::Kind::Chars: label = one_of(nfa.sets[operand]); break;
      case Nfa::Kind::Look:
        label = assertion(look, look.is_about_set() ? nfa.sets[operand] : CharSet());
        break;
      case Nfa::Kind::Around: label = lookaround(look, {}); break;
      case Nfa::Kind::Capture: label = capture({}, operand); break;
      case Nfa::Kind::Split: break;
    }
    graph.arcs.push_back({node, std::move(label), node_of(next)});
    if (kind == Nfa::Kind::Split) graph.arcs.push_back({node, Expr(), node_of(operand)});
  }
  return graph;
}

std::string table_of(const Graph& graph, std::string_view noun) {
  std::vector<std::string> lines;
  lines.reserve(graph.names.size());
  for (const std::string& name : graph.names) lines.push_back("  " + printable(name) + ':');
  for (const Graph::Node node : graph.starts) lines[node][0] = '>';
  for (const Graph::Node node : graph.accepting) lines[node][1] = '*';
  for (const auto& [from, label, to] : graph.arcs)
    lines[from] += "  " + arc_text(label) + " -> " + printable(graph.names[to]);
  std::string text = counted(lines.size(), noun) + '\n';
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

std::string dot_of(const Graph& graph) {
  const auto id = [](Graph::Node node) { return 'n' + std::to_string(node); };
  std::string text =
      "digraph automaton {\n  rankdir=LR;\n  node [shape=circle, fontname=Helvetica];\n  edge "
      "[fontname=Helvetica];\n"
      "  start [shape=none, label=\"\", width=0];\n";
  for (Graph::Node node = 0; node < graph.names.size(); ++node)
    text += "  " + id(node) + " [label=" + quoted(printable(graph.names[node])) + "];\n";
  for (const Graph::Node node : graph.accepting) text += "  " + id(node) + " [shape=doublecircle];\n";
  for (const Graph::Node node : graph.starts) text += "  start -> " + id(node) + ";\n";
  std::map<std::pair<Graph::Node, Graph::Node>, std::string> labels;
  for (const auto& [from, label, to] : graph.arcs) {
    std::string& all = labels[{from, to}];
    all += (all.empty() ? "" : ", ") + arc_text(label);
  }
  for (const auto& [ends, label] : labels)
    text += "  " + id(ends.first) + " -> " + id(ends.second) + " [label=" + quoted(label) + "];\n";
  return text + "}\n";
}

}  // namespace rxjit::detail
