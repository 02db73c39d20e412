#include "language/thompson.h"

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "automata/derivatives.h"
#include "automata/minimize.h"
#include "language/drawing.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

/// The parser merges `a|b` into a class, so one of up to this many is drawn as a union.
constexpr std::size_t kMaxSpelledOut = 4;

class ClassicBuilder {
 public:
  using Node = Graph::Node;
  using End = std::optional<Node>;

  ClassicBuilder(const Source& source, Recorder& recorder) : source_(source), recorder_(recorder) {}

  Graph of_pattern(const Expr& expr) && {
    check_size(expr, source_.style.encoding, source_.limits);
    graph_.starts = {add_node()};
    graph_.accepting = {build(expr, 0, {})};
    return std::move(graph_);
  }

  Graph of_graph(const Graph& given) && {
    graph_ = {given.names, given.starts, given.accepting};
    namer_ = Namer(given.names);
    for (const auto& [from, label, to] : given.arcs) {
      if (label.kind == Expr::Kind::Class || label.is_empty()) {
        graph_.arcs.push_back({from, label, to});
      } else {
        check_size(label, source_.style.encoding, source_.limits);
        prefix_ = given.names[from] + '.';
        build(label, from, to);
      }
    }
    return std::move(graph_);
  }

 private:
  Node add_node() {
    if (graph_.names.size() >= source_.limits.nfa_states)
      throw Error(ErrorCode::TooLarge,
                  "this needs more than the limit of " + counted(source_.limits.nfa_states, "NFA state"),
                  how_to_raise("nfa_states"));
    return graph_.add_node(prefix_.empty() ? std::to_string(graph_.names.size())
                                           : namer_.fresh(prefix_ + std::to_string(++counts_[prefix_])));
  }
  Node settle(End end) { return end ? *end : add_node(); }
  void link(Node from, Node to) { graph_.arcs.push_back({from, Expr(), to}); }

  /// Returns its end, which is a new state unless `end` is given.
  Node build(const Expr& expr, Node start, End end) {
    return descend(expr.height, [&] {
      switch (expr.kind) {
        case Expr::Kind::Capture: return build(expr.child(), start, end);
        case Expr::Kind::Alternate: return build_union(expr.children, start, end);
        case Expr::Kind::Repeat: return build_repeat(expr, start, end);
        case Expr::Kind::Intersect:
        case Expr::Kind::Subtract: return build_boolean(expr, start, end);
        case Expr::Kind::Around: refuse_lookaround();
        default:
          return expr.children.empty() ? build_leaf(expr, start, end) : build_sequence(expr, start, end);
      }
    });
  }

  Node build_leaf(const Expr& expr, Node start, End end) {
    const std::optional<std::u32string> symbols = members_of(expr.chars, kMaxSpelledOut);
    if (expr.kind == Expr::Kind::Class && symbols && symbols->size() > 1) {
      std::vector<Expr> choices;
      for (const char32_t code : *symbols) choices.push_back(one_of(CharSet::of(code)));
      return build_union(choices, start, end);
    }
    const Mark mark = here();
    const Node last = settle(end);
    if (expr.kind != Expr::Kind::Class || !expr.chars.empty()) graph_.arcs.push_back({start, expr, last});
    return report([&] { return expr; }, mark, mark.arc, start, last);
  }

  Node build_sequence(const Expr& expr, Node start, End end) {
    const Mark mark = here();
    Node last = start;
    for (const Expr& part : expr.children)
      last = build(part, last, &part == &expr.children.back() ? end : End());
    return report([&] { return expr; }, mark, graph_.arcs.size(), start, last);
  }

