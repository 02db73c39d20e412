#include "language/determinize.h"

#include <map>
#include <optional>

#include "automata/derivatives.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/thompson.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

/// The engines' subset construction, over the NFA that `show` draws, with its states under their names there.
class NamedSubsets {
 public:
  NamedSubsets(const Source& source, Recorder& recorder)
      : graph_(source.is_pattern() && !source.style.is_textbook
                   ? std::nullopt
                   : std::optional(classic_nfa(source, recorder))),
        nfa_(graph_ ? thompson(*graph_, source.style.encoding, source.limits) : source.nfa()),
        alphabet_(Alphabet::require(nfa_)),
        subsets_(nfa_, alphabet_, Goal::WholeText) {}

  [[nodiscard]] Subsets& subsets() { return subsets_; }
  /// Unless it is a pattern's own NFA.
  [[nodiscard]] const Graph& graph() const { return *graph_; }
  [[nodiscard]] StateId start() { return subsets_.starts()[kEdge]; }
  [[nodiscard]] StateId step(StateId state, char32_t code) {
    return subsets_.step(state, alphabet_.search(code));
  }

  [[nodiscard]] std::vector<std::string> kernel(StateId state) const {
    return names_of(subsets_.kernel(state));
  }
  [[nodiscard]] std::vector<std::string> closure(StateId state) {
    return state == kDeadState ? std::vector<std::string>() : names_of(subsets_.closure(state));
  }

 private:
  /// A graph's NFA has more states than the graph has nodes.
  [[nodiscard]] std::vector<std::string> names_of(const std::vector<NfaStateId>& states) const {
    std::vector<std::string> names;
    for (const NfaStateId id : states) {
      if (!graph_) {
        names.push_back(std::to_string(id));
      } else if (id >= state_of(0) && id - state_of(0) < graph_->names.size()) {
        names.push_back(graph_->names[id - state_of(0)]);
      }
    }
    return names;
  }

  std::optional<Graph> graph_;
  Nfa nfa_;
  Alphabet alphabet_;
  Subsets subsets_;
};

std::string names_text(const std::vector<std::string>& names) {
  return set_text(names, [](const std::string& name) { return printable(name); });
}

/// The engines tell sets apart before their closure, which assertions make depend on the next character. Here
/// states with one closure are merged, unless an assertion gives them different futures.
Language with_one_state_per_closure(Language language, NamedSubsets& subsets) {
  Budget budget(language.limits);
  std::map<std::string, std::uint32_t> labels;
  for (const StateId set :
       companions(language, subsets.start(), std::bind_front(&NamedSubsets::step, &subsets))) {
    std::string key;
    for (const std::string& name : subsets.closure(set)) key += std::to_string(name.size()) + ':' + name;
    budget.spend(key.size() / 2);
    language.dfa.labels.push_back(labels.try_emplace(std::move(key), labels.size()).first->second);
  }
  language = minimal(language);
  language.dfa.labels.clear();
  return language;
}

/// If each state of `dfa` is one node, there was nothing to construct, and the states keep the order of the
/// nodes.
bool restore_order(NamedDfa& dfa, const Graph& graph, Recorder& recorder) {
  std::map<std::string_view, std::size_t> unreached;
  for (const std::string& name : graph.names) unreached.emplace(name, unreached.size());
  std::vector<std::size_t> places{0};
  for (const std::string& name : std::span(dfa.names).subspan(1)) {
    const auto node = unreached.extract(name);
    if (node.empty()) return false;
    places.push_back(node.mapped());
  }
  dfa.sort_by(places);
  recorder.next_part();
  recorder.write([&] {
    const std::string lost = set_text(unreached, [](const auto& each) { return printable(each.first); });
    return "it is deterministic already" + (unreached.empty() ? "" : "; nothing leads to " + lost) + '\n';
  });
  return true;
}

