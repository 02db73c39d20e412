#include "language/language.h"

#include <utility>

#include "automata/explore.h"
#include "automata/minimize.h"

namespace rxjit::detail {
namespace {

/// A state of another DFA, and whether the text may end there.
using Place = std::uint64_t;

Place place(StateId state, bool accepts) { return (Place{state} * 2) + (accepts ? 1 : 0); }
StateId state_at(Place place) { return StateId(place / 2); }

/// `step(place, code)` sees only the universe.
Language follow(const Dfa& dfa, Encoding encoding, const Limits& limits, Place start, const auto& step) {
  std::vector<CharSet> sets = dfa.alphabet->members();
  sets.push_back(CharSet::of('\n'));
  Language language = language_over(std::move(sets), encoding, limits);
  const Alphabet& alphabet = *language.alphabet;
  const CharSet universe = universe_of(encoding);
  std::vector<Place> places{place(kDeadState, false)};
  Budget budget(limits);
  language.dfa = explore(
      alphabet, places, budget, [&](Context) { return start; },
      [&](Place from, Symbol symbol) {
        const char32_t code = alphabet.example(symbol);
        return universe.contains(code) ? step(from, code) : place(kDeadState, false);
      },
      [&](Place each) { return each % 2 != 0 ? alphabet.all_contexts() : 0; });
  return language;
}

/// The symbol of `code` at the end of a text, where `\Z` gives a line feed one of its own.
Symbol final_symbol(const Alphabet& alphabet, char32_t code) {
  return code == '\n' ? alphabet.read("\n", 0, Direction::Forward).symbol : alphabet.search(code);
}

}  // namespace

CharSet universe_of(Encoding encoding) {
  return encoding == Encoding::Utf8 ? CharSet::scalars() : all_chars(encoding);
}

Language language_over(std::vector<CharSet> sets, Encoding encoding, const Limits& limits) {
  sets.push_back(universe_of(encoding));
  return {
      std::make_shared<const Alphabet>(Alphabet::require({.sets = std::move(sets), .encoding = encoding})),
      {},
      encoding,
      limits};
}

Language whole_strings(const Dfa& dfa, Encoding encoding, const Limits& limits) {
  const auto accepts = [&](StateId state) { return contains(dfa.accepts[state], kEdge); };
  const StateId start = dfa.starts[kEdge];
  return follow(dfa, encoding, limits, place(start, accepts(start)), [&](Place from, char32_t code) {
    return place(dfa.target(state_at(from), dfa.alphabet->search(code)),
                 accepts(dfa.target(state_at(from), final_symbol(*dfa.alphabet, code))));
  });
}

Language whole_strings(const Nfa& nfa, const Limits& limits) {
  const Alphabet alphabet = Alphabet::require(nfa);
  Subsets subsets(nfa, alphabet, Goal::WholeText);
  return whole_strings(determinize(subsets, subsets.starts(), limits), nfa.encoding, limits);
}

Language matching_lines(const Nfa& nfa, const Limits& limits) {
  const Alphabet alphabet = Alphabet::require(nfa);
  Subsets subsets(nfa, alphabet, Goal::AnyMatch);
  const Dfa dfa = determinize(subsets, subsets.starts(), limits);
  const auto place_of = [&](StateId state) { return place(state, contains(dfa.accepts[state], kEdge)); };
  const Place matched = place(kDeadState, true);
  return follow(dfa, nfa.encoding, limits, place_of(dfa.starts[kEdge]), [&](Place from, char32_t code) {
    if (code == '\n') return place_of(kDeadState);
    const Symbol symbol = alphabet.search(code);
    const bool has_matched =
        from == matched || contains(dfa.accepts[state_at(from)], alphabet.context(symbol));
    return has_matched ? matched : place_of(dfa.target(state_at(from), symbol));
  });
}

Language minimal(const Language& language) { return language.with(minimize(language.dfa)); }

std::vector<StateId> companions(const Language& language, StateId start,
                                const std::function<StateId(StateId, char32_t)>& step) {
  std::vector<StateId> found(language.dfa.size(), kDeadState);
  std::vector<bool> is_reached(found.size());
  is_reached[kDeadState] = true;
  std::vector<StateId> queue;
  const auto reach = [&](StateId state, const auto& companion) {
    if (is_reached[state]) return;
    is_reached[state] = true;
    found[state] = companion();
    queue.push_back(state);
  };
  reach(language.start(), [&] { return start; });
  for (std::size_t next = 0; next < queue.size();) {
    const StateId from = queue[next++];
    for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol)
      reach(language.dfa.target(from, symbol),
            [&] { return step(found[from], language.alphabet->example(symbol)); });
  }
  return found;
}

std::vector<StateId> companions(const Language& language, const Language& other) {
  return companions(language, other.start(),
                    [&](StateId state, char32_t code) { return other.step(state, code); });
}

}  // namespace rxjit::detail
