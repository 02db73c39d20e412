// The working: how each state of a DFA came about, and the way of a text through an automaton.

#include <map>

#include "automata/derivatives.h"
#include "language/drawing.h"
#include "language/pattern_text.h"
#include "language/routes.h"
#include "language/source.h"
#include "rxjit/inspect.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

/// By the names that `show` gives them. A file's automaton has more states inside than its own.
std::string nfa_states_text(const Source& source, std::vector<NfaStateId> states) {
  const Graph* const graph = std::get_if<Graph>(&source.form);
  if (graph == nullptr) return set_text(states, [](NfaStateId id) { return std::to_string(id); });
  std::erase_if(states,
                [&](NfaStateId id) { return id < state_of(0) || id - state_of(0) >= graph->names.size(); });
  return states.empty()
             ? "{inside an edge}"
             : set_text(states, [&](NfaStateId id) { return printable(graph->names[id - state_of(0)]); });
}

/// A heading for each state, and a line for each of its edges.
std::string states_text(const Dfa& dfa, const Source& source, const auto& heading_of,
                        const auto& target_text) {
  const std::vector<CharSet> members = dfa.alphabet->members();
  Budget budget(source.limits);
  std::string text;
  for (StateId state{1}; state < dfa.size(); ++state) {
    std::string lines = std::to_string(state) + " = " + heading_of(state) +
                        (contains(dfa.accepts[state], kEdge) ? ", which accepts\n" : "\n");
    std::map<StateId, CharSet> labels;
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
      const StateId target = dfa.target(state, symbol);
      if (target != kDeadState) labels[target] = labels[target] | members[symbol];
    }
    for (const auto& [target, chars] : labels)
      lines += "    " + label_text(chars) + " -> " + target_text(target) + '\n';
    budget.spend(4 * lines.size());
    text += lines;
  }
  return text;
}

std::string subsets_working(const Source& source) {
  const Nfa nfa = source.nfa();
  const Alphabet alphabet = Alphabet::require(nfa);
  Subsets subsets(nfa, alphabet, Goal::WholeText);
  const Dfa dfa = determinize(subsets, subsets.starts(), source.limits);
  const auto kernel = [&](StateId state) { return nfa_states_text(source, subsets.kernel(state)); };
  return states_text(
      dfa, source,
      [&](StateId state) {
        return "closure of " + kernel(state) + " = " + nfa_states_text(source, subsets.closure(state));
      },
      [&](StateId target) { return kernel(target) + ", which gives " + std::to_string(target); });
}

std::string derivatives_working(const Source& source) {
  Derivatives derivatives(source.expr_for_derivatives(), source.encoding, universe_of(source.encoding),
                          source.limits);
  Budget budget(source.limits);
  return states_text(
      derivatives.build(), source,
      [&](StateId state) {
        return pattern_text(derivatives.terms(), derivatives.term_of(state), source.encoding, budget);
      },
      [](StateId target) { return std::to_string(target); });
}

/// `describe()` tells where the automaton is, `step(symbol)` moves it, and `accepts()` tells if it accepts.
std::string trace_text(const Alphabet& alphabet, std::string_view text, const auto& describe,
                       const auto& step, const auto& accepts) {
  std::string lines = "start\t" + describe() + '\n';
  for (std::size_t at = 0; at < text.size();) {
    const auto [symbol, size] = alphabet.read(text, at, Direction::Forward);
    step(symbol);
    lines += (text[at] == ' ' ? "[ ]" : printable(text.substr(at, size))) + '\t' + describe() + '\n';
    at += size;
  }
  return lines + (accepts() ? "accepted\n" : "rejected\n");
}

std::string trace_nfa(const Source& source, std::string_view text) {
  const Nfa nfa = source.nfa();
  const Alphabet alphabet = Alphabet::require(nfa);
  Subsets subsets(nfa, alphabet, Goal::WholeText);
  StateId state = subsets.starts()[kEdge];
  return trace_text(
      alphabet, text,
      [&] { return state == kDeadState ? "{}" : nfa_states_text(source, subsets.closure(state)); },
      [&](Symbol symbol) { state = subsets.step(state, symbol); },
      [&] { return subsets.accepts(state, kEdge); });
}

std::string trace_derivatives(const Source& source, std::string_view text) {
  Derivatives derivatives(source.expr_for_derivatives(), source.encoding, universe_of(source.encoding),
                          source.limits);
  Budget budget(source.limits);
  TermId term = derivatives.root();
  Context behind = kEdge;
  return trace_text(
      derivatives.alphabet(), text,
      [&] {
        return term == Terms::kNothing ? "dead"
                                       : pattern_text(derivatives.terms(), term, source.encoding, budget);
      },
      [&](Symbol symbol) {
        term = derivatives.derivative(term, std::exchange(behind, derivatives.alphabet().context(symbol)),
                                      symbol);
      },
      [&] { return contains(derivatives.nullable(term, behind), kEdge); });
}

std::string trace_dfa(const Language& language, std::string_view text) {
  StateId state = language.start();
  return trace_text(
      *language.alphabet, text, [&] { return state == kDeadState ? "dead" : std::to_string(state); },
      [&](Symbol symbol) { state = language.dfa.target(state, symbol); },
      [&] { return language.accepts(state); });
}

}  // namespace

std::string show_steps(const Description& description, Stage stage, Route route) {
  const Source& source = Source::of(description);
  if (stage == Stage::Nfa) return "";
  std::string working = route == Route::Derivatives ? derivatives_working(source) : subsets_working(source);
  if (stage != Stage::Dfa) static_cast<void>(minimal_by(route, source.dfa(route), &(working += '\n')));
  return working;
}

std::string trace(const Description& description, std::string_view text, Stage stage, Route route) {
  const Source& source = Source::of(description);
  if (route == Route::Derivatives) return trace_derivatives(source, text);
  if (stage == Stage::Nfa) return trace_nfa(source, text);
  const Language language = source.dfa(route);
  return trace_dfa(stage == Stage::Dfa ? language : minimal_by(route, language), text);
}

}  // namespace rxjit
