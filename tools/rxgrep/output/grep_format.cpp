// Lines as GNU grep prints them.

#include "common/text.h"
#include "output/format.h"

namespace rxgrep {
namespace {

void write_separator(const Style& style, char separator, std::string& out) {
  style.begin(out, style.separator);
  out += separator;
  style.end(out, style.separator);
}

class GrepFormat final : public Format {
 public:
  explicit GrepFormat(const Search& search)
      : search_(search), settings_(search.settings.output), style_(search.style) {}

  void write(const Line& line, std::string& out) override {
    const bool inverts = search_.settings.query.inverts;
    const bool has_matches = line.is_selected != inverts;
    const std::string& match_color = line.is_selected ? style_.selected_match : style_.context_match;
    if (settings_.only_matching) {
      if (has_matches) write_matches(line, match_color, out);
      return;
    }
    const bool looks_selected = line.is_selected != (inverts && style_.reverses);
    const std::string& line_color = looks_selected ? style_.selected_line : style_.context_line;
    write_head(line, line.offset, !line.text.empty() || line.had_return, out);
    std::size_t done = 0;
    if (has_matches && !match_color.empty()) {
      for (const rxjit::Match match : search_.query.highlighter().find_all(line.text)) {
        if (match.empty()) continue;
        style_.begin(out, line_color);
        style_.write(out, line.text.substr(done, match.start() - done));
        style_.paint(out, match_color, match.str());
        done = match.end();
      }
    }
    if (done < line.text.size()) style_.paint(out, line_color, line.text.substr(done));
    if (line.had_return) out += '\r';
    out += search_.settings.input.terminator;
  }

 private:
  void write_matches(const Line& line, const std::string& color, std::string& out) const {
    for (const rxjit::Match match : search_.query.highlighter().find_all(line.text)) {
      if (match.empty()) continue;
      write_head(line, line.offset + match.start(), true, out);
      style_.paint(out, color, match.str());
      out += search_.settings.input.terminator;
    }
  }

  void write_head(const Line& line, std::uint64_t offset, bool has_text, std::string& out) const {
    const char separator = line.is_selected ? ':' : '-';
    const auto write_number = [&](std::uint64_t number, const std::string& color) {
      style_.begin(out, color);
      tools::append_number(out, number, line.origin.number_width);
      style_.end(out, color);
      write_separator(style_, separator, out);
    };
    const std::size_t start = out.size();
    if (line.origin.shows_name) write_name(search_, line.origin.name, separator, out);
    if (settings_.shows_numbers) write_number(line.number, style_.number);
    if (settings_.shows_offsets) write_number(offset, style_.offset);
    if (settings_.aligns && has_text && out.size() != start) out += '\t';
  }

  const Search& search_;
  const OutputSettings& settings_;
  const Style& style_;
};

}  // namespace

std::unique_ptr<Format> make_grep_format(const Search& search) {
  return std::make_unique<GrepFormat>(search);
}

void write_name(const Search& search, std::string_view name, char separator, std::string& out) {
  search.style.paint(out, search.style.name, name);
  if (search.settings.output.ends_names_with_nul) {
    out += '\0';
  } else if (separator == '\n') {
    out += separator;
  } else {
    write_separator(search.style, separator, out);
  }
}

}  // namespace rxgrep
