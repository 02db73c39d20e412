// The interpreted `LexerKernel`.
#pragma once

#include "plan/lexer_table.h"

namespace rxjit::detail {

std::size_t run_lexer(const LexerTable& table, LexerState& state, std::span<TokenRecord> tokens);

}  // namespace rxjit::detail
