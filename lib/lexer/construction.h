// Rules to one minimal DFA, in which each state knows the earliest rule that it accepts.
#pragma once

#include <memory>

#include "lexer/specification.h"
#include "plan/lexer_table.h"

namespace rxjit::detail {

struct BuiltLexer {
  std::unique_ptr<const Alphabet> alphabet;
  LexerTable table;
  std::size_t nfa_states = 0;
};

/// Completes the specification's modes and warnings. Throws `Error`.
[[nodiscard]] BuiltLexer build_lexer(Specification& specification, const Limits& limits);

}  // namespace rxjit::detail
