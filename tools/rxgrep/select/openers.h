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

#include <rxjit/rxjit.h>

namespace rxgrep {

struct Openers {
  /// In a text with a line feed added, it matches from an opener that is not closed to the end.
  std::optional<rxjit::Regex> unclosed;
  /// The first pattern that matches nothing without a line feed.
  std::optional<std::size_t> needs_line_feed;
};

[[nodiscard]] Openers find_openers(std::span<const std::string> patterns, rxjit::Options options);

}  // namespace rxgrep
