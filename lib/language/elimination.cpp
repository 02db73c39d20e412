#include "language/elimination.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "language/names.h"
#include "language/operations.h"
#include "language/pattern_text.h"
#include "language/tidier.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

// Where the smaller DFA has given a pattern, a larger one of more states than this will give no better.
constexpr std::size_t kMaxRivalStates = 40;

class Eliminator {
 public:
  Eliminator(const Graph& graph, const Style& style, const Limits& limits, RegexMethod method,
             Recorder& recorder)
      : graph_(graph),
        style_(style),
        solves_equations_(method == RegexMethod::Arden),
        recorder_(recorder),
        budget_(limits),
        text_budget_(limits),
        terms_(style.universe(), budget_),
        tidier_(terms_),
        source_(static_cast<Node>(graph.names.size())),
        sink_(source_ + 1),
        places_(sink_ + 1) {
    for (const auto& [from, label, to] : graph.arcs) add(from, terms_.of(label), to);
    for (const Node node : graph.starts) add(source_, Terms::kEmpty, node);
    for (const Node node : graph.accepting) add(node, Terms::kEmpty, sink_);
    for (Node node = 0; node < source_; ++node) weigh(node);
  }

  std::string run(std::span<const std::string> order) && {
    report_start();
    for (const std::string& name : order) {
      const auto node = static_cast<Node>(std::ranges::find(graph_.names, name) - graph_.names.begin());
      if (node == source_ || places_[node].is_removed)
        throw Error(ErrorCode::Syntax, "there is no state " + printable(name) + " to remove",
                    "name each at most once, as show prints it");
      eliminate(node);
    }
    while (!queue_.empty()) eliminate(queue_.begin()->second);
    const std::string pattern = pattern_text(terms_, places_[source_].out[sink_], style_, budget_);
    return style_.encoding == Encoding::Bytes && !style_.is_textbook ? "(?-u)" + pattern : pattern;
  }

 private:
  using Node = Graph::Node;

  struct Place {
    std::map<Node, TermId> in;
    std::map<Node, TermId> out;
    TermId loop = Terms::kNothing;
    double weight = 0;
    bool is_removed = false;
  };

  void add(Node from, TermId label, Node to) {
    if (label == Terms::kNothing) return;
    TermId& edge = from == to ? places_[from].loop : places_[from].out[to];
    edge = tidier_.either(edge, label);
    if (from != to) places_[to].in[from] = edge;
    // The pattern will be at least as long as any label.
    budget_.spend(terms_[edge].size);
  }

  /// By how much the labels would grow.
  void weigh(Node node) {
    if (node >= source_) return;
    Place& place = places_[node];
    queue_.erase({place.weight, node});
    const auto ins = static_cast<double>(place.in.size());
    const auto outs = static_cast<double>(place.out.size());
    place.weight = terms_[place.loop].size * ((ins * outs) - 1) * (place.loop != Terms::kNothing ? 1 : 0);
    for (const auto& [from, label] : place.in) place.weight += terms_[label].size * (outs - 1);
    for (const auto& [to, label] : place.out) place.weight += terms_[label].size * (ins - 1);
    // The equation of the start is the one to be left.
    if (solves_equations_ && std::ranges::count(graph_.starts, node) > 0)
      place.weight = std::numeric_limits<double>::max();
    budget_.spend(place.in.size() + place.out.size());
    queue_.emplace(place.weight, node);
  }

  void eliminate(Node node) {
    queue_.erase({places_[node].weight, node});
    const Place place = std::exchange(places_[node], {.is_removed = true});
    const TermId loop = terms_.repeat(place.loop, {0, kUnbounded});
    for (const auto& [from, label] : place.in) places_[from].out.erase(node);
    for (const auto& [to, label] : place.out) places_[to].in.erase(node);
    for (const auto& [from, in] : place.in) {
      for (const auto& [to, out] : place.out) add(from, tidier_.then(tidier_.then(in, loop), out), to);
    }
    for (const auto& [from, label] : place.in) weigh(from);
    for (const auto& [to, label] : place.out) weigh(to);
    const std::string title = (solves_equations_ ? "solve for " : "remove ") + name(node);
    recorder_.write([&] {
      return title + '\n' + (solves_equations_ ? solution_text(node, place, loop) : removal_text(place));
    });
    draw("after: " + title);
  }

  std::string text(TermId id, Binding needed = Binding::Union) {
    return pattern_text(terms_, id, style_, text_budget_, needed);
  }

  /// In an equation, a number would look like symbols.
  [[nodiscard]] std::string name(Node node) const {
    if (node >= source_) return node == sink_ ? "<end>" : solves_equations_ ? "the language" : "<start>";
    const std::string& given = graph_.names[node];
    return (solves_equations_ && given.find_first_of("0123456789") == 0 ? "X" : "") + printable(given);
  }

