// Patterns whose matches may run over several lines, and so could be missed by a search of single lines.
//
// In `-----BEGIN KEY-----[\s\S]*?-----END KEY-----`, the repetition can read text and line feeds alike. What
// comes before it is the pattern's *opener*. A line that has the opener, and no match, may be the first of a
// match.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "rxjit/export.h"
#include "rxjit/options.h"
#include "rxjit/regex.h"

namespace rxjit {

struct LineCrossings {
  /// In a text with a line feed added, it matches from an opener that is not closed to the end. An opener
  /// counts only if it has enough literal text to be telling.
  std::optional<Regex> unclosed;
  /// The index of the first pattern that matches nothing without a line feed.
  std::optional<std::size_t> needs_line_feed;
};

/// Throws `Error`.
[[nodiscard]] RXJIT_API LineCrossings line_crossings(std::span<const std::string> patterns,
                                                     Options options = {});

}  // namespace rxjit
