// A wrong answer from rxjit fails the whole run. One from a peer only leaves that peer out of its race.
#pragma once

#include <benchmark/benchmark.h>

namespace rxjit::bench {

/// `main` makes this its exit code.
inline bool has_answered_wrongly = false;

inline void fail_with_wrong_answer(benchmark::State& state) {
  has_answered_wrongly = true;
  state.SkipWithError("wrong answer");  // report.py knows these words.
}

}  // namespace rxjit::bench
