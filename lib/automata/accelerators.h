// State acceleration: a table walk that crosses up to sixteen bytes with one vector compare.
//
// From a state, the likeliest path is known: along a literal, through a counted repetition, or round a loop.
// An accelerator has, for each step of that path, a range of bytes that keeps to it and the state that it
// leads to. After the first digit of `\d{4}-\d\d` the ranges are 0-9 three times, a hyphen, and 0-9 twice. A
// walk tests them together, and goes on from the state before the first byte that fails
// (engine/acceleration.h).
//
// The path has only edges that neither accept, decode nor set a register, so to take an accelerator is the
// same as to walk.
#pragma once

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// Gives an accelerator to each state whose path is long enough to repay one.
void add_accelerators(DfaTable& table);

}  // namespace rxjit::detail
