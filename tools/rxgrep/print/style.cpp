#include "print/style.h"

#include <algorithm>
#include <cstdlib>

#include "common/text.h"

namespace rxgrep {
namespace {

std::string_view environment(const char* name) {
  const char* const value = secure_getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

Style::Style(std::optional<bool> colors, bool is_terminal) : is_terminal_(is_terminal) {
  if (!colors.value_or(is_terminal && environment("NO_COLOR").empty() && environment("TERM") != "dumb"))
    return;
  read_capabilities("mt=01;31:fn=35:ln=32:bn=32:se=36");
  read_capabilities(environment("GREP_COLORS"));
}

void Style::read_capabilities(std::string_view list) {
  while (!list.empty()) {
    const std::string_view item = list.substr(0, list.find(':'));
    list.remove_prefix(std::min(item.size() + 1, list.size()));
    const std::string_view key = item.substr(0, item.find('='));
    const std::string_view value = item.substr(std::min(key.size() + 1, item.size()));
    if (value.find_first_not_of("0123456789;") != std::string_view::npos) return;
    reverses |= key == "rv";
    erases_ &= key != "ne";
    if (key == item) continue;
    if (key == "ms" || key == "mt") selected_match = value;
    if (key == "mc" || key == "mt") context_match = value;
    if (key == "sl") selected_line = value;
    if (key == "cx") context_line = value;
    if (key == "fn") name = value;
    if (key == "ln") number = value;
    if (key == "bn") offset = value;
    if (key == "se") separator = value;
  }
}

void Style::write(std::string& out, std::string_view text) const {
  if (is_terminal_) return tools::append_for_terminal(out, text);
  out += text;
}

void Style::paint(std::string& out, const std::string& color, std::string_view text) const {
  begin(out, color);
  write(out, text);
  end(out, color);
}

void Style::write_lines_for_terminal(std::string& out, std::string_view text) {
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    tools::append_for_terminal(out, text.substr(0, end));
    out += '\n';
  }
  tools::append_for_terminal(out, text);
}

}  // namespace rxgrep