  std::string removal_text(const Place& place) {
    std::string lines;
    for (const auto& [from, in] : place.in) {
      for (const auto& [to, out] : place.out)
        lines += "    " + name(from) + " to " + name(to) + ":  " +
                 text(from == to ? places_[from].loop : places_[from].out[to]) + '\n';
    }
    return lines;
  }

  std::string sum_text(const std::map<Node, TermId>& edges) {
    const auto term = [&](const std::pair<const Node, TermId>& edge) {
      if (edge.first == sink_) return text(edge.second);
      return (edge.second == Terms::kEmpty ? "" : text(edge.second, Binding::Concat) + ' ') +
             name(edge.first);
    };
    return edges.empty() ? text(Terms::kNothing) : list_text(edges, term, style_.is_textbook ? " + " : " | ");
  }

  std::string equation_text(Node node) {
    std::map<Node, TermId> edges = places_[node].out;
    if (places_[node].loop != Terms::kNothing) edges[node] = places_[node].loop;
    return name(node) + " = " + sum_text(edges) + '\n';
  }

  std::string solution_text(Node node, const Place& place, TermId loop) {
    std::map<Node, TermId> edges;
    for (const auto& [to, out] : place.out) edges[to] = tidier_.then(loop, out);
    std::string lines = "    " + name(node) + " = " + sum_text(edges) +
                        (place.loop == Terms::kNothing ? "\n" : ", by Arden's rule\n");
    for (const auto& [from, in] : place.in) lines += "    so " + equation_text(from);
    return lines;
  }

  void report_start() {
    recorder_.next_part();
    for (Node node = 0; node <= source_; ++node) {
      recorder_.write([&] {
        if (solves_equations_) return equation_text(node);
        const Node from = node == 0 ? source_ : node - 1;
        std::map<Node, TermId> edges = places_[from].out;
        if (places_[from].loop != Terms::kNothing) edges[from] = places_[from].loop;
        std::string lines;
        for (const auto& [to, label] : edges)
          lines += name(from) + " to " + name(to) + ":  " + text(label) + '\n';
        return lines;
      });
    }
    draw("with a new start and a new end");
  }

  void draw(const std::string& caption) {
    recorder_.draw([&] {
      Sketch sketch{.starts = {source_}, .accepting = {sink_}, .caption = caption};
      for (Node node = 0; node <= sink_; ++node) {
        const Place& place = places_[node];
        sketch.names.push_back(place.is_removed ? "" : node == source_ ? "<start>" : name(node));
        if (place.loop != Terms::kNothing) sketch.add(node, text(place.loop), node);
        for (const auto& [to, label] : place.out) sketch.add(node, text(label), to);
      }
      return dot_of(sketch);
    });
  }

  const Graph& graph_;
  const Style& style_;
  bool solves_equations_;
  Recorder& recorder_;
  Budget budget_;
  Budget text_budget_;  // Apart, so that the result does not depend on who listens.
  Terms terms_;
  Tidier tidier_;
  Node source_;
  Node sink_;
  std::vector<Place> places_;
  std::set<std::pair<double, Node>> queue_;
};

/// The reverse of the minimal DFA of the reversed language, unless that is too large to be worth trying.
std::optional<Graph> rival_of(Language language) try {
  language.limits.states = std::max(language.dfa.size(), kMaxRivalStates);
  return reversed(graph_of(reversal(language).dfa));
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace

std::string pattern_of(const Graph& graph, const Style& style, const Limits& limits, RegexMethod method,
                       std::span<const std::string> order, Recorder& recorder) {
  return Eliminator(graph, style, limits, method, recorder).run(order);
}

std::string pattern_of(const NamedDfa& dfa, Recorder& recorder) {
  const auto eliminate = [&](const Graph& graph, Recorder& listener) {
    return pattern_of(graph, dfa.style, dfa.language.limits, RegexMethod::Elimination, {}, listener);
  };
  const auto attempt = [&](const Graph& graph) -> std::optional<std::string> {
    try {
      Recorder silent;
      return eliminate(graph, silent);
    } catch (const Error&) {
      return std::nullopt;
    }
  };
  const Graph own = dfa.graph();
  const std::optional<Graph> rival = rival_of(dfa.language);
  const std::optional<std::string> backward = rival ? attempt(*rival) : std::nullopt;
  if (!backward) return eliminate(own, recorder);
  const std::optional<std::string> forward =
      dfa.language.dfa.size() > kMaxRivalStates ? std::nullopt : attempt(own);
  const bool is_backward = !forward || backward->size() < forward->size();
  if (!recorder.is_listening()) return is_backward ? *backward : *forward;
  recorder.write([&] {
    return std::string(is_backward ? "the DFA of the reversed language, turned round," : "the minimal DFA") +
           " gives the shortest pattern; --method elimination starts from the states as given\n";
  });
  return eliminate(is_backward ? *rival : own, recorder);
}

}  // namespace rxjit::detail
