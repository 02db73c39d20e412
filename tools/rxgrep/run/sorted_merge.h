// --merge with --sorted: printing as the inputs are read, in bounded memory.
#pragma once

#include "run/reporter.h"

namespace rxgrep {

/// Merges every input, and ends the process.
[[noreturn]] void merge_sorted_inputs(Reporter& reporter);

}  // namespace rxgrep
