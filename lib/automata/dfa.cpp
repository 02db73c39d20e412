#include "automata/dfa.h"

namespace rxjit::detail {

SideSet accepting_sides(Subsets& subsets, StateId state) {
  SideSet sides = 0;
  for (const Side ahead : kSides) {
    if (subsets.accepts(state, ahead)) sides |= side_bit(ahead);
  }
  return sides;
}

std::optional<Dfa> determinize(const Nfa& nfa, const Alphabet& alphabet, Goal goal, std::size_t max_work) {
  Subsets subsets(nfa, alphabet, goal);
  Dfa dfa;
  dfa.alphabet = &alphabet;
  dfa.direction = nfa.direction;
  for (const Side behind : kSides) {
    // The whole text has nothing behind it.
    dfa.starts[static_cast<std::size_t>(behind)] =
        subsets.start(goal == Goal::WholeText ? Side::Edge : behind);
  }
  for (StateId state = 0; state < subsets.size(); ++state) {
    dfa.accepts.push_back(accepting_sides(subsets, state));
    for (std::size_t symbol = 0; symbol < alphabet.size(); ++symbol) {
      dfa.targets.push_back(subsets.step(state, static_cast<Symbol>(symbol)));
      if (subsets.work() + (subsets.memory_bytes() / sizeof(StateId)) > max_work) return std::nullopt;
    }
  }
  return dfa;
}

}  // namespace rxjit::detail
