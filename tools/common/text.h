// Users' bytes, made safe for where they are going.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include <rxjit/error.h>

namespace tools {

/// The size of the valid UTF-8 character that starts `text`, or 0.
[[nodiscard]] std::size_t char_size(std::string_view text);
[[nodiscard]] bool is_utf8(std::string_view text);
/// Whether the start of a file is UTF-8 with no controls that text lacks. Zero bytes, and a last character
/// that is cut short, may be there.
[[nodiscard]] bool is_printable(std::string_view head);

void append_number(std::string& out, std::uint64_t number, std::size_t width = 0);

/// With `\xNN` for each byte that could drive a terminal: controls other than the tab, and invalid UTF-8.
void append_for_terminal(std::string& out, std::string_view text);
[[nodiscard]] std::string for_terminal(std::string_view text);

/// After its place, for an error whose `pattern_index` is the index of a line.
[[nodiscard]] inline std::runtime_error error_in_file(std::string_view path, const rxjit::Error& error) {
  const bool has_line = error.offset() != rxjit::Error::npos;
  return std::runtime_error(for_terminal(path) +
                            (has_line ? ':' + std::to_string(error.pattern_index() + 1) : "") + ": " +
                            error.what());
}

/// As a JSON string, with U+FFFD for each byte of invalid UTF-8.
void append_json(std::string& out, std::string_view text);

}  // namespace tools
