// The steps to Chomsky normal form, in the order of the books. Each keeps the language, with its empty
// string.
#pragma once

#include "language/grammar.h"
#include "language/recorder.h"
#include "rxjit/context_free.h"

namespace rxjit::detail {

/// Both throw `Error`. The Chomsky form has no useless symbols.
[[nodiscard]] Grammar normal_form(Grammar grammar, ContextFree::NormalForm form, const Limits& limits,
                                  Recorder& recorder);

/// Without the nonterminals that derive no string, and then those that the start does not reach.
[[nodiscard]] Grammar without_useless_symbols(const Grammar& grammar, Recorder& recorder);

[[nodiscard]] bool is_in_chomsky_form(const Grammar& grammar);

}  // namespace rxjit::detail
