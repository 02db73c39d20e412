#include "automata/describe.h"

#include <map>
#include <vector>

#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

std::string line_head(std::size_t id, bool is_start, bool accepts) {
  return std::string{is_start ? '>' : ' ', accepts ? '*' : ' '} + std::to_string(id) + ':';
}

std::string arrow(const std::string& label, std::size_t target) {
  return "  " + label + " -> " + std::to_string(target);
}

std::string edges_of(const Nfa& nfa, const Nfa::State& state) {
  switch (state.kind) {
    case Nfa::Kind::Chars: return arrow(printable(nfa.sets[state.operand]), state.next);
    case Nfa::Kind::Split: return arrow("ε", state.next) + arrow("ε", state.operand);
    case Nfa::Kind::Look:
      if (!state.look.is_about_set()) return arrow(std::string(state.look.name()), state.next);
      return arrow('(' + std::string(state.look.name()) + printable(nfa.sets[state.operand]) + ')',
                   state.next);
    case Nfa::Kind::Around: return arrow('(' + std::string(state.look.name()) + "...)", state.next);
    case Nfa::Kind::Capture:
      return arrow((state.operand % 2 == 0 ? "open " : "close ") + std::to_string(state.operand / 2),
                   state.next);
    case Nfa::Kind::Match: break;
  }
  return "  match";
}

}  // namespace

std::string describe(const Nfa& nfa) {
  std::string text = counted(nfa.states.size(), "state") + '\n';
  // The construction runs back to front, so this is the pattern's order.
  for (std::size_t id = nfa.states.size(); id-- > 0;) {
    const Nfa::State& state = nfa.states[id];
    text += line_head(id, id == nfa.start, state.kind == Nfa::Kind::Match) + edges_of(nfa, state) + '\n';
  }
  return text;
}

std::string describe(const Dfa& dfa) {
  std::vector<CharSet> members(dfa.alphabet->size());
  for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol)
    members[symbol] = dfa.alphabet->members(symbol);
  std::string text = counted(dfa.size() - 1, "live state") + '\n';
  for (StateId state = 1; state < dfa.size(); ++state) {
    std::map<StateId, CharSet> labels;
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
      const StateId target = dfa.target(state, symbol);
      if (target != kDeadState) labels[target] = labels[target] | members[symbol];
    }
    text += line_head(state, state == dfa.starts[kEdge], dfa.accepts[state] != 0);
    for (const auto& [target, chars] : labels) text += arrow(printable(chars), target);
    text += '\n';
  }
  return text;
}

}  // namespace rxjit::detail
