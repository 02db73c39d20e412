#include "output.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "common/text.h"

namespace workbench {
namespace {

void check_write(bool has_succeeded) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category(), "write error");
}

void append_escaping(std::string& out, std::string_view text, std::string_view special) {
  for (std::size_t at = 0; (at = text.find_first_of(special)) != std::string_view::npos;
       text.remove_prefix(at + 1)) {
    tools::append_for_terminal(out, text.substr(0, at));
    out += {'\\', std::string_view("\\ntr\"")[special.find(text[at])]};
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

void append_escaped(std::string& out, std::string_view text) { append_escaping(out, text, "\\\n\t\r"); }

std::string in_quotes(std::string_view text) {
  if (text.empty()) return "\"\" (the empty string)";
  std::string out = "\"";
  append_escaping(out, text, "\\\n\t\r\"");
  return out + '"';
}

}  // namespace workbench
