#pragma once

#include "contender.h"
#include "rxjit/rxjit.h"

namespace rxjit::bench {

/// `Task::Captures`, with one `Captures` for all lines.
[[nodiscard]] Job group_sizes(const Regex& regex);

}  // namespace rxjit::bench