  /// Two at a time, from the left: `a+b+c` is `(a+b)+c`.
  Node build_union(std::span<const Expr> choices, Node start, End end) {
    const std::size_t first_arc = graph_.arcs.size();
    std::vector<Node> starts{start};
    while (starts.size() < choices.size()) starts.push_back(add_node());
    Node left_end = build(choices.front(), starts.back(), {});
    for (std::size_t i = 1; i < choices.size(); ++i) {
      const Node left = starts.back();
      starts.pop_back();
      const Node right = add_node();
      const Node right_end = build(choices[i], right, {});
      const Node last = settle(i + 1 == choices.size() ? end : End());
      const std::size_t own = graph_.arcs.size();
      link(starts.back(), left);
      link(starts.back(), right);
      link(left_end, last);
      link(right_end, last);
      const auto so_far = [&] {
        return alternate({choices.begin(), choices.begin() + static_cast<std::ptrdiff_t>(i) + 1});
      };
      left_end = report(so_far, {left, first_arc}, own, starts.back(), last);
    }
    return left_end;
  }

  /// Any count but the star's is spelled out: `x{2,3}` is `xx(x+ε)`.
  Node build_repeat(const Expr& expr, Node start, End end) {
    const auto [min, max] = expr.count;
    if (min == 0 && max == 1) return build_union(std::array{expr.child(), Expr()}, start, end);
    if (min > 0 || max != kUnbounded) {
      std::vector<Expr> parts(min, expr.child());
      parts.resize(max == kUnbounded ? min + 1 : max, repeat(expr.child(), {0, max == kUnbounded ? max : 1}));
      return build(concat(std::move(parts)), start, end);
    }
    const Mark mark = here();
    const Node inner = add_node();
    const Node inner_end = build(expr.child(), inner, {});
    const Node last = settle(end);
    const std::size_t own = graph_.arcs.size();
    link(start, inner);
    link(start, last);
    link(inner_end, inner);
    link(inner_end, last);
    return report([&] { return expr; }, mark, own, start, last);
  }

  /// The construction has no case for these, so their minimal DFA takes their place.
  Node build_boolean(const Expr& expr, Node start, End end) {
    const Mark mark = here();
    Derivatives derivatives(expr, source_.style.encoding, source_.style.universe(), source_.limits);
    const Graph dfa = graph_of(minimize(derivatives.build()));
    for (std::size_t count = dfa.names.size(); count > 0; --count) add_node();
    const Node last = settle(end);
    for (const Node node : dfa.starts) link(start, mark.node + node);
    for (const auto& [from, label, to] : dfa.arcs)
      graph_.arcs.push_back({mark.node + from, label, mark.node + to});
    for (const Node node : dfa.accepting) link(mark.node + node, last);
    return report([&] { return expr; }, mark, mark.arc, start, last);
  }

  /// The first node and the first arc that a part has added.
  struct Mark {
    Node node;
    std::size_t arc;
  };
  [[nodiscard]] Mark here() const { return {static_cast<Node>(graph_.names.size()), graph_.arcs.size()}; }

  /// The arcs from `own` on are not those of its operands. Returns `end`.
  Node report(const auto& part, Mark mark, std::size_t own, Node start, Node end) {
    const Style& style = source_.style;
    recorder_.write([&] {
      const std::string arcs = list_text(std::span(graph_.arcs).subspan(own),
                                         [&](const Graph::Arc& arc) { return arc_text(graph_, arc, style); });
      return pattern_text(part(), style) + " runs from " + printable(graph_.names[start]) + " to " +
             printable(graph_.names[end]) + (arcs.empty() ? "" : ":  " + arcs) + '\n';
    });
    recorder_.draw([&] {
      Sketch sketch =
          sketch_of({graph_.names,
                     {start},
                     {end},
                     {graph_.arcs.begin() + static_cast<std::ptrdiff_t>(mark.arc), graph_.arcs.end()}},
                    style);
      for (Node node = 0; node < mark.node; ++node) {
        if (node != start && node != end) sketch.names[node].clear();
      }
      return dot_of(sketch.captioned(pattern_text(part(), style), std::array{start, end}));
    });
    return end;
  }

