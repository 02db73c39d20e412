#include "language/drawing.h"

#include <array>

#include "language/language.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr auto kPalette = std::to_array<std::string_view>(
    {"#ffe08a", "#a9d3f5", "#b6e3b0", "#f5b8c8", "#d3c4f0", "#f8c99b", "#a8e6df", "#d9d9d9"});
/// A longer name makes too large a circle.
constexpr std::size_t kMaxCircledChars = 3;
/// Books list the symbols of an edge.
constexpr std::size_t kMaxListedSymbols = 6;

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char byte) { return !is_continuation(static_cast<unsigned char>(byte)); }));
}

std::string caption_lines(const std::string& caption) {
  return caption.empty() ? ""
                         : "  labelloc=t;\n  fontname=Helvetica;\n  label=" + dot_string(caption) + ";\n";
}

std::string html_text(std::string_view text) {
  std::string result;
  for (const char byte : text) {
    const bool is_special = std::string_view("&<>\"[]\\").find(byte) != std::string_view::npos;
    result += is_special ? "&#" + std::to_string(int{byte}) + ';' : std::string(1, byte);
  }
  return result;
}

}  // namespace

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

std::string label_text(const CharSet& chars, const Style& style) {
  const std::optional<std::u32string> members = members_of(chars, kMaxListedSymbols);
  if (style.is_textbook && members && members->size() != 1) {
    return members->empty()
               ? "∅"
               : list_text(*members, [&](char32_t code) { return label_text(CharSet::of(code), style); });
  }
  std::string cut = printable(chars);
  if (is_one_of(cut, kEmptySigns)) return '[' + cut + ']';
  if (chars.non_ascii().size() < 4 || !(chars & CharSet::strays()).empty()) return cut;
  const std::string named = class_text(chars, Encoding::Utf8, ClassNames::Used);
  return named.size() <= cut.size() ? named : cut;
}

std::string label_text(const Expr& label, const Style& style) {
  if (label.is_empty()) return "ε";
  const std::string name(label.look.name());
  switch (label.kind) {
    case Expr::Kind::Class: return label_text(label.chars, style);
    case Expr::Kind::Look:
      if (label.look.is_about_set()) return '(' + name + printable(label.chars) + ')';
      break;
    case Expr::Kind::Around: return '(' + name + "...)";
    case Expr::Kind::Capture:
      if (label.child().is_empty())
        return (label.group % 2 == 0 ? "open " : "close ") + std::to_string(label.group / 2);
      break;
    default: break;
  }
  return pattern_text(label, style);
}

std::string arc_text(const Graph& graph, const Graph::Arc& arc, const Style& style) {
  return printable(graph.names[arc.from]) + " -" + label_text(arc.label, style) + "-> " +
         printable(graph.names[arc.to]);
}

Sketch Sketch::captioned(std::string text, std::span<const Graph::Node> marked) const {
  Sketch copy = *this;
  copy.caption = std::move(text);
  for (const Graph::Node node : marked) copy.colours[node] = 0;
  return copy;
}

Sketch sketch_of(const Graph& graph, const Style& style) {
  Sketch sketch{.starts = graph.starts, .accepting = graph.accepting};
  for (const std::string& name : graph.names) sketch.names.push_back(name.empty() ? " " : printable(name));
  for (const auto& [from, label, to] : graph.arcs) sketch.add(from, label_text(label, style), to);
  return sketch;
}

std::string dot_string(std::string_view text) {
  std::string result = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') result += '\\';
    result += byte == '&' ? "&amp;" : byte == '\n' ? "\\n" : std::string_view(&byte, 1);
  }
  return result + '"';
}

std::string dot_of(const Sketch& sketch) {
  const auto id = [](Graph::Node node) { return 'n' + std::to_string(node); };
  const auto is_shown = [&](Graph::Node node) { return !sketch.names[node].empty(); };
  const bool are_circles = std::ranges::all_of(
      sketch.names, [](const std::string& name) { return width_of(name) <= kMaxCircledChars; });
  std::string text = "digraph automaton {\n  rankdir=LR;\n" + caption_lines(sketch.caption) +
                     "  node [shape=" + (are_circles ? "circle" : "ellipse") +
                     ", fontname=Helvetica];\n  edge [fontname=Helvetica];\n"
                     "  start [shape=none, label=\"\", width=0];\n";
  for (Graph::Node node = 0; node < sketch.names.size(); ++node) {
    if (is_shown(node)) text += "  " + id(node) + " [label=" + dot_string(sketch.names[node]) + "];\n";
  }
  for (const Graph::Node node : sketch.accepting) {
    if (is_shown(node))
      text += "  " + id(node) + (are_circles ? " [shape=doublecircle];\n" : " [peripheries=2];\n");
  }
  for (const auto& [node, colour] : sketch.colours) {
    if (is_shown(node))
      text += "  " + id(node) +
              " [style=filled, fillcolor=" + dot_string(kPalette[colour % kPalette.size()]) + "];\n";
  }
  for (const Graph::Node node : sketch.starts) text += "  start -> " + id(node) + ";\n";
  for (const auto& [ends, label] : sketch.labels)
    text += "  " + id(ends.first) + " -> " + id(ends.second) + " [label=" + dot_string(label) + "];\n";
  return text + "}\n";
}

std::string aligned(const Grid& grid) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : grid) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const std::vector<std::string>& row : grid) {
    for (std::size_t i = 0; i < row.size(); ++i)
      text.append(row[i]).append(i + 1 < row.size() ? widths[i] - width_of(row[i]) + 2 : 0, ' ');
    text += '\n';
  }
  return text;
}

std::string dot_of(const Grid& grid, const std::string& caption) {
  std::string text = "digraph table {\n" + caption_lines(caption) +
                     "  table [shape=none, fontname=Helvetica, label=<\n"
                     "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"6\">\n";
  for (const std::vector<std::string>& row : grid) {
    text += "<tr>";
    // The names are down the left and along the bottom.
    for (const std::string& cell : row) {
      const bool is_name = &cell == row.data() || &row == &grid.back();
      text += (is_name ? "<td border=\"0\">" : R"(<td width="32">)") + html_text(cell) + "</td>";
    }
    text += "</tr>\n";
  }
  return text + "</table>>];\n}\n";
}

}  // namespace rxjit::detail
