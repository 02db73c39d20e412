// Patterns in flex's syntax, which read bytes.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lexer/specification.h"

namespace rxjit::detail {

using FlexDefinitions = std::map<std::string, std::string, std::less<>>;

struct FlexPattern {
  /// How much of the text it took.
  std::size_t size = 0;
  Specification::Patterns patterns;
  std::vector<std::string> warnings;
};

/// The name of a definition or a start condition at the start of `text`, if there is one.
[[nodiscard]] std::string_view leading_flex_name(std::string_view text);

/// Reads the pattern that starts `text`, up to white space. Throws `Error`, with `line_index`.
[[nodiscard]] FlexPattern read_flex_pattern(std::string_view text, std::size_t line_index,
                                            const FlexDefinitions& definitions, const Options& options);

}  // namespace rxjit::detail
