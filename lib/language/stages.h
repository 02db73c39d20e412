// The automaton of a description at each stage, and any automaton in each notation.
#pragma once

#include <string>

#include "language/recorder.h"
#include "language/source.h"

namespace rxjit::detail {

struct Figure {
  Graph graph;
  /// The first line of its table.
  std::string heading;
  Style style;

  [[nodiscard]] std::string in(Notation notation) const;
};

/// Throws `Error`, also for a stage that is code.
[[nodiscard]] Figure figure_at(const Source& source, Stage stage, Route route, Recorder& recorder);

}  // namespace rxjit::detail
