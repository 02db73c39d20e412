// How many strings of a length a language has.
#pragma once

#include <string>

#include "language/language.h"

namespace rxjit::detail {

/// In decimal.
[[nodiscard]] std::string count_members(const Language& language, std::size_t length);

}  // namespace rxjit::detail
