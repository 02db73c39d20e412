// A regular language as a DFA over whole strings, and the ways to one.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "automata/dfa.h"
#include "automata/graph.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

/// Assertions have been worked into the states, so no context matters.
struct Language {
  std::shared_ptr<const Alphabet> alphabet;
  /// A character outside the universe leads to the dead state.
  Dfa dfa;
  Encoding encoding = Encoding::Utf8;
  Limits limits;

  [[nodiscard]] static const Language& of(const Automaton& automaton) { return *automaton.language_; }

  [[nodiscard]] StateId start() const { return dfa.starts.front(); }
  [[nodiscard]] bool accepts(StateId state) const { return dfa.accepts[state] != 0; }
  [[nodiscard]] StateId step(StateId state, char32_t code) const {
    return dfa.target(state, alphabet->search(code));
  }
  /// The same language, with other states.
  [[nodiscard]] Language with(Dfa other) const { return {alphabet, std::move(other), encoding, limits}; }
};

/// The character at `at`, which is before the end.
[[nodiscard]] inline Char char_at(std::string_view text, std::size_t at, Encoding encoding) {
  return encoding == Encoding::Utf8 ? char_after(text, at) : Char{char_of_byte(byte_at(text, at)), 1};
}

/// What strings are made of: the characters that UTF-8 can encode, or bytes.
[[nodiscard]] CharSet universe_of(Encoding encoding);

/// A language with no DFA yet, whose alphabet tells apart `sets`.
[[nodiscard]] Language language_over(std::vector<CharSet> sets, Encoding encoding, const Limits& limits);

/// The texts at whose end `dfa` accepts. Its states keep their numbers, unless it asks about `\Z`.
[[nodiscard]] Language whole_strings(const Dfa& dfa, Encoding encoding, const Limits& limits);
/// The same by the subset construction. Neither is minimal.
[[nodiscard]] Language whole_strings(const Nfa& nfa, const Limits& limits);

/// The lines in which `nfa` matches somewhere.
[[nodiscard]] Language matching_lines(const Nfa& nfa, const Limits& limits);

[[nodiscard]] Language minimal(const Language& language);

/// For each state of `language`, the state that another automaton is in after some string that leads there.
/// `step(state, code)` moves that one. The dead state gets the dead state.
[[nodiscard]] std::vector<StateId> companions(const Language& language, StateId start,
                                              const std::function<StateId(StateId, char32_t)>& step);
[[nodiscard]] std::vector<StateId> companions(const Language& language, const Language& other);

}  // namespace rxjit::detail
