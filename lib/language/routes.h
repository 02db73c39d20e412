// The textbooks' ways to the minimal DFA. Each can show its working.
#pragma once

#include <string>

#include "language/language.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

/// Appends to `working`, unless that is null.
[[nodiscard]] Language minimal_by(Route route, const Language& language, std::string* working = nullptr);

}  // namespace rxjit::detail
