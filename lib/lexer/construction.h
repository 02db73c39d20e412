// Rules to one minimal DFA, in which each state knows the earliest rule that it accepts.
#pragma once

#include <memory>

#include "automata/dfa.h"
#include "lexer/specification.h"
#include "plan/lexer_table.h"

namespace rxjit::detail {

struct BuiltLexer {
  std::unique_ptr<const Alphabet> alphabet;
  LexerTable table;
  std::size_t nfa_states = 0;
};

/// What a lexer is built through, for those who want to see it. The DFAs refer to its alphabet.
struct LexerStages {
  /// The NFA's states, and the rules that have matched, in order.
  using Subset = std::pair<std::vector<NfaStateId>, std::vector<PatternId>>;

  Nfa nfa;
  Dfa dfa;
  /// For each of its states.
  std::vector<Subset> subsets;
  Dfa minimal;
  /// The rule of each label.
  std::vector<std::uint32_t> winners;
};

/// Completes the specification's modes and warnings. Throws `Error`.
[[nodiscard]] BuiltLexer build_lexer(Specification& specification, const Limits& limits,
                                     LexerStages* stages = nullptr);

}  // namespace rxjit::detail
