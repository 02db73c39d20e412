// Walking a tagged DFA: the table walk, with each edge's action done on an array of registers.
//
// For `(a+)b` on "aab", the first edge copies the offset 0 to a register, the `b` copies 2 to another, and
// the end of the text copies both to the group's slots. Slots are written only where the DFA accepts, so they
// always hold the best match so far.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "automata/dfa_table.h"
#include "engine/walk.h"

namespace rxjit::detail {

/// From `walk.at` to the dead state or the end of `text`. `registers` is scratch.
void walk_tagged(const DfaTable& dfa, std::string_view text, Walk& walk, std::size_t* slots,
                 std::vector<std::size_t>& registers);

}  // namespace rxjit::detail
