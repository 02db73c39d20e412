// Users' bytes, made safe for where they are going.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace tools {

/// The size of the valid UTF-8 character that starts `text`, or 0.
[[nodiscard]] std::size_t char_size(std::string_view text);
[[nodiscard]] bool is_utf8(std::string_view text);

void append_number(std::string& out, std::uint64_t number, std::size_t width = 0);

/// With `\xNN` for each byte that could drive a terminal: controls other than the tab, and invalid UTF-8.
void append_for_terminal(std::string& out, std::string_view text);
[[nodiscard]] std::string for_terminal(std::string_view text);

/// As a JSON string, with U+FFFD for each byte of invalid UTF-8.
void append_json(std::string& out, std::string_view text);

}  // namespace tools
