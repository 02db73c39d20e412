// What the searches of one iteration share, so that each need not go over the whole text again.
#pragma once

#include <any>
#include <memory>
#include <optional>

#include "engine/backtracking.h"
#include "engine/memoized_walk.h"
#include "engine/nfa_simulation.h"
#include "rxjit/cursor.h"

namespace rxjit::detail {

struct Memo {
  std::shared_ptr<const LookaroundMarks> marks;
  FailedStates failed_states;
  FailedThreads failed_threads;
  std::optional<BacktrackHistory> backtracking;
  /// How far the scan for a looser pattern has read.
  std::size_t scanned = 0;
  /// For a program that is made of others.
  std::any parts;
};

/// The cursor's memo, to be changed. If an iterator was copied, each goes on alone.
inline Memo& own_memo(Cursor& cursor) {
  if (cursor.memo.use_count() != 1)
    cursor.memo = std::make_shared<Memo>(cursor.memo != nullptr ? *cursor.memo : Memo());
  return *cursor.memo;
}

inline BacktrackHistory& own_history(Cursor& cursor) {
  std::optional<BacktrackHistory>& history = own_memo(cursor).backtracking;
  return history ? *history : history.emplace();
}

}  // namespace rxjit::detail
