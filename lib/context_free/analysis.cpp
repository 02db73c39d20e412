#include "context_free/analysis.h"

#include <numeric>

namespace rxjit::detail {
namespace {

/// Those with a production whose symbols are all such, where the terminals are if `takes_terminals`.
std::vector<bool> least_closed_set(const Grammar& grammar, bool takes_terminals) {
  std::vector<bool> members(grammar.names.size());
  std::vector<std::size_t> missing(grammar.productions.size());
  std::vector<std::vector<std::size_t>> users(members.size());
  std::vector<std::size_t> ready;
  for (std::size_t index = 0; index < missing.size(); ++index) {
    for (const GrammarSymbol symbol : grammar.productions[index].right) {
      if (!symbol.is_terminal) users[symbol.id].push_back(index);
      if (!symbol.is_terminal || !takes_terminals) ++missing[index];
    }
    if (missing[index] == 0) ready.push_back(index);
  }
  while (!ready.empty()) {
    const Nonterminal left = grammar.productions[ready.back()].left;
    ready.pop_back();
    if (members[left]) continue;
    members[left] = true;
    for (const std::size_t user : users[left]) {
      if (--missing[user] == 0) ready.push_back(user);
    }
  }
  return members;
}

/// Makes each set part of those of its `heirs`.
void propagate(std::vector<Followers>& sets, const std::vector<std::vector<Nonterminal>>& heirs,
               Budget& budget) {
  constexpr std::size_t kUnionWork = 8;
  std::vector<Nonterminal> pending(sets.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    const Nonterminal from = pending.back();
    pending.pop_back();
    for (const Nonterminal heir : heirs[from]) {
      const Followers both{sets[heir].chars | sets[from].chars, sets[heir].has_end || sets[from].has_end};
      budget.spend(kUnionWork + both.chars.non_ascii().size());
      if (both.chars == sets[heir].chars && both.has_end == sets[heir].has_end) continue;
      sets[heir] = both;
      pending.push_back(heir);
    }
  }
}

std::vector<Followers> first_sets(const Grammar& grammar, const std::vector<bool>& nullable, Budget& budget) {
  std::vector<Followers> sets(grammar.names.size());
  std::vector<std::vector<Nonterminal>> heirs(sets.size());
  for (const Grammar::Production& each : grammar.productions) {
    for (const GrammarSymbol symbol : each.right) {
      if (symbol.is_terminal) sets[each.left].chars = sets[each.left].chars | grammar.terminals[symbol.id];
      if (!symbol.is_terminal) heirs[symbol.id].push_back(each.left);
      budget.spend(1 + sets[each.left].chars.non_ascii().size());
      if (symbol.is_terminal || !nullable[symbol.id]) break;
    }
  }
  propagate(sets, heirs, budget);
  return sets;
}

}  // namespace

std::vector<std::vector<std::uint32_t>> productions_by_left(const Grammar& grammar) {
  std::vector<std::vector<std::uint32_t>> all(grammar.names.size());
  for (std::uint32_t index = 0; index < grammar.productions.size(); ++index)
    all[grammar.productions[index].left].push_back(index);
  return all;
}

std::vector<bool> nullable_set(const Grammar& grammar) { return least_closed_set(grammar, false); }
std::vector<bool> generating_set(const Grammar& grammar) { return least_closed_set(grammar, true); }

std::vector<Followers> follow_sets(const Grammar& grammar, Budget& budget) {
  const std::vector<bool> nullable = nullable_set(grammar);
  const std::vector<Followers> firsts = first_sets(grammar, nullable, budget);
  std::vector<Followers> sets(grammar.names.size());
  std::vector<std::vector<Nonterminal>> heirs(sets.size());
  sets[grammar.start].has_end = true;
  for (const Grammar::Production& each : grammar.productions) {
    CharSet after;
    bool may_be_last = true;
    for (std::size_t i = each.right.size(); i-- > 0;) {
      const auto [is_terminal, id] = each.right[i];
      if (!is_terminal) sets[id].chars = sets[id].chars | after;
      if (!is_terminal && may_be_last) heirs[each.left].push_back(id);
      const bool may_vanish = !is_terminal && nullable[id];
      after = (is_terminal ? grammar.terminals[id] : firsts[id].chars) | (may_vanish ? after : CharSet());
      may_be_last &= may_vanish;
      budget.spend(1 + after.non_ascii().size());
    }
  }
  propagate(sets, heirs, budget);
  return sets;
}

}  // namespace rxjit::detail
