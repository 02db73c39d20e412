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
      : search_(search), settings_(search.settings.output), style_(search.style) {
    if (settings_.text_template) replacement_.emplace(*settings_.text_template, search.query.regex());
  }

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
    if (has_matches && (!match_color.empty() || replacement_)) {
      for_each_match(line.text, [&](const rxjit::Match& match, std::string_view shown) {
        style_.begin(out, line_color);
        style_.write(out, line.text.substr(done, match.start() - done));
        style_.paint(out, match_color, shown);
        done = match.end();
      });
    }
    if (done < line.text.size()) style_.paint(out, line_color, line.text.substr(done));
    if (line.had_return) out += '\r';
    out += search_.settings.input.terminator;
  }

 private:
  /// Gives each match with what is to stand for it. An empty one counts only if something replaces it.
  void for_each_match(std::string_view text, const auto& visit) {
    if (!replacement_) {
      return search_.query.highlighter().for_each_match(text, [&](const rxjit::Match& match) {
        if (!match.empty()) visit(match, match.str());
      });
    }
    search_.query.regex().for_each_match(text, groups_, [&](const rxjit::Captures& groups) {
      replaced_.clear();
      replacement_->append_to(replaced_, groups);
      if (!groups[0]->empty() || !replaced_.empty()) visit(*groups[0], replaced_);
    });
  }

  void write_matches(const Line& line, const std::string& color, std::string& out) {
    for_each_match(line.text, [&](const rxjit::Match& match, std::string_view shown) {
      write_head(line, line.offset + match.start(), true, out);
      style_.paint(out, color, shown);
      out += search_.settings.input.terminator;
    });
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
    for (const std::size_t rule : line.rules) {
      style_.paint(out, style_.number, search_.query.rule_names()[rule]);
      write_separator(style_, rule == line.rules.back() ? separator : ',', out);
    }
    if (settings_.aligns && has_text && out.size() != start) out += '\t';
  }

  const Search& search_;
  const OutputSettings& settings_;
  const Style& style_;
  std::optional<rxjit::Template> replacement_;
  rxjit::Captures groups_;
  std::string replaced_;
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
