#include "language/operations.h"

#include <algorithm>
#include <string>
#include <utility>

#include "automata/explore.h"
#include "automata/predecessors.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

Language language_of(const Graph& graph, const Language& like) {
  return whole_strings(thompson(graph, like.encoding, like.limits), like.limits);
}

bool keeps(SetOperation operation, bool in_first, bool in_second) {
  switch (operation) {
    case SetOperation::Intersection: return in_first && in_second;
    case SetOperation::Union: return in_first || in_second;
    case SetOperation::Difference: return in_first && !in_second;
    default: return in_first != in_second;
  }
}

void link(Graph& graph, std::span<const Graph::Node> sources, std::span<const Graph::Node> targets) {
  for (const Graph::Node from : sources) {
    for (const Graph::Node to : targets) graph.arcs.push_back({from, Expr(), to});
  }
}

}  // namespace

Language as_bytes(Language language) {
  if (language.encoding == Encoding::Bytes) return language;
  Graph graph = graph_of(language.dfa);
  for (Graph::Arc& arc : graph.arcs) arc.label = lower_to_bytes(arc.label);
  language.encoding = Encoding::Bytes;
  return minimal(language_of(graph, language));
}

Language product(const Language& a, const Language& b, SetOperation operation) {
  if (a.encoding != b.encoding) return product(as_bytes(a), as_bytes(b), operation);
  std::vector<CharSet> sets = a.alphabet->members();
  std::ranges::move(b.alphabet->members(), std::back_inserter(sets));
  Language result = language_over(std::move(sets), a.encoding, a.limits);
  const Alphabet& alphabet = *result.alphabet;
  std::vector<std::pair<Symbol, Symbol>> symbols(alphabet.size());
  for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol)
    symbols[symbol] = {a.alphabet->search(alphabet.example(symbol)),
                       b.alphabet->search(alphabet.example(symbol))};

  using Pair = std::uint64_t;
  const auto pair = [&](StateId left, StateId right) {
    const bool is_hopeless = (left == kDeadState && !keeps(operation, false, true)) ||
                             (right == kDeadState && !keeps(operation, true, false));
    return is_hopeless ? 0 : (Pair{left} << 32) | right;
  };
  const auto left = [](Pair both) { return StateId(both >> 32); };
  const auto right = [](Pair both) { return StateId(both); };
  std::vector<Pair> pairs{pair(kDeadState, kDeadState)};
  Budget budget(result.limits);
  result.dfa = explore(
      alphabet, pairs, budget, [&](Context) { return pair(a.start(), b.start()); },
      [&](Pair from, Symbol symbol) {
        return pair(a.dfa.target(left(from), symbols[symbol].first),
                    b.dfa.target(right(from), symbols[symbol].second));
      },
      [&](Pair each) {
        return keeps(operation, a.accepts(left(each)), b.accepts(right(each))) ? alphabet.all_contexts() : 0;
      });
  return result;
}

Language all_strings(Encoding encoding, const Limits& limits) {
  const Graph everything{{""}, {0}, {0}, {{0, one_of(universe_of(encoding)), 0}}};
  return whole_strings(thompson(everything, encoding, limits), limits);
}

Language complement(const Language& language) {
  return product(all_strings(language.encoding, language.limits), language, SetOperation::Difference);
}

Language concatenation(const Language& a, const Language& b) {
  if (a.encoding != b.encoding) return concatenation(as_bytes(a), as_bytes(b));
  Graph graph = graph_of(a.dfa);
  Graph second = graph_of(b.dfa);
  const auto shift = static_cast<Graph::Node>(graph.names.size());
  graph.names.resize(shift + second.names.size());
  for (auto& [from, label, to] : second.arcs)
    graph.arcs.push_back({from + shift, std::move(label), to + shift});
  for (Graph::Node& node : second.starts) node += shift;
  for (Graph::Node& node : second.accepting) node += shift;
  link(graph, std::exchange(graph.accepting, second.accepting), second.starts);
  return language_of(graph, a);
}

Language star(const Language& language) {
  Graph graph = graph_of(language.dfa);
  const std::vector hub{graph.add_node()};
  link(graph, hub, std::exchange(graph.starts, hub));
  link(graph, std::exchange(graph.accepting, hub), hub);
  return language_of(graph, language);
}

Language reversal(const Language& language) {
  using Subset = std::u32string;
  const Predecessors predecessors(language.dfa);
  Subset accepting;
  for (StateId state{0}; state < language.dfa.size(); ++state) {
    if (language.accepts(state)) accepting.push_back(state);
  }
  std::vector<Subset> subsets(1);
  Budget budget(language.limits);
  const auto step = [&](const Subset& targets, Symbol symbol) {
    Subset sources;
    for (const char32_t target : targets)
      std::ranges::copy(predecessors.of(StateId{target}, symbol), std::back_inserter(sources));
    budget.spend(targets.size() + (4 * sources.size()));
    std::ranges::sort(sources);
    return sources;
  };
  return language.with(explore(
      *language.alphabet, subsets, budget, [&](Context) { return accepting; }, step,
      [&](const Subset& subset) {
        return subset.find(language.start()) != Subset::npos ? language.alphabet->all_contexts() : 0;
      }));
}

}  // namespace rxjit::detail
