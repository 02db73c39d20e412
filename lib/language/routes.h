// The textbooks' ways to the minimal DFA, each with its working.
#pragma once

#include "language/named_dfa.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

[[nodiscard]] NamedDfa minimal_by(Route route, const NamedDfa& dfa, Recorder& recorder);

[[nodiscard]] inline Language minimal_by(Route route, Language language) {
  Recorder silent;
  return minimal_by(route, {std::move(language)}, silent).language;
}

}  // namespace rxjit::detail
