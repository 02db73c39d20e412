#include "language/elimination.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "language/operations.h"
#include "language/pattern_text.h"

namespace rxjit::detail {
namespace {

using Kind = Term::Kind;
using Parts = std::vector<TermId>;

// Where the smaller DFA has given a pattern, a larger one of more states than this will give no better.
constexpr std::size_t kMaxRivalStates = 40;

/// Concatenation and union, with the rewrites that make a pattern easier to read.
class Tidier {
 public:
  explicit Tidier(Terms& terms) : terms_(terms) {}

  TermId then(TermId first, TermId second) {
    if (first == Terms::kNothing || second == Terms::kNothing) return Terms::kNothing;
    Parts left = terms_.parts(first);
    Parts right = terms_.parts(second);
    while (!left.empty() && !right.empty() && merge_rounds(left, right)) {
    }
    return terms_.concat(left, terms_.concat(right));
  }

  TermId either(TermId a, TermId b) {
    if (a == Terms::kNothing || a == b) return b;
    if (b == Terms::kNothing) return a;
    if (const std::optional<TermId> factored = factor(a, b)) return *factored;
    const auto [a_body, a_is_optional] = without_empty(a);
    const auto [b_body, b_is_optional] = without_empty(b);
    if (a_is_optional || b_is_optional) return terms_.repeat(deeper(a_body, b_body), {0, 1});
    return with_one_class(terms_.either(std::array{a, b}));
  }

 private:
  TermId deeper(TermId a, TermId b) {
    return with_stack(kShallowBytes, [&] { return either(a, b); });
  }

  [[nodiscard]] std::pair<TermId, Bounds> rounds_of(TermId id) const {
    const Term& term = terms_[id];
    return term.kind == Kind::Repeat ? std::pair(term.operands.front(), term.count)
                                     : std::pair(id, Bounds{1, 1});
  }

  [[nodiscard]] std::pair<TermId, bool> without_empty(TermId id) const {
    const auto [body, count] = rounds_of(id);
    if (id == Terms::kEmpty) return {Terms::kNothing, true};
    return count.min == 0 && count.max == 1 ? std::pair(body, true) : std::pair(id, false);
  }

  /// Where two sequences meet: `x x*` is `x+`, and `xy (xy)?` is `(xy){1,2}`.
  bool merge_rounds(Parts& left, Parts& right) {
    const auto [left_body, left_count] = rounds_of(left.back());
    const auto [right_body, right_count] = rounds_of(right.front());
    const Parts before = terms_.parts(right_body);
    const Parts after = terms_.parts(left_body);
    if (left_body == right_body) {
      left.pop_back();
      right.front() = terms_.repeat(right_body, left_count + right_count);
    } else if (before.size() > 1 && before.size() <= left.size() &&
               std::equal(before.rbegin(), before.rend(), left.rbegin())) {
      left.resize(left.size() - before.size());
      right.front() = terms_.repeat(right_body, right_count + Bounds{1, 1});
    } else if (after.size() > 1 && after.size() <= right.size() &&
               std::equal(after.begin(), after.end(), right.begin())) {
      right.erase(right.begin(), right.begin() + std::ssize(after));
      left.back() = terms_.repeat(left_body, left_count + Bounds{1, 1});
    } else {
      return false;
    }
    return true;
  }

  /// `xay|xby` is `x(a|b)y`.
  std::optional<TermId> factor(TermId a, TermId b) {
    const Parts left = terms_.parts(a);
    const Parts right = terms_.parts(b);
    const auto [left_from, right_from] = std::ranges::mismatch(left, right);
    const auto [left_to, right_to] = std::mismatch(left.rbegin(), std::reverse_iterator(left_from),
                                                   right.rbegin(), std::reverse_iterator(right_from));
    if (left_from == left.begin() && left_to == left.rbegin()) return std::nullopt;
    const TermId middle =
        deeper(terms_.concat({left_from, left_to.base()}), terms_.concat({right_from, right_to.base()}));
    return then(then(terms_.concat({left.begin(), left_from}), middle),
                terms_.concat({left_to.base(), left.end()}));
  }

