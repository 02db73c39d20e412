// Colours, as GREP_COLORS gives them, and the escaping that a terminal needs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rxgrep {

class Style {
 public:
  /// Reads the environment. With no `colors`, they are on at a terminal.
  Style(std::optional<bool> colors, bool is_terminal);

  // The parameters of each part's escape sequence; all are empty with colour off.
  std::string selected_match;
  std::string context_match;
  std::string selected_line;
  std::string context_line;
  std::string name;
  std::string number;
  std::string offset;
  std::string separator;
  /// With -v, the two line colours change places.
  bool reverses = false;

  [[nodiscard]] bool is_terminal() const { return is_terminal_; }

  void begin(std::string& out, const std::string& color) const {
    if (!color.empty()) out.append("\33[").append(color).append(erases_ ? "m\33[K" : "m");
  }
  void end(std::string& out, const std::string& color) const {
    if (!color.empty()) out.append(erases_ ? "\33[m\33[K" : "\33[m");
  }
  /// A name or a key, which must stay on one line.
  void write(std::string& out, std::string_view text) const;
  void paint(std::string& out, const std::string& color, std::string_view text) const;
  /// Text from a file, whose line feeds stay.
  void write_text(std::string& out, std::string_view text) const {
    if (is_terminal_) return write_lines_for_terminal(out, text);
    out += text;
  }
  void paint_text(std::string& out, const std::string& color, std::string_view text) const {
    begin(out, color);
    write_text(out, text);
    end(out, color);
  }

 private:
  static void write_lines_for_terminal(std::string& out, std::string_view text);
  void read_capabilities(std::string_view list);

  bool is_terminal_;
  bool erases_ = true;
};

}  // namespace rxgrep
