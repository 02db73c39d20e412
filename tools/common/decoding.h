// Text as people save it, turned into UTF-8 with line feeds.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "common/source.h"

namespace tools {

/// What the start of a text says about it.
struct TextForm {
  /// For iconv. Empty for UTF-8, or for what will be read as that.
  std::string encoding;
  std::size_t mark_size = 0;  ///< Of the byte-order mark.
};

/// A byte-order mark overrides `assumed`. With neither, UTF-16 is known by its zero bytes.
[[nodiscard]] TextForm text_form(std::string_view head, const std::string& assumed);

/// Whether lines end in a CR alone, as on the classic Mac OS.
[[nodiscard]] bool has_bare_returns(std::string_view head);

[[nodiscard]] bool is_known_encoding(const std::string& name);

/// Reads on until the head shows how lines end, or is as long as any guess needs, or `is_enough`.
void peek_at_first_line(PeekableSource& source, char terminator,
                        bool (*is_enough)(std::string_view) = nullptr);

/// `source` as UTF-8 with no byte-order mark, and with LF for a bare CR if that is how its lines end and LF
/// is the `terminator`. What the encoding cannot express becomes U+FFFD. With `may_grow`, an incomplete last
/// character waits. `mark_size` gets the bytes skipped, if offsets otherwise stay as they were.
[[nodiscard]] std::shared_ptr<Source> decoded(std::shared_ptr<PeekableSource> source,
                                              const std::string& assumed, std::size_t& mark_size,
                                              char terminator = '\n', bool may_grow = false);

}  // namespace tools