  /// `a|b|xy` is `[ab]|xy`.
  TermId with_one_class(TermId id) {
    if (terms_[id].kind != Kind::Union) return id;
    Parts choices;
    CharSet chars;
    for (const TermId choice : terms_[id].operands) {
      if (terms_[choice].kind == Kind::Class) {
        chars = chars | terms_[choice].chars;
      } else {
        choices.push_back(choice);
      }
    }
    choices.push_back(terms_.one_of(chars));
    return terms_.either(choices);
  }

  Terms& terms_;
};

class Eliminator {
 public:
  Eliminator(const Graph& graph, Terms& terms, Budget& budget)
      : terms_(terms),
        budget_(budget),
        tidier_(terms),
        source_(static_cast<Node>(graph.names.size())),
        sink_(source_ + 1),
        places_(sink_ + 1) {
    for (const auto& [from, label, to] : graph.arcs) add(from, terms.of(label), to);
    for (const Node node : graph.starts) add(source_, Terms::kEmpty, node);
    for (const Node node : graph.accepting) add(node, Terms::kEmpty, sink_);
    for (Node node = 0; node < source_; ++node) weigh(node);
  }

  TermId run() && {
    while (!queue_.empty()) eliminate(queue_.extract(queue_.begin()).value().second);
    return places_[source_].out[sink_];
  }

 private:
  using Node = Graph::Node;

  struct Place {
    std::map<Node, TermId> in;
    std::map<Node, TermId> out;
    TermId loop = Terms::kNothing;
    double weight = 0;
  };

  void add(Node from, TermId label, Node to) {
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
    budget_.spend(place.in.size() + place.out.size());
    queue_.emplace(place.weight, node);
  }

  void eliminate(Node node) {
    const Place place = std::exchange(places_[node], {});
    const TermId loop = terms_.repeat(place.loop, {0, kUnbounded});
    for (const auto& [from, label] : place.in) places_[from].out.erase(node);
    for (const auto& [to, label] : place.out) places_[to].in.erase(node);
    for (const auto& [from, in] : place.in) {
      for (const auto& [to, out] : place.out) add(from, tidier_.then(tidier_.then(in, loop), out), to);
    }
    for (const auto& [from, label] : place.in) weigh(from);
    for (const auto& [to, label] : place.out) weigh(to);
  }

  Terms& terms_;
  Budget& budget_;
  Tidier tidier_;
  Node source_;
  Node sink_;
  std::vector<Place> places_;
  std::set<std::pair<double, Node>> queue_;
};

std::string eliminate_states(const Language& language, Direction direction) {
  Graph graph = graph_of(language.dfa);
  if (direction == Direction::Reverse) {
    std::swap(graph.starts, graph.accepting);
    for (Graph::Arc& arc : graph.arcs) std::swap(arc.from, arc.to);
  }
  Budget budget(language.limits);
  Terms terms(universe_of(language.encoding), budget);
  const std::string text =
      pattern_text(terms, Eliminator(graph, terms, budget).run(), language.encoding, budget);
  return language.encoding == Encoding::Bytes ? "(?-u)" + text : text;
}

std::optional<std::string> pattern_by_reversal(Language language) try {
  const Limits limits = language.limits;
  language.limits.states = std::max(language.dfa.size(), kMaxRivalStates);
  Language reversed = reversal(language);
  reversed.limits = limits;
  return eliminate_states(reversed, Direction::Reverse);
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace

std::string pattern_of(const Language& language) {
  const std::optional<std::string> backward = pattern_by_reversal(language);
  if (backward && language.dfa.size() > kMaxRivalStates) return *backward;
  try {
    const std::string forward = eliminate_states(language, Direction::Forward);
    return backward && backward->size() < forward.size() ? *backward : forward;
  } catch (const Error&) {
    if (!backward) throw;
    return *backward;
  }
}

}  // namespace rxjit::detail
