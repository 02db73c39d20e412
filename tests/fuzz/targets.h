// The fuzz targets. Each takes any bytes, and aborts if it sees a wrong answer. An `Error` is a right one.
#pragma once

#include <map>
#include <string_view>

namespace rxjit::testing {

using FuzzTarget = void (*)(std::string_view input);

/// By name, which is also that of the target's folder in corpus/.
[[nodiscard]] const std::map<std::string_view, FuzzTarget>& fuzz_targets();

}  // namespace rxjit::testing
