// Leaps: a table walk that crosses up to sixteen bytes with one vector compare.
//
// From a state, the likeliest path is known: along a literal, through a counted repetition, or round a loop.
// A accelerator tests each byte against a range that keeps to that path, and lands where the first one fails.
// The path has only edges on which nothing else happens, so a accelerator is the same as walking.
#pragma once

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// Gives a accelerator to each state whose path is long enough to repay one.
void add_accelerators(DfaTable& table);

}  // namespace rxjit::detail
