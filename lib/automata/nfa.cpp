#include "automata/nfa.h"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>

#include "automata/derivatives.h"
#include "automata/minimize.h"
#include "rxjit/error.h"
#include "support/limits.h"

namespace rxjit::detail {
namespace {

// State numbers must fit their type, whatever the limit.
constexpr std::uint64_t kMostStates = std::uint64_t{1} << 31;

void check_count(std::uint64_t states, const Limits& limits) {
  if (states < std::min<std::uint64_t>(limits.nfa_states, kMostStates)) return;
  throw Error(ErrorCode::TooLarge,
              "the pattern needs more than the limit of " + std::to_string(limits.nfa_states) +
                  " NFA states, as each counted repetition is a copy",
              how_to_raise("nfa_states"));
}

/// Builds back to front: each function takes the state that follows its piece and returns the piece's first.
class Builder {
 public:
  Builder(Nfa& nfa, const Limits& limits) : Builder(nfa, limits, nfa.lookarounds) {}

  NfaStateId add(Nfa::Kind kind, NfaStateId next, std::uint32_t operand, Look look = {}) {
    check_count(nfa_.states.size(), limits_);
    nfa_.states.push_back({kind, look, next, operand});
    return NfaStateId(nfa_.states.size() - 1);
  }

  NfaStateId add_match(PatternId pattern = {}) { return add(Nfa::Kind::Match, {}, pattern); }

  NfaStateId emit(const Expr& expr, NfaStateId next) {
    return descend(expr.height, [&] { return emit_node(expr, next); });
  }

  NfaStateId emit(const Graph& graph, NfaStateId next) {
    const auto state_for = [first = nfa_.states.size()](std::size_t node) {
      return NfaStateId(first + node);
    };
    std::vector<std::vector<NfaStateId>> choices(graph.names.size() + 1);
    // Each node is a state that forks to its arcs, and one more forks to the starts.
    for (std::size_t node = 0; node < choices.size(); ++node) add(Nfa::Kind::Chars, next, intern({}));
    for (const Graph::Node node : is_reverse() ? graph.accepting : graph.starts)
      choices.back().push_back(state_for(node));
    for (const Graph::Node node : is_reverse() ? graph.starts : graph.accepting)
      choices[node].push_back(next);
    for (const auto& [from, label, to] : graph.arcs)
      choices[is_reverse() ? to : from].push_back(emit(label, state_for(is_reverse() ? from : to)));
    for (std::size_t node = 0; node < choices.size(); ++node) {
      if (choices[node].empty()) continue;
      NfaStateId rest = choices[node].back();
      for (std::size_t i = choices[node].size() - 1; i > 1; --i)
        rest = add(Nfa::Kind::Split, choices[node][i - 1], rest);
      nfa_.states[state_for(node)] = {Nfa::Kind::Split, {}, choices[node].front(), rest};
    }
    return state_for(graph.names.size());
  }

 private:
  Builder(Nfa& nfa, const Limits& limits, std::vector<Nfa>& lookarounds)
      : nfa_(nfa), limits_(limits), lookarounds_(lookarounds) {}

  NfaStateId emit_node(const Expr& expr, NfaStateId next) {
    switch (expr.kind) {
      case Expr::Kind::Class: return add(Nfa::Kind::Chars, next, intern(expr.chars));
      case Expr::Kind::Look:
        return add(Nfa::Kind::Look, next, expr.look.is_about_set() ? intern(expr.chars) : 0, expr.look);
      case Expr::Kind::Around: return add(Nfa::Kind::Around, next, intern_lookaround(expr), expr.look);
      case Expr::Kind::Concat: return emit_concat(expr.children, next);
      case Expr::Kind::Alternate: return emit_alternate(expr.children, next);
      case Expr::Kind::Repeat: return emit_repeat(expr, next);
      case Expr::Kind::Capture: return emit_capture(expr, next);
      case Expr::Kind::Intersect:
      case Expr::Kind::Subtract: return emit(graph_of_boolean(expr), next);
      default: refuse_beyond_nfa();
    }
  }

  /// The copies of a repetition share one.
  const Graph& graph_of_boolean(const Expr& expr) {
    if (!booleans_.contains(&expr)) {
      Derivatives derivatives(expr, nfa_.encoding, all_chars(nfa_.encoding), limits_);
      booleans_[&expr] = graph_of(minimize(derivatives.build()));
    }
    return booleans_[&expr];
  }

  [[nodiscard]] bool is_reverse() const { return nfa_.direction == Direction::Reverse; }

  std::uint32_t intern(const CharSet& chars) {
    const auto [entry, is_new] = set_ids_.try_emplace(chars, static_cast<std::uint32_t>(nfa_.sets.size()));
    if (is_new) nfa_.sets.push_back(chars);
    return entry->second;
  }

  /// The copies of a repetition share one.
  std::uint32_t intern_lookaround(const Expr& expr) {
    if (!lookaround_ids_.contains(&expr)) {
      Nfa body{.encoding = nfa_.encoding,
               .direction = expr.look.looks_ahead() ? Direction::Reverse : Direction::Forward};
      Builder builder(body, limits_, lookarounds_);
      body.start = builder.emit(expr.child(), builder.add_match());
      lookaround_ids_[&expr] = static_cast<std::uint32_t>(lookarounds_.size());
      lookarounds_.push_back(std::move(body));
    }
    return lookaround_ids_[&expr];
  }

