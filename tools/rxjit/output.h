// What the commands print.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace workbench {

/// To standard output. Both throw if that fails.
void print(std::string_view text);
void flush();
/// A line on standard error, after the program's name.
void warn(std::string_view message);
/// Throws if that fails.
void write_file(const std::filesystem::path& path, const std::string& bytes);

/// With C's escapes for backslashes, control characters and invalid UTF-8.
void append_escaped(std::string& out, std::string_view text);
/// The same in double quotes. The empty string is also named.
[[nodiscard]] std::string in_quotes(std::string_view text);

}  // namespace workbench