  const Source& source_;
  Recorder& recorder_;
  Graph graph_;
  std::string prefix_;  // Of the new states' names.
  std::map<std::string, std::size_t> counts_;
  Namer namer_;
};

using Nodes = std::vector<Graph::Node>;
using ArcsByNode = std::vector<std::vector<const Graph::Arc*>>;

/// In order.
Nodes epsilon_closure(const ArcsByNode& arcs, Graph::Node root, Budget& budget) {
  constexpr std::size_t kMemberWork = 8;
  std::set<Graph::Node> members{root};
  for (Nodes pending{root}; !pending.empty();) {
    const Graph::Node node = pending.back();
    pending.pop_back();
    budget.spend(kMemberWork + arcs[node].size());
    for (const Graph::Arc* const arc : arcs[node]) {
      if (arc->label.is_empty() && members.insert(arc->to).second) pending.push_back(arc->to);
    }
  }
  return {members.begin(), members.end()};
}

}  // namespace

Graph classic_nfa(const Source& source, Recorder& recorder) {
  if (source.is_pattern()) return ClassicBuilder(source, recorder).of_pattern(std::get<Expr>(source.form));
  Recorder silent;
  return ClassicBuilder(source, silent).of_graph(std::get<Graph>(source.form));
}

Graph without_empty_edges(const Graph& graph, const Source& source, Recorder& recorder) {
  constexpr std::size_t kArcWork = 25;
  Budget budget(source.limits);
  ArcsByNode arcs(graph.names.size());
  for (const Graph::Arc& arc : graph.arcs) arcs[arc.from].push_back(&arc);
  const auto name = [&](Graph::Node node) { return printable(graph.names[node]); };

  std::vector<Nodes> closures;
  recorder.next_part();
  for (Graph::Node node = 0; node < arcs.size(); ++node) {
    const Nodes& closure = closures.emplace_back(epsilon_closure(arcs, node, budget));
    const auto step = [&] { return "closure of " + name(node) + " = " + set_text(closure, name); };
    recorder.write([&] { return step() + '\n'; });
    recorder.draw([&] { return dot_of(sketch_of(graph, source.style).captioned(step(), closure)); });
  }

  Graph result{graph.names, graph.starts};
  const std::set<Graph::Node> accepting(graph.accepting.begin(), graph.accepting.end());
  recorder.next_part();
  for (Graph::Node node = 0; node < arcs.size(); ++node) {
    // By the text of the label: the label, and where it leads from the closure.
    std::map<std::string, std::pair<const Expr*, std::set<Graph::Node>>> moves;
    for (const Graph::Node member : closures[node]) {
      for (const Graph::Arc* const arc : arcs[member]) {
        if (arc->label.is_empty()) continue;
        budget.spend(kArcWork * closures[arc->to].size());
        auto& [label, targets] =
            moves[pattern_text(arc->label, {source.style.encoding}, ClassNames::Avoided)];
        label = &arc->label;
        targets.insert(arc->to);
      }
    }
    for (const auto& [key, move] : moves) {
      const Expr& label = *move.first;
      const std::set<Graph::Node>& targets = move.second;
      std::set<Graph::Node> reached;
      for (const Graph::Node target : targets)
        reached.insert(closures[target].begin(), closures[target].end());
      for (const Graph::Node target : reached) result.arcs.push_back({node, label, target});
      recorder.write([&] {
        return name(node) + " on " + label_text(label, source.style) + ": closure of " +
               set_text(targets, name) + " = " + set_text(reached, name) + '\n';
      });
    }
    if (std::ranges::any_of(closures[node], [&](Graph::Node member) { return accepting.contains(member); }))
      result.accepting.push_back(node);
  }
  recorder.write(
      [&] { return "the closures of " + set_text(result.accepting, name) + " have a state that accepts\n"; });
  return result;
}

}  // namespace rxjit::detail
