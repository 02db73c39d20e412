// Automata as JSON. docs/languages.md has the format, which later versions must go on reading.
#pragma once

#include <string>
#include <string_view>

#include "language/source.h"

namespace rxjit::detail {

/// Throws `Error`.
[[nodiscard]] Source read_json(std::string_view text, const Options& options);
[[nodiscard]] std::string json_of(const Graph& graph, Encoding encoding);

}  // namespace rxjit::detail