  NfaStateId emit_concat(const std::vector<Expr>& parts, NfaStateId next) {
    for (std::size_t i = 0; i < parts.size(); ++i)
      next = emit(parts[is_reverse() ? i : parts.size() - 1 - i], next);
    return next;
  }

  NfaStateId emit_alternate(const std::vector<Expr>& choices, NfaStateId next) {
    NfaStateId rest = emit(choices.back(), next);
    for (std::size_t i = choices.size() - 1; i-- > 0;)
      rest = add(Nfa::Kind::Split, emit(choices[i], next), rest);
    return rest;
  }

  NfaStateId emit_capture(const Expr& expr, NfaStateId next) {
    if (is_reverse()) return emit(expr.child(), next);
    const NfaStateId close = add(Nfa::Kind::Capture, next, (2 * expr.group) + 1);
    return add(Nfa::Kind::Capture, emit(expr.child(), close), 2 * expr.group);
  }

  NfaStateId emit_repeat(const Expr& expr, NfaStateId next) {
    const auto choice = [&](NfaStateId again) {
      return Nfa::State{Nfa::Kind::Split, {}, expr.greedy ? again : next, expr.greedy ? next : again};
    };
    const auto add_choice = [&](NfaStateId again) {
      return add(Nfa::Kind::Split, choice(again).next, choice(again).operand);
    };
    std::uint32_t copies = expr.count.min;
    NfaStateId first = next;
    if (expr.count.max == kUnbounded) {
      const NfaStateId loop = add_choice(next);
      first = emit(expr.child(), loop);
      nfa_.states[loop] = choice(first);
      // Where x can be empty, x* is built as (x+)?, so that an empty round may still leave the loop.
      if (copies == 0) return expr.child().is_nullable() ? add_choice(first) : loop;
      --copies;
    } else {
      for (std::uint32_t i = copies; i < expr.count.max; ++i) first = add_choice(emit(expr.child(), first));
    }
    for (; copies > 0; --copies) first = emit(expr.child(), first);
    return first;
  }

  Nfa& nfa_;
  const Limits& limits_;
  std::vector<Nfa>& lookarounds_;  // Of the outermost NFA.
  std::unordered_map<const Expr*, Graph> booleans_;
  std::unordered_map<CharSet, std::uint32_t, CharSet::Hash> set_ids_;
  std::unordered_map<const Expr*, std::uint32_t> lookaround_ids_;
};

}  // namespace

void refuse_beyond_nfa() {
  throw Error(
      ErrorCode::Unsupported,
      R"(no finite automaton is made of an atomic group, a conditional, \G, a backreference or recursion)",
      "a Regex can search for it; here, write a plain group, or the cases as alternatives");
}

std::uint64_t count_states(const Expr& expr) {
  std::uint64_t below = 0;
  descend(expr.height, [&] {
    for (const Expr& child : expr.children) below += count_states(child);
  });
  below = std::min(below, kMostStates);
  switch (expr.kind) {
    case Expr::Kind::Concat: return below;
    case Expr::Kind::Alternate: return below + expr.children.size() - 1;
    case Expr::Kind::Capture:
    case Expr::Kind::Atomic:
    case Expr::Kind::Subroutine:
    case Expr::Kind::Around: return below + 2;
    case Expr::Kind::Repeat: break;
    default: return 1;
  }
  const auto [min, max] = expr.count;
  const std::uint64_t states =
      max == kUnbounded ? (below * std::max(min, 1U)) + 2 : (below * max) + max - min;
  return std::min(states, kMostStates);
}

std::uint64_t check_size(const Expr& expr, Encoding encoding, const Limits& limits) {
  const std::uint64_t states = count_states(expr);
  check_count(states, limits);
  if (any_node(expr, std::mem_fn(&Expr::is_boolean))) static_cast<void>(thompson(expr, encoding, limits));
  return states;
}

Nfa thompson(std::span<const Expr> patterns, Encoding encoding, const Limits& limits) {
  Nfa nfa{.encoding = encoding};
  // The limit is for each pattern.
  Limits together = limits;
  together.nfa_states = kMostStates;
  Builder builder(nfa, together);
  for (PatternId id{0}; id < patterns.size(); ++id) {
    check_count(count_states(patterns[id]), limits);
    const NfaStateId start = builder.emit(patterns[id], builder.add_match(id));
    nfa.entries.push_back(start);
    nfa.start = id == 0 ? start : builder.add(Nfa::Kind::Split, nfa.start, start);
  }
  return nfa;
}

Nfa thompson(const Graph& graph, Encoding encoding, const Limits& limits) {
  Nfa nfa{.encoding = encoding};
  Builder builder(nfa, limits);
  nfa.start = builder.emit(graph, builder.add_match());
  for (const Graph::Node node : std::set(graph.starts.begin(), graph.starts.end()))
    nfa.entries.push_back(state_of(node));
  return nfa;
}

Nfa thompson(const Expr& expr, Encoding encoding, const Limits& limits, Direction direction) {
  const std::uint64_t states = count_states(expr);
  check_count(states, limits);
  Nfa nfa{.encoding = encoding,
          .direction = direction,
          .anchored = direction == Direction::Forward && is_anchored(expr)};
  nfa.states.reserve(states + 1);
  Builder builder(nfa, limits);
  nfa.start = builder.emit(expr, builder.add_match());
  return nfa;
}

}  // namespace rxjit::detail
