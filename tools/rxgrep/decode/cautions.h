// Signs that a text is not in the form that it is searched in, so that lines may go unseen.
#pragma once

#include <string_view>

#include "cut/chunk.h"
#include "settings.h"

namespace rxgrep {

/// The name of the packed format that starts so, if it is known and is not one that rxgrep unpacks.
[[nodiscard]] std::string_view unsupported_format_of(std::string_view head);

/// What to tell the user about `chunk`, if anything. `is_beyond_ascii` is about the patterns.
[[nodiscard]] std::string_view caution_about(const Chunk& chunk, bool is_first, const InputSettings& settings,
                                             bool is_beyond_ascii);

}  // namespace rxgrep
