// --time-format: a format as strptime takes it, made into a layout.
#pragma once

#include <memory>
#include <string_view>

#include "time/layouts.h"

namespace rxgrep {

/// %f is a fraction of a second. Throws `std::invalid_argument`, which says what is wrong with the format.
[[nodiscard]] std::shared_ptr<const StampLayout> layout_of_format(std::string_view format);

}  // namespace rxgrep
