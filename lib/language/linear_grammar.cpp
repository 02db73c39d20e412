#include "language/linear_grammar.h"

#include <optional>
#include <utility>

#include "language/drawing.h"
#include "language/grammar_form.h"
#include "language/names.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

/// The automaton of a right-linear grammar, or the reverse of that of a left-linear one.
class PathBuilder {
 public:
  PathBuilder(const Grammar& grammar, bool is_reversed)
      : grammar_(grammar),
        is_reversed_(is_reversed),
        graph_{.names = grammar.names, .starts = {grammar.start}},
        inner_counts_(grammar.names.size()) {}

  /// An edge for each terminal, through states that are named after the left side.
  void add(Grammar::Production production) {
    const Nonterminal left = production.left;
    std::vector<GrammarSymbol>& right = production.right;
    if (right.empty()) return graph_.accepting.push_back(left);
    if (is_reversed_) std::ranges::reverse(right);
    if (right.back().is_terminal && !end_)
      graph_.accepting.push_back(end_.emplace(graph_.add_node(is_reversed_ ? "(start)" : "(end)")));
    const Graph::Node last = right.back().is_terminal ? *end_ : right.back().id;
    if (!right.back().is_terminal) right.pop_back();
    if (right.empty()) graph_.arcs.push_back({left, Expr(), last});
    Graph::Node from = left;
    for (const GrammarSymbol& symbol : right) {
      const Graph::Node to =
          &symbol == &right.back()
              ? last
              : graph_.add_node(grammar_.names[left] + '.' + std::to_string(++inner_counts_[left]));
      graph_.arcs.push_back({std::exchange(from, to), one_of(grammar_.terminals[symbol.id]), to});
    }
  }

  [[nodiscard]] Graph graph() const { return is_reversed_ ? reversed(graph_) : graph_; }
  [[nodiscard]] std::size_t arc_count() const { return graph_.arcs.size(); }

  [[nodiscard]] std::string arcs_text(std::size_t first, const Style& style) const {
    return list_text(std::span(graph_.arcs).subspan(first), [&](const Graph::Arc& arc) {
      return arc_text(graph_, is_reversed_ ? Graph::Arc{arc.to, arc.label, arc.from} : arc, style);
    });
  }

 private:
  const Grammar& grammar_;
  bool is_reversed_;
  Graph graph_;
  std::optional<Graph::Node> end_;
  std::vector<std::size_t> inner_counts_;
};

/// `start` gets the S.
std::vector<std::string> nonterminal_names(const std::vector<std::string>& states, Graph::Node start) {
  constexpr std::string_view kLetters = "SABCDEFGHIJKLMNOPQRTUVWXYZ";
  static const Regex kFitting(R"([A-Z][A-Za-z0-9_]{0,40}'*|[a-z]_?[0-9]{1,9}'*)");
  if (std::ranges::all_of(states, [](const std::string& name) { return kFitting.full_match(name); }))
    return states;
  std::vector<std::string> names;
  for (Graph::Node node = 0; node < states.size(); ++node) {
    const std::size_t place = node == start ? 0 : node < start ? node + 1 : node;
    names.push_back(states.size() <= kLetters.size() ? std::string(1, kLetters[place])
                                                     : 'S' + std::to_string(place + 1));
  }
  return names;
}

}  // namespace

Graph graph_of(const Grammar& grammar, const Style& style, Recorder& recorder) {
  const bool is_left = !grammar.is_linear(Linearity::Right);
  const GrammarWriter writer(grammar);
  PathBuilder builder(grammar, is_left);
  for (const Grammar::Production& production : grammar.productions) {
    const std::size_t first = builder.arc_count();
    builder.add(production);
    const auto step = [&] {
      return writer.production(production) + "  gives  " +
             (!production.right.empty()
                  ? builder.arcs_text(first, style)
                  : printable(grammar.names[production.left]) + (is_left ? " as a start" : " as accepting"));
    };
    recorder.write([&] { return step() + '\n'; });
    recorder.draw(
        [&] { return dot_of(sketch_of(builder.graph(), style).captioned(step(), {&production.left, 1})); });
  }
  return builder.graph();
}

Grammar linear_grammar(Graph graph, const Style& style, Linearity linearity, Recorder& recorder) {
  const bool is_left = linearity == Linearity::Left;
  const Graph given = recorder.is_listening() ? graph : Graph();
  if (is_left) graph = reversed(std::move(graph));
  const std::vector<Graph::Node> entries = graph.starts;
  Grammar grammar;
  grammar.encoding = style.encoding;
  grammar.start = entries.size() == 1 ? entries.front() : graph.add_node(Namer(graph.names).fresh("S"));
  grammar.names = nonterminal_names(graph.names, grammar.start);

  const auto add = [&](Grammar::Production production, const auto& cause, std::vector<Graph::Node> marked) {
    if (is_left) std::ranges::reverse(production.right);
    grammar.productions.push_back(std::move(production));
    const auto step = [&] {
      return cause() + "  gives  " + GrammarWriter(grammar).production(grammar.productions.back());
    };
    recorder.write([&] { return step() + '\n'; });
    recorder.draw([&] { return dot_of(sketch_of(given, style).captioned(step(), marked)); });
  };
  const auto role = [&](Graph::Node node, bool starts) {
    return [&, node, starts] {
      return printable(graph.names[node]) + (starts ? " as a start" : " as accepting");
    };
  };
  for (const Graph::Node node : entries.size() == 1 ? std::vector<Graph::Node>() : entries)
    add({grammar.start, {{false, node}}}, role(node, !is_left), {node});
  for (std::size_t i = 0; i < graph.arcs.size(); ++i) {
    const Graph::Arc& arc = graph.arcs[i];
    if (!arc.label.is_empty() && arc.label.kind != Expr::Kind::Class)
      throw Error(ErrorCode::Unsupported,
                  "a grammar has nothing like the assertion " + label_text(arc.label, style),
                  "start from a DFA");
    Grammar::Production production{arc.from, {{false, arc.to}}};
    if (!arc.label.is_empty())
      production.right.insert(production.right.begin(), grammar.terminal(arc.label.chars));
    add(std::move(production), [&] { return arc_text(given, given.arcs[i], style); }, {arc.from, arc.to});
  }
  for (const Graph::Node node : graph.accepting) add({node}, role(node, is_left), {node});
  return grammar;
}

}  // namespace rxjit::detail
