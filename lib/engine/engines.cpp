#include "engine/engines.h"

#include "engine/backtracker.h"
#include "engine/tagged_walk.h"

namespace rxjit::detail {
namespace {

// For each byte of a match, backtracking may take about the time that NFA simulation would. It may also try
// each of a long list of alternatives.
constexpr std::size_t kStepsPerByte = 16;
constexpr std::size_t kStepsPerState = 2;

}  // namespace

LazyDfa& Engines::lazy_dfa(DfaKind kind) {
  std::optional<LazyDfa>& dfa = lazy_dfas_[static_cast<std::size_t>(kind)];
  if (!dfa)
    dfa.emplace(automata_.nfa(kind), *automata_.alphabet(), automata_.goal(kind),
                automata_.options().limits.automaton_bytes, anchoring_of(kind));
  return *dfa;
}

NfaSimulation& Engines::simulation() {
  return simulation_ ? *simulation_ : simulation_.emplace(automata_.nfa());
}

bool Engines::walk_for_groups(std::string_view text, Walk& walk, std::size_t* slots) {
  const DfaTable* const dfa = automata_.build_table(DfaKind::Tagged);
  if (dfa != nullptr) walk_tagged(*dfa, text, walk, slots, registers_);
  return dfa != nullptr;
}

void Engines::capture(std::string_view text, Span match, std::span<std::size_t> slots) {
  if (automata_.options().engine == Engine::Auto || automata_.options().engine == Engine::Jit) {
    auto budget = static_cast<std::ptrdiff_t>((kStepsPerByte * (match.end - match.start)) +
                                              (kStepsPerState * automata_.nfa().states.size()));
    if (backtrack({automata_.expr(),
                   automata_.encoding(),
                   Goal::WholeText,
                   text,
                   {match.start, match.start},
                   match.end},
                  slots, budget) == Verdict::Match)
      return;
  }
  simulation().capture(text, match, slots);
}

}  // namespace rxjit::detail
