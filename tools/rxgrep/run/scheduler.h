// Searching on several threads, with output in order and memory bounded.
#pragma once

#include "run/reporter.h"

namespace rxgrep {

/// Searches every input, and ends the process.
[[noreturn]] void search_inputs(Reporter& reporter);

}  // namespace rxgrep
