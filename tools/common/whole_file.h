// Files that are read whole, such as those of patterns and rules.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tools {

/// Throws `InputError`, naming the file.
[[nodiscard]] std::string read_whole_file(const std::string& path, bool decodes);
/// The same for a pattern file or the like: decoded, and with LF line ends.
[[nodiscard]] std::string read_text_file(const std::string& path);
[[nodiscard]] std::vector<std::string> read_lines(const std::string& path);

/// Without their line feeds. The last need not have one.
[[nodiscard]] std::vector<std::string> split_lines(std::string_view text);

}  // namespace tools
