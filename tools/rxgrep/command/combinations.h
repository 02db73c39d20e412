// What only the whole command line can settle, and which flags cannot go together.
#pragma once

#include "command/flags.h"

namespace rxgrep {

/// `is_terminal` is about the output. Throws `UsageError`.
void settle(Draft& draft, bool is_terminal);

}  // namespace rxgrep
