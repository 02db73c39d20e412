// Longest-match lexing from a table: the interpreted `LexerKernel`.
//
// A scan walks the DFA from the start of its mode until it dies, and the last rule that accepted wins. With
// the rules `<`, `<<=` and `\w+`, the first scan of "<<x" dies at the x and falls back to the token "<".
//
// Between tokens, each memo in the state is an earlier scan that read past `at`, with its row at `at`. A scan
// that meets one takes its outcome and stops, which keeps the time linear (see plan/lexer_table.h). The state
// is all that lasts from one call to the next, so machine code can take over at any token.
#pragma once

#include "plan/lexer_table.h"

namespace rxjit::detail {

/// As `LexerKernel` says.
std::size_t run_lexer(const LexerTable& table, LexerState& state, std::span<TokenRecord> tokens);

}  // namespace rxjit::detail
