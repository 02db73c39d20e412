// How to search for a pattern: the filters that it allows. The DFA behind them confirms what they find.
#pragma once

#include <optional>
#include <string>

#include "plan/bit_streams.h"
#include "plan/probes.h"
#include "rxjit/options.h"
#include "syntax/parse.h"

namespace rxjit::detail {

struct Plan {
  std::optional<Probes> probes;
  /// For searches by line.
  std::optional<StreamProgram> streams;
};

[[nodiscard]] Plan make_plan(const Pattern& pattern, LineEnd line_end);

/// In plain words, on lines of their own.
[[nodiscard]] std::string describe(const Plan& plan);

}  // namespace rxjit::detail
