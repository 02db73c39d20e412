// Searching files as they grow, through rotation and truncation.
#pragma once

#include "run/reporter.h"

namespace rxgrep {

/// Searches what the inputs hold and what is added to them. It ends the process if a limit such as -m is met.
[[noreturn]] void follow_inputs(Reporter& reporter);

}  // namespace rxgrep
