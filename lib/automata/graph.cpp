#include "automata/graph.h"

#include <algorithm>
#include <map>

#include "automata/dfa.h"

namespace rxjit::detail {
namespace {

class GraphMaker {
 public:
  explicit GraphMaker(const Dfa& dfa) : dfa_(dfa), alphabet_(*dfa.alphabet), members_(alphabet_.members()) {}

  Graph make() && {
    for (StateId state{1}; state < dfa_.size(); ++state) graph_.add_node(std::to_string(state));
    add_starts();
    for (StateId state{1}; state < dfa_.size(); ++state) add_arcs(state);
    add_ends();
    return std::move(graph_);
  }

 private:
  /// Holds where the neighbour on one side is in `context`.
  [[nodiscard]] Expr beside(Context context, Look::Kind at_edge, Look::Kind at_member) const {
    if (context == kEdge) return assertion({at_edge});
    CharSet chars;
    for (Symbol symbol = 0; symbol < alphabet_.size(); ++symbol) {
      if (alphabet_.context(symbol) == context) chars = chars | members_[symbol];
    }
    return assertion({at_member}, chars);
  }

  void add_starts() {
    if (std::ranges::count(dfa_.starts, dfa_.starts.front()) == std::ssize(dfa_.starts)) {
      if (dfa_.starts.front() != kDeadState) graph_.starts = {dfa_.starts.front() - 1};
      return;
    }
    graph_.starts = {graph_.add_node("start")};
    for (Context behind = 0; behind < alphabet_.context_count(); ++behind) {
      if (dfa_.starts[behind] == kDeadState) continue;
      graph_.arcs.push_back({graph_.starts.front(),
                             beside(behind, Look::Kind::TextStart, Look::Kind::AfterMember),
                             dfa_.starts[behind] - 1});
    }
  }

  void add_arcs(StateId state) {
    std::map<StateId, CharSet> labels;
    for (Symbol symbol = 0; symbol < alphabet_.size(); ++symbol) {
      const StateId target = dfa_.target(state, symbol);
      if (target != kDeadState) labels[target] = labels[target] | members_[symbol];
    }
    for (auto& [target, chars] : labels)
      graph_.arcs.push_back({state - 1, one_of(std::move(chars)), target - 1});
  }

  void add_ends() {
    std::map<Context, Graph::Node> gates;
    for (StateId state{1}; state < dfa_.size(); ++state) {
      if (dfa_.accepts[state] == alphabet_.all_contexts()) {
        graph_.accepting.push_back(state - 1);
        continue;
      }
      for (Context ahead = 0; ahead < alphabet_.context_count(); ++ahead) {
        if (!contains(dfa_.accepts[state], ahead)) continue;
        if (!gates.contains(ahead)) gates[ahead] = graph_.add_node();
        graph_.arcs.push_back({state - 1, Expr(), gates[ahead]});
      }
    }
    if (!gates.empty()) graph_.accepting.push_back(graph_.add_node("end"));
    for (const auto& [ahead, gate] : gates)
      graph_.arcs.push_back(
          {gate, beside(ahead, Look::Kind::TextEnd, Look::Kind::BeforeMember), graph_.accepting.back()});
  }

  const Dfa& dfa_;
  const Alphabet& alphabet_;
  std::vector<CharSet> members_;
  Graph graph_;
};

}  // namespace

Graph graph_of(const Dfa& dfa) { return GraphMaker(dfa).make(); }

Graph reversed(Graph graph) {
  std::swap(graph.starts, graph.accepting);
  for (Graph::Arc& arc : graph.arcs) std::swap(arc.from, arc.to);
  return graph;
}

}  // namespace rxjit::detail
