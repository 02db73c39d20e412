// A tagged DFA (Laurikari 2000; Borsotti and Trofimovich 2022): NFA simulation with captures, worked out in
// advance.
//
// A state is a list of NFA threads by priority, and says which register holds each slot of each thread. An
// edge says how the registers change. As a closure is taken only when the next character is known, a tag is
// set just on the edges that need it, and the loop in `(.*?) \[` does nothing.
#pragma once

#include <cstddef>
#include <optional>

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// Finds the match, by Perl's preferences, that starts where the walk does. It leaves the first two of its
/// `slot_count` slots to the caller. Empty past `max_work`, as `determinize`.
[[nodiscard]] std::optional<DfaTable> tagged_dfa(const Nfa& nfa, const Alphabet& alphabet,
                                                 std::size_t slot_count, std::size_t max_work);

}  // namespace rxjit::detail
