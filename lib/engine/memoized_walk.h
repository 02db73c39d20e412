// A DFA walk that remembers where earlier walks failed, after Reps (1998).
//
// Each match of `.*[^A-Z]|[A-Z]` in a run of capitals is one letter, but a walk reads the whole run before it
// knows. The state that it was in just after its last match can never accept again. That state is carried
// along the text, and a later walk that meets it has the same future, and stops. The states that are carried
// all differ, so no byte is read by more walks than the DFA has states.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// States that, from one offset in one text, accept at no later offset.
struct FailedStates {
  std::size_t at = 0;
  std::vector<Row> rows;
  /// Scratch, for the same as they are carried along.
  std::vector<Row> carried;
};

/// The end of the match of the anchored `dfa` from `start`, or `npos`. It heeds `failed`, and adds to it.
[[nodiscard]] std::size_t walk_memoized(const DfaTable& dfa, std::string_view text, std::size_t start,
                                        FailedStates& failed);

}  // namespace rxjit::detail
