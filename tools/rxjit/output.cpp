#include "output.h"

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <system_error>

#include <rxjit/rxjit.h>

#include "common/text.h"

namespace workbench {
namespace {

void check_write(bool has_succeeded) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category(), "write error");
}

/// Each of `special` gets a backslash, and its letter if it has one.
void append_escaping(std::string& out, std::string_view text, std::string_view special) {
  for (std::size_t at = 0; (at = text.find_first_of(special)) != std::string_view::npos;
       text.remove_prefix(at + 1)) {
    tools::append_for_terminal(out, text.substr(0, at));
    const char byte = text[at];
    out += {'\\', byte == '\n' ? 'n' : byte == '\t' ? 't' : byte == '\r' ? 'r' : byte};
  }
  tools::append_for_terminal(out, text);
}

}  // namespace

void print(std::string_view text) {
  check_write(std::fwrite(text.data(), 1, text.size(), stdout) == text.size());
}

void flush() { check_write(std::fflush(stdout) == 0); }

void warn(std::string_view message) {
  static_cast<void>(std::fflush(stdout));
  static_cast<void>(std::fprintf(stderr, "rxjit: %.*s\n", static_cast<int>(message.size()), message.data()));
}

void write_file(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), tools::for_terminal(path.string()));
}

void append_escaped(std::string& out, std::string_view text) { append_escaping(out, text, "\\\n\t\r"); }

std::string in_quotes(std::string_view text) {
  if (text.empty()) return "\"\" (the empty string)";
  std::string out = "\"";
  append_escaping(out, text, "\\\n\t\r\"");
  // A witness is of no use if it cannot be told from another string.
  static const rxjit::Regex kInvisible(R"([\pC\pZ\p{Default_Ignorable_Code_Point}--\x20])");
  return kInvisible.replace_all(out + '"', [](const rxjit::Captures& found) {
    const std::string_view bytes = found[0]->str();
    unsigned code = static_cast<unsigned char>(bytes.front()) & (0x7FU >> bytes.size());
    for (const char byte : bytes.substr(1)) code = (code << 6) | (static_cast<unsigned char>(byte) & 0x3FU);
    std::ostringstream escape;
    escape << "\\x{" << std::hex << std::uppercase << code << '}';
    return escape.str();
  });
}

}  // namespace workbench
