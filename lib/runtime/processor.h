// What this processor can do.
#pragma once

#include "plan/costs.h"
#include "rxjit/options.h"

namespace rxjit::detail {

/// The best that it has, up to `cap`.
[[nodiscard]] Isa best_isa(InstructionSet cap);

}  // namespace rxjit::detail
