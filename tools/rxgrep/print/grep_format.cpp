// Lines as GNU grep prints them. Each line of a record has its own name and number before it.

#include <algorithm>
#include <vector>

#include "common/text.h"
#include "print/excerpt.h"
#include "print/format.h"
#include "print/redactor.h"
#include "select/forms.h"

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
    if (settings_.replacement) replacement_.emplace(*settings_.replacement, search.query.regex());
    if (search.redaction != nullptr) redactor_.emplace(*search.redaction);
  }

  void write(const Item& item, std::string& out) override {
    const bool inverts = search_.settings.query.inverts;
    const bool is_selected = item.hit.is_selected;
    const bool has_matches = is_selected != inverts;
    const bool looks_selected = is_selected != (inverts && style_.reverses);
    Pen pen{item, LineNumbers(item), is_selected ? style_.selected_match : style_.context_match,
            looks_selected ? style_.selected_line : style_.context_line, out};
    marks_.clear();
    if (settings_.only_matching) {
      if (has_matches) write_matches(pen);
      return;
    }
    const bool is_long = item.text().size() > settings_.max_columns;
    std::string_view text = item.text();
    if (redactor_ || replacement_) {
      // A line that is changed or cut is shown without colour codes.
      const std::string_view changed = redactor_ ? redacted(item) : replaced(item);
      if (!marks_.empty() || is_long) text = changed;
    } else if (has_matches && (is_long || !pen.match_color.empty())) {
      text = marked(item, is_long);
    } else if (is_long) {
      text = forms_.of(item.entries, item.hit).plain;
    }
    if (!marks_.empty() || is_long || item.entries.are_records()) return write_lines(pen, text, 0);
    write_head(pen, 0, !text.empty() || item.hit.had_return());
    if (!text.empty()) style_.paint_text(out, pen.line_color, text);
    if (item.hit.had_return()) out += '\r';
    out += search_.settings.input.terminator;
  }

 private:
  struct Pen {
    const Item& item;
    LineNumbers numbers;
    const std::string& match_color;
    const std::string& line_color;
    std::string& out;
  };

  /// A replacement sees the whole record, even if its first lines have been printed.
  [[nodiscard]] std::string_view subject_of(const Item& item) {
    return replacement_ ? forms_.subject_of(item.entries, item.whole(), search_.query.regex())
                        : forms_.subject_of(item.entries, item.hit, search_.query.highlighter());
  }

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

  /// Each of these three gives the text to show, with its matches in `marks_`.
  std::string_view marked(const Item& item, bool is_long) {
    const std::string_view subject = subject_of(item);
    for_each_match(subject, [&](const rxjit::Match& match, std::string_view) {
      marks_.push_back(is_long ? Span{match.start(), match.end()}
                               : Span{forms_.saved_start(match.start()), forms_.saved_end(match.end())});
    });
    return is_long ? subject : item.text();
  }

  std::string_view replaced(const Item& item) {
    const std::string_view subject = subject_of(item);
    std::size_t done = forms_.position_of(item.shown);
    changed_.clear();
    for_each_match(subject, [&](const rxjit::Match& match, std::string_view shown) {
      if (match.start() < done && match.end() <= done) return;
      changed_ += subject.substr(done, std::max(done, match.start()) - done);
      marks_.push_back({changed_.size(), changed_.size() + shown.size()});
      changed_ += shown;
      done = match.end();
    });
    return changed_ += subject.substr(done);
  }

  std::string_view redacted(const Item& item) {
    const std::string_view text = redactor_->text_of(item);
    marks_ = redactor_->marks();
    // A secret may lie wholly in a code, such as a link.
    if (marks_.empty() && item.hit.is_selected) marks_.emplace_back();
    return text;
  }

  void write_matches(Pen& pen) {
    const bool is_simple = !pen.item.entries.are_records() && settings_.max_columns == kNoLimit;
    for_each_match(subject_of(pen.item), [&](const rxjit::Match& match, std::string_view shown) {
      const std::size_t skipped = replacement_ ? pen.item.shown : 0;
      if (skipped > 0 && forms_.saved_end(match.end()) <= skipped) return;
      const std::size_t position = std::max(forms_.saved_start(match.start()), skipped) - skipped;
      if (!is_simple) {
        marks_.assign(1, {0, shown.size()});
        return write_lines(pen, shown, position);
      }
      write_head(pen, position, true);
      style_.paint_text(pen.out, pen.match_color, shown);
      pen.out += search_.settings.input.terminator;
    });
  }

  /// `text` stands for what the item has from `position` on, line for line.
  void write_lines(Pen& pen, std::string_view text, std::size_t position) {
    const Item& item = pen.item;
    const std::string_view saved = item.text();
    std::span<Span> marks = marks_;
    for (std::size_t start = 0;;) {
      const std::size_t line_feed =
          item.entries.are_records() ? text.find('\n', start) : std::string_view::npos;
      const bool is_last = line_feed == std::string_view::npos;
      const std::size_t saved_feed = is_last ? line_feed : saved.find('\n', position);
      const bool had_return =
          !settings_.only_matching &&
          (saved_feed == std::string_view::npos
               ? item.hit.had_return()
               : item.entries.has_returns() && saved.substr(0, saved_feed).ends_with('\r'));
      const bool shows_return = !is_last && had_return && text.substr(0, line_feed).ends_with('\r');
      const std::size_t end = is_last ? text.size() : line_feed - (shows_return ? 1 : 0);
      write_head(pen, position, end > start || had_return);
      write_line(pen, text.substr(start, end - start), marks_within({start, end}, marks));
      if (had_return) pen.out += '\r';
      pen.out += search_.settings.input.terminator;
      if (is_last) return;
      start = line_feed + 1;
      if (saved_feed != std::string_view::npos) position = saved_feed + 1;
    }
  }

  /// The parts of `marks` that lie in `line`, from its start. Those that end in it are dropped from `marks`.
  std::span<const Span> marks_within(Span line, std::span<Span>& marks) {
    line_marks_.clear();
    for (; !marks.empty() && marks.front().start <= line.end; marks = marks.subspan(1)) {
      const Span mark{std::max(marks.front().start, line.start), std::min(marks.front().end, line.end)};
      if (mark.start <= mark.end) line_marks_.push_back({mark.start - line.start, mark.end - line.start});
      if (marks.front().end > line.end) break;
    }
    return line_marks_;
  }

  void write_line(Pen& pen, std::string_view line, std::span<const Span> marks) const {
    if (line.size() <= settings_.max_columns) return write_part(pen, line, {0, line.size()}, marks);
    constexpr std::string_view kOmission = "…";
    std::size_t done = 0;
    for (const Span& part : excerpts(line, marks, settings_.max_columns)) {
      if (part.start > done) style_.paint(pen.out, style_.separator, kOmission);
      write_part(pen, line, part, marks);
      done = part.end;
    }
    if (done < line.size()) style_.paint(pen.out, style_.separator, kOmission);
  }

  /// Drops the marks that it has passed.
  void write_part(Pen& pen, std::string_view line, Span part, std::span<const Span>& marks) const {
    std::size_t done = part.start;
    for (; !marks.empty() && marks.front().start <= part.end; marks = marks.subspan(1)) {
      const Span mark{std::max(marks.front().start, done), std::min(marks.front().end, part.end)};
      if (mark.start < mark.end) {
        style_.begin(pen.out, pen.line_color);
        style_.write_text(pen.out, line.substr(done, mark.start - done));
        style_.paint_text(pen.out, pen.match_color, line.substr(mark.start, mark.end - mark.start));
        done = mark.end;
      }
      if (marks.front().end > part.end) break;
    }
    if (done < part.end) style_.paint_text(pen.out, pen.line_color, line.substr(done, part.end - done));
  }

  void write_head(Pen& pen, std::size_t position, bool has_text) const {
    const Item& item = pen.item;
    std::string& out = pen.out;
    const char separator = item.hit.is_selected ? ':' : '-';
    const auto write_number = [&](std::uint64_t number, const std::string& color) {
      style_.begin(out, color);
      tools::append_number(out, number, item.origin.number_width);
      style_.end(out, color);
      write_separator(style_, separator, out);
    };
    const std::size_t start = out.size();
    if (item.origin.shows_name) write_name(search_, item.origin.name, separator, out);
    if (settings_.shows_numbers) write_number(pen.numbers.at(position), style_.number);
    if (settings_.shows_offsets) write_number(item.offset_at(position), style_.offset);
    for (const std::size_t rule : item.rules) {
      style_.paint(out, style_.number, search_.query.rule_names()[rule]);
      write_separator(style_, rule == item.rules.back() ? separator : ',', out);
    }
    if (settings_.shows_times) {
      style_.paint(out, style_.number, instant_to_iso(item.hit.time));
      out += ' ';
    }
    if (settings_.aligns && has_text && out.size() != start) out += '\t';
  }

  const Search& search_;
  const OutputSettings& settings_;
  const Style& style_;
  std::optional<rxjit::Template> replacement_;
  std::optional<Redactor> redactor_;
  rxjit::Captures groups_;
  FormMaker forms_;
  std::string replaced_;
  std::string changed_;
  std::vector<Span> marks_;
  std::vector<Span> line_marks_;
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
