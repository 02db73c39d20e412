// Characters and classes as text that is safe to print.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "syntax/char_set.h"

namespace rxjit::detail {

/// `code` as a pattern would escape it: `\n`, `\x1B`, `\x{202E}`.
[[nodiscard]] std::string escaped(char32_t code);

/// `text` with control characters, invisible ones and stray bytes escaped.
[[nodiscard]] std::string printable(std::string_view text);

/// `chars` as a pattern would write it, such as `a`, `[0-9a-f]` or `[^\n]`. A long class is cut short.
[[nodiscard]] std::string printable(const CharSet& chars);

/// Such as "1 state" or "2 states".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace rxjit::detail
