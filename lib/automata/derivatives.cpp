#include "automata/derivatives.h"

#include <algorithm>

#include "automata/explore.h"

namespace rxjit::detail {
namespace {

using Kind = Term::Kind;

// In steps of a budget: to recall a result, and to keep one.
constexpr std::size_t kRecallWork = 4;
constexpr std::size_t kKeepWork = 16;

std::uint64_t key_of(TermId id, Context behind, Symbol symbol = 0) {
  return id | (std::uint64_t{behind} << 32) | (std::uint64_t{symbol} << 40);
}

Alphabet alphabet_for(const Expr& expr, Encoding encoding, const CharSet& universe) {
  Nfa leaves{.sets = {universe}, .encoding = encoding};
  static_cast<void>(any_node(expr, [&](const Expr& node) {
    if (node.kind == Expr::Kind::Look)
      leaves.states.push_back(
          {Nfa::Kind::Look, node.look, {}, static_cast<std::uint32_t>(leaves.sets.size())});
    if (node.children.empty()) leaves.sets.push_back(node.chars);
    return false;
  }));
  return Alphabet::require(leaves);
}

}  // namespace

Derivatives::Derivatives(const Expr& expr, Encoding encoding, const CharSet& universe, const Limits& limits)
    : budget_(limits),
      alphabet_(alphabet_for(expr, encoding, universe)),
      terms_(universe, budget_),
      root_(terms_.of(expr)) {}

TermId Derivatives::derivative(TermId id, Context behind, Symbol symbol) {
  if (!terms_.universe().contains(alphabet_.example(symbol))) return Terms::kNothing;
  budget_.spend(kRecallWork);
  const std::uint64_t key = key_of(id, behind, symbol);
  if (const auto known = derivatives_.find(key); known != derivatives_.end()) return known->second;
  budget_.spend(kKeepWork);
  const TermId result = descend(terms_[id].height, [&] { return derive(id, behind, symbol); });
  return derivatives_[key] = result;
}

TermId Derivatives::derive(TermId id, Context behind, Symbol symbol) {
  const Term& term = terms_[id];
  const auto derived = [&](TermId each) { return derivative(each, behind, symbol); };
  const auto can_vanish = [&](TermId each) {
    return contains(nullable(each, behind), alphabet_.context(symbol));
  };
  std::vector<TermId> results;
  switch (term.kind) {
    case Kind::Empty:
    case Kind::Look: return Terms::kNothing;
    case Kind::Class: return term.chars.contains(alphabet_.example(symbol)) ? Terms::kEmpty : Terms::kNothing;
    case Kind::Complement: return terms_.complement(derived(term.operands.front()));
    case Kind::Repeat: {
      const TermId body = term.operands.front();
      const auto [min, max] = term.count;
      const Bounds rest{min == 0 || can_vanish(body) ? 0 : min - 1, max == kUnbounded ? max : max - 1};
      return terms_.concat(derived(body), terms_.repeat(body, rest));
    }
    case Kind::Concat:
      for (; terms_[id].kind == Kind::Concat; id = terms_[id].operands.back()) {
        const std::vector<TermId>& pair = terms_[id].operands;
        results.push_back(terms_.concat(derived(pair.front()), pair.back()));
        if (!can_vanish(pair.front())) return terms_.either(results);
      }
      results.push_back(derived(id));
      return terms_.either(results);
    case Kind::Union:
    case Kind::Intersection: std::ranges::transform(term.operands, std::back_inserter(results), derived);
  }
  return term.kind == Kind::Union ? terms_.either(results) : terms_.both(results);
}

ContextSet Derivatives::nullable(TermId id, Context behind) {
  budget_.spend(kRecallWork);
  const std::uint64_t key = key_of(id, behind);
  if (const auto known = nullables_.find(key); known != nullables_.end()) return known->second;
  const ContextSet result = descend(terms_[id].height, [&] { return find_nullable(id, behind); });
  return nullables_[key] = result;
}

ContextSet Derivatives::find_nullable(TermId id, Context behind) {
  const Term& term = terms_[id];
  const ContextSet all = alphabet_.all_contexts();
  ContextSet result = 0;
  switch (term.kind) {
    case Kind::Empty: return all;
    case Kind::Class: return 0;
    case Kind::Complement: return all & ~nullable(term.operands.front(), behind);
    case Kind::Repeat: return term.count.min == 0 ? all : nullable(term.operands.front(), behind);
    case Kind::Look:
      for (Context ahead = 0; ahead < alphabet_.context_count(); ++ahead)
        result |= holds(term.look, term.chars, alphabet_.neighbor(behind), alphabet_.neighbor(ahead))
                      ? 1U << ahead
                      : 0;
      break;
    case Kind::Concat:
      for (result = all; result != 0 && terms_[id].kind == Kind::Concat; id = terms_[id].operands.back())
        result &= nullable(terms_[id].operands.front(), behind);
      return result == 0 ? 0 : result & nullable(id, behind);
    case Kind::Union:
      for (const TermId each : term.operands) result |= nullable(each, behind);
      break;
    case Kind::Intersection:
      result = all;
      for (const TermId each : term.operands) result &= nullable(each, behind);
  }
  return result;
}

Dfa Derivatives::build() {
  const auto state_of = [&](TermId id, Context behind) {
    return key_of(id, terms_[id].has_looks ? behind : kEdge);
  };
  const auto behind = [](std::uint64_t state) { return static_cast<Context>(state >> 32); };
  states_ = {key_of(Terms::kNothing, kEdge)};
  return explore(
      alphabet_, states_, budget_, [&](Context context) { return state_of(root_, context); },
      [&](std::uint64_t state, Symbol symbol) {
        return state_of(derivative(static_cast<TermId>(state), behind(state), symbol),
                        alphabet_.context(symbol));
      },
      [&](std::uint64_t state) { return nullable(static_cast<TermId>(state), behind(state)); });
}

}  // namespace rxjit::detail
