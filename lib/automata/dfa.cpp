#include "automata/dfa.h"

namespace rxjit::detail {

ContextSet accepting_contexts(Subsets& subsets, const Alphabet& alphabet, StateId state) {
  ContextSet contexts = 0;
  for (Context ahead = 0; ahead < alphabet.context_count(); ++ahead)
    contexts |= subsets.accepts(state, ahead) ? 1U << ahead : 0;
  return contexts;
}

std::optional<Dfa> determinize(const Nfa& nfa, const Alphabet& alphabet, Goal goal, std::size_t max_work) {
  Subsets subsets(nfa, alphabet, goal);
  Dfa dfa;
  dfa.alphabet = &alphabet;
  dfa.direction = nfa.direction;
  for (Context behind = 0; behind < alphabet.context_count(); ++behind) {
    // The whole text has nothing behind it.
    dfa.starts.push_back(subsets.start(goal == Goal::WholeText ? kEdge : behind));
  }
  for (StateId state = 0; state < subsets.size(); ++state) {
    dfa.accepts.push_back(accepting_contexts(subsets, alphabet, state));
    for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) {
      dfa.targets.push_back(subsets.step(state, symbol));
      if (subsets.work() + (subsets.memory_bytes() / sizeof(StateId)) > max_work) return std::nullopt;
    }
  }
  return dfa;
}

}  // namespace rxjit::detail
