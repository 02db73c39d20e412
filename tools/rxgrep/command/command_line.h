// Reading the command line as GNU grep does.
#pragma once

#include <span>
#include <string>

#include "settings.h"

namespace rxgrep {

/// Throws `UsageError`.
[[nodiscard]] Settings parse_command_line(std::span<char*> arguments, bool is_terminal);

[[nodiscard]] std::string help();

}  // namespace rxgrep
