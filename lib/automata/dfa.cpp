#include "automata/dfa.h"

#include "automata/budget.h"

namespace rxjit::detail {

ContextSet accepting_contexts(Subsets& subsets, const Alphabet& alphabet, StateId state) {
  ContextSet contexts = 0;
  for (Context ahead = 0; ahead < alphabet.context_count(); ++ahead)
    contexts |= subsets.accepts(state, ahead) ? 1U << ahead : 0;
  return contexts;
}

namespace {

std::optional<Dfa> complete(Subsets& subsets, std::vector<StateId> starts, std::size_t max_work,
                            std::size_t max_states) {
  const Alphabet& alphabet = subsets.alphabet();
  Dfa dfa{&alphabet, subsets.direction(), std::move(starts)};
  for (StateId state = 0; state < subsets.size(); ++state) {
    dfa.accepts.push_back(accepting_contexts(subsets, alphabet, state));
    if (subsets.is_idle(dfa.starts.front())) dfa.labels.push_back(subsets.is_idle(state) ? 1 : 0);
    for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) {
      dfa.targets.push_back(subsets.step(state, symbol));
      if (subsets.work() + (subsets.memory_bytes() / sizeof(StateId)) > max_work ||
          subsets.size() - 1 > max_states)
        return std::nullopt;
    }
  }
  return dfa;
}

}  // namespace

std::optional<Dfa> determinize(const Nfa& nfa, const Alphabet& alphabet, Goal goal, std::size_t max_work,
                               Anchoring anchoring) {
  Subsets subsets(nfa, alphabet, goal, anchoring);
  return complete(subsets, subsets.starts(), max_work, max_work);
}

Dfa determinize(Subsets& subsets, std::vector<StateId> starts, const Limits& limits) {
  const Budget budget(limits);
  std::optional<Dfa> dfa = complete(subsets, std::move(starts), budget.max_work(), budget.max_states());
  if (!dfa) budget.refuse();
  return std::move(*dfa);
}

}  // namespace rxjit::detail
