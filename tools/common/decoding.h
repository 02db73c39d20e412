// Text as people save it, turned into UTF-8 with line feeds.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "common/source.h"

namespace tools {

/// What the start of a text says about it.
struct TextForm {
  /// Its standard name. Empty for UTF-8, or for what will be read as that.
  std::string encoding;
  std::size_t mark_size = 0;  ///< Of the byte-order mark.
};

/// A byte-order mark overrides `assumed`, which is a standard name or empty. With neither, ICU is asked
/// whether a text with zero bytes is UTF-16 or UTF-32. Throws `InputError`.
[[nodiscard]] TextForm text_form(std::string_view head, const std::string& assumed);

/// Whether lines end in a CR alone, as on the classic Mac OS.
[[nodiscard]] bool has_bare_returns(std::string_view head);

/// Reads on until the head shows how lines end, or is as long as any guess needs, or `is_enough`.
void peek_at_first_line(PeekableSource& source, char terminator,
                        bool (*is_enough)(std::string_view) = nullptr);

struct DecodedText {
  std::shared_ptr<Source> source;
  bool has_mark = false;
  /// Where it starts in the source, unless its bytes are not the source's.
  std::optional<std::size_t> offset;
};

/// `source` as UTF-8 with no byte-order mark, and with LF for a bare CR if that is how its lines end and LF
/// is the `terminator`.
[[nodiscard]] DecodedText decoded(std::shared_ptr<PeekableSource> source, const std::string& assumed,
                                  char terminator = '\n');

}  // namespace tools
