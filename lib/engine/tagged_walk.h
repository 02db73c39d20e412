// Walking a tagged DFA from its table.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "plan/kernels.h"

namespace rxjit::detail {

/// The interpreted `WalkKernel`, except that it decodes, and so never stops as `Slow`. `registers` is
/// scratch.
Stop walk_tagged(const DfaTable& dfa, std::string_view text, Walk& walk, std::vector<std::size_t>& registers);

}  // namespace rxjit::detail
