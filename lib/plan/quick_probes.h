// Probes that take a microsecond to choose, for a regex that has no plan yet.
//
// `plan_probes` weighs every factor of a pattern against a sample of the text. This looks only at the row of
// parts at its top level, and at the usual frequencies. For `\w+@\w+\.com` it takes three bytes of ".com".
#pragma once

#include <cstddef>
#include <optional>

#include "plan/probes.h"
#include "syntax/parse.h"

namespace rxjit::detail {

struct QuickProbes {
  /// A candidate is where the first probe passes. Their reach covers the pattern from its start to a boundary
  /// between two parts, which is `lead` bytes after the candidate. They have no quit bytes and no sequences.
  Probes probes;
  std::ptrdiff_t lead = 0;
  /// A byte that every match has after a run that may backtrack, such as the `=` of `id .*=\d`.
  std::optional<char> late_byte;
};

/// Empty if they would pass too much to be of use.
[[nodiscard]] std::optional<QuickProbes> quick_probes(const Pattern& pattern);

}  // namespace rxjit::detail
