// The DFA of the states that can be reached. Products, derivatives and reversal differ only in what a state
// is.
#pragma once

#include <unordered_map>
#include <vector>

#include "automata/budget.h"
#include "automata/dfa.h"

namespace rxjit::detail {

/// `states` comes with the dead state alone, and leaves with all, in the order of their numbers.
/// `start(context)` and `step(state, symbol)` give states, and `accepts(state)` a `ContextSet`.
template <class State>
[[nodiscard]] Dfa explore(const Alphabet& alphabet, std::vector<State>& states, Budget& budget,
                          const auto& start, const auto& step, const auto& accepts) {
  constexpr std::size_t kEdgeWork = 4;
  std::unordered_map<State, StateId> numbers{{states.front(), kDeadState}};
  const auto number = [&](const State& state) {
    const auto [entry, is_new] = numbers.try_emplace(state, StateId(states.size()));
    if (is_new) states.push_back(state);
    budget.check_states(states.size() - 1);
    return entry->second;
  };
  Dfa dfa{.alphabet = &alphabet, .targets = std::vector(alphabet.size(), kDeadState), .accepts = {0}};
  for (Context behind = 0; behind < alphabet.context_count(); ++behind)
    dfa.starts.push_back(number(start(behind)));
  while (dfa.size() < states.size()) {
    const State state = states[dfa.size()];
    dfa.accepts.push_back(accepts(state));
    budget.spend(kEdgeWork * alphabet.size());
    for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol)
      dfa.targets.push_back(number(step(state, symbol)));
  }
  return dfa;
}

}  // namespace rxjit::detail
