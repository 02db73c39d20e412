#include "automata/dfa.h"

#include <algorithm>
#include <cassert>

#include "automata/budget.h"

namespace rxjit::detail {

bool Dfa::is_well_formed() const {
  const auto is_state = [&](StateId state) { return state < size(); };
  return size() > 0 && targets.size() == size() * alphabet->size() &&
         (labels.empty() || labels.size() == size()) && std::ranges::all_of(starts, is_state) &&
         std::ranges::all_of(targets, is_state) && accepts[kDeadState] == 0 &&
         std::ranges::count(std::span(targets).first(alphabet->size()), kDeadState) == alphabet->size();
}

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
  for (StateId state{0}; state < subsets.size(); ++state) {
    dfa.accepts.push_back(accepting_contexts(subsets, alphabet, state));
    if (subsets.is_idle(dfa.starts.front())) dfa.labels.push_back(subsets.is_idle(state) ? 1 : 0);
    for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) {
      dfa.targets.push_back(subsets.step(state, symbol));
      if (subsets.work() + (subsets.memory_bytes() / sizeof(StateId)) > max_work ||
          subsets.size() - 1 > max_states)
        return std::nullopt;
    }
  }
  assert(dfa.is_well_formed());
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