NamedDfa by_subsets(const Source& source, Recorder& recorder) {
  NamedSubsets subsets(source, recorder);
  const Dfa engines = determinize(subsets.subsets(), subsets.subsets().starts(), source.limits);
  NamedDfa dfa{
      with_one_state_per_closure(whole_strings(engines, source.style.encoding, source.limits), subsets),
      source.style};
  const std::vector<StateId> sets =
      companions(dfa.language, subsets.start(), std::bind_front(&NamedSubsets::step, &subsets));
  if (!source.is_pattern()) {
    std::vector<std::string> names{""};
    for (StateId state{1}; state < sets.size(); ++state)
      names.push_back(compound_name(subsets.closure(sets[state]), "{}", state));
    dfa.set_names(names);
    dfa.are_names_given = true;
    if (restore_order(dfa, subsets.graph(), recorder)) return dfa;
  } else if (source.style.is_textbook) {
    dfa.name_by_letters();
  }
  record_growth(
      dfa, recorder,
      [&](StateId state) {
        return dfa.name(state) + " = closure of " + names_text(subsets.kernel(sets[state])) +
               (source.is_pattern() ? " = " + names_text(subsets.closure(sets[state])) : "");
      },
      [&](StateId state, char32_t code, StateId target) {
        return names_text(subsets.kernel(subsets.step(sets[state], code))) + ", which gives " +
               dfa.name(target);
      });
  return dfa;
}

Derivatives derivatives_of(const Source& source) {
  return {source.expr_for_derivatives(), source.style.encoding, source.style.universe(), source.limits};
}

NamedDfa by_derivatives(const Source& source, Recorder& recorder) {
  Derivatives derivatives = derivatives_of(source);
  const Dfa built = derivatives.build();
  NamedDfa dfa{whole_strings(built, source.style.encoding, source.limits), source.style};
  if (source.style.is_textbook) dfa.name_by_letters();
  const std::vector<StateId> origins = companions(
      dfa.language, built.starts[kEdge],
      [&](StateId state, char32_t code) { return built.target(state, built.alphabet->search(code)); });
  Budget budget(source.limits);
  record_growth(
      dfa, recorder,
      [&](StateId state) {
        return dfa.name(state) + " = " +
               pattern_text(derivatives.terms(), derivatives.term_of(origins[state]), source.style, budget);
      },
      [&](StateId, char32_t, StateId target) { return dfa.name(target); });
  return dfa;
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

}  // namespace

NamedDfa named_dfa(const Source& source, Route route, Recorder& recorder) {
  return route == Route::Derivatives ? by_derivatives(source, recorder) : by_subsets(source, recorder);
}

bool nfa_accepts(const Source& source, std::string_view text) {
  const Nfa nfa = source.nfa();
  const Alphabet alphabet = Alphabet::require(nfa);
  Subsets subsets(nfa, alphabet, Goal::WholeText);
  StateId state = subsets.starts()[kEdge];
  for (std::size_t at = 0; at < text.size() && state != kDeadState;) {
    if (!universe_of(nfa.encoding).contains(char_at(text, at, nfa.encoding).code)) return false;
    const auto [symbol, size] = alphabet.read(text, at, Direction::Forward);
    state = subsets.step(state, symbol);
    if (subsets.memory_bytes() > source.limits.automaton_bytes) state = subsets.forget_all_but(state);
    at += size;
  }
  return state != kDeadState && subsets.accepts(state, kEdge);
}

std::string trace_nfa(const Source& source, std::string_view text) {
  Recorder silent;
  NamedSubsets named(source, silent);
  Subsets& subsets = named.subsets();
  StateId state = named.start();
  return trace_text(
      subsets.alphabet(), text, [&] { return names_text(named.closure(state)); },
      [&](Symbol symbol) { state = subsets.step(state, symbol); },
      [&] { return subsets.accepts(state, kEdge); });
}

std::string trace_derivatives(const Source& source, std::string_view text) {
  Derivatives derivatives = derivatives_of(source);
  Budget budget(source.limits);
  TermId term = derivatives.root();
  Context behind = kEdge;
  return trace_text(
      derivatives.alphabet(), text,
      [&] {
        return term == Terms::kNothing ? "dead"
                                       : pattern_text(derivatives.terms(), term, source.style, budget);
      },
      [&](Symbol symbol) {
        term = derivatives.derivative(term, std::exchange(behind, derivatives.alphabet().context(symbol)),
                                      symbol);
      },
      [&] { return contains(derivatives.nullable(term, behind), kEdge); });
}

std::string trace_dfa(const NamedDfa& dfa, std::string_view text) {
  const Language& language = dfa.language;
  StateId state = language.start();
  return trace_text(
      *language.alphabet, text, [&] { return dfa.name(state); },
      [&](Symbol symbol) { state = language.dfa.target(state, symbol); },
      [&] { return language.accepts(state); });
}

}  // namespace rxjit::detail
