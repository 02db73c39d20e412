// One token of a lexer, from its table: the IR twin of engine/lexing.cpp. Direct code hands over to it.
#pragma once

#include <llvm/IR/Module.h>

#include "plan/lexer_table.h"

namespace rxjit::detail {

/// A function from a `LexerState` and a `TokenRecord`. It sets the state's `stop`, and returns 1 if it has
/// written a token that is not skipped. A table that reads pieces also gets its `name_resume`.
[[nodiscard]] llvm::Function* emit_token_taker(llvm::Module& module, llvm::StringRef name,
                                               const LexerTable& table);

}  // namespace rxjit::detail
