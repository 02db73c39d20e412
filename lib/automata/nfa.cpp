#include "automata/nfa.h"

#include <algorithm>
#include <cstddef>
#include <string>
#include <unordered_map>
#include <utility>

#include "rxjit/error.h"

namespace rxjit::detail {
namespace {

// A state takes 12 bytes, and as much again in each thread that simulates it.
constexpr std::uint64_t kMaxNfaStates = 4'000'000;

/// Builds back to front: each function takes the state that follows its piece and returns the piece's first.
class Builder {
 public:
  explicit Builder(Nfa& nfa) : nfa_(nfa) {}

  NfaStateId add(Nfa::Kind kind, NfaStateId next, std::uint32_t operand, Look look = {}) {
    nfa_.states.push_back({kind, look, next, operand});
    return static_cast<NfaStateId>(nfa_.states.size() - 1);
  }

  NfaStateId emit(const Expr& expr, NfaStateId next) {
    switch (expr.kind) {
      case Expr::Kind::Class: return add(Nfa::Kind::Chars, next, intern(expr.chars));
      case Expr::Kind::Look:
        return add(Nfa::Kind::Look, next, expr.look.is_about_set() ? intern(expr.chars) : 0, expr.look);
      case Expr::Kind::Around: return add(Nfa::Kind::Around, next, intern_lookaround(expr), expr.look);
      case Expr::Kind::Concat: return emit_concat(expr.children, next);
      case Expr::Kind::Alternate: return emit_alternate(expr.children, next);
      case Expr::Kind::Repeat: return emit_repeat(expr, next);
      case Expr::Kind::Capture: return emit_capture(expr, next);
    }
    return next;
  }

 private:
  [[nodiscard]] bool is_reverse() const { return nfa_.direction == Direction::Reverse; }

  std::uint32_t intern(const CharSet& chars) {
    const auto [entry, is_new] = set_ids_.try_emplace(chars, static_cast<std::uint32_t>(nfa_.sets.size()));
    if (is_new) nfa_.sets.push_back(chars);
    return entry->second;
  }

  /// The copies of a repetition share one.
  std::uint32_t intern_lookaround(const Expr& expr) {
    const auto [entry, is_new] =
        lookaround_ids_.try_emplace(&expr, static_cast<std::uint32_t>(nfa_.lookarounds.size()));
    const Direction direction = expr.look.looks_ahead() ? Direction::Reverse : Direction::Forward;
    if (is_new) nfa_.lookarounds.push_back(thompson(expr.child(), nfa_.encoding, direction));
    return entry->second;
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
  std::unordered_map<CharSet, std::uint32_t, CharSet::Hash> set_ids_;
  std::unordered_map<const Expr*, std::uint32_t> lookaround_ids_;
};

}  // namespace

std::uint64_t count_states(const Expr& expr) {
  std::uint64_t below = 0;
  for (const Expr& child : expr.children) below += count_states(child);
  switch (expr.kind) {
    case Expr::Kind::Class:
    case Expr::Kind::Look: return 1;
    case Expr::Kind::Concat: return below;
    case Expr::Kind::Alternate: return below + expr.children.size() - 1;
    case Expr::Kind::Capture:
    case Expr::Kind::Around: return below + 2;
    case Expr::Kind::Repeat: break;
  }
  const auto [min, max] = expr.count;
  const std::uint64_t states =
      max == kUnbounded ? (below * std::max(min, 1U)) + 2 : (below * max) + max - min;
  return std::min(states, kMaxNfaStates + 1);
}

void check_size(const Expr& expr, std::size_t pattern_index) {
  if (count_states(expr) < kMaxNfaStates) return;
  throw Error(ErrorCode::TooLarge,
              "the pattern needs more than the limit of " + std::to_string(kMaxNfaStates) + " NFA states",
              "each counted repetition is a copy: lower the counts, or use * or +", {}, Error::npos, 0,
              pattern_index);
}

Nfa thompson(std::span<const Expr> patterns, Encoding encoding) {
  Nfa nfa;
  nfa.encoding = encoding;
  Builder builder(nfa);
  for (std::uint32_t id = 0; id < patterns.size(); ++id) {
    const NfaStateId start = builder.emit(patterns[id], builder.add(Nfa::Kind::Match, 0, id));
    nfa.start = id == 0 ? start : builder.add(Nfa::Kind::Split, nfa.start, start);
  }
  return nfa;
}

Nfa thompson(const Expr& expr, Encoding encoding, Direction direction) {
  check_size(expr);
  Nfa nfa;
  nfa.encoding = encoding;
  nfa.direction = direction;
  nfa.anchored = direction == Direction::Forward && is_anchored(expr);
  nfa.states.reserve(count_states(expr) + 1);
  Builder builder(nfa);
  nfa.start = builder.emit(expr, builder.add(Nfa::Kind::Match, 0, 0));
  return nfa;
}

}  // namespace rxjit::detail
