// RFC 4180: a row for each line, or with -o for each match.

#include <algorithm>

#include "output/fields.h"
#include "output/format.h"

namespace rxgrep {
namespace {

/// Whether a spreadsheet would run it.
bool is_formula(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(cell[first]) != std::string_view::npos && cell != "-" &&
         !as_number(cell, rxjit::FieldType::Float);
}

class CsvFormat final : public Format {
 public:
  explicit CsvFormat(const Search& search)
      : search_(search), settings_(search.settings.output), fields_(fields_of(search.query)) {
    const FileSettings& files = search.settings.files;
    shows_names_ = settings_.shows_names.value_or(files.operands.size() > 1 ||
                                                  files.directories == Directories::Recurse);
    if (search.settings.query.inverts || search.query.rules() != nullptr) fields_.clear();
  }

  void begin(std::string& out) override {
    write_row("file", "line", "offset", "rules", "text", [](const Field& field) { return field.name; }, out);
  }

  void write(const Line& line, std::string& out) override {
    std::string rules;
    for (const std::size_t rule : line.rules)
      rules.append(rules.empty() ? "" : ",").append(search_.query.rule_names()[rule]);
    for_each_record(search_, line.text, fields_, groups_, [&](const std::optional<rxjit::Match>& match) {
      write_row(
          line.origin.name, std::to_string(line.number),
          std::to_string(line.offset + (match ? match->start() : 0)), rules, match ? match->str() : line.text,
          [&](const Field& field) { return field.value_in(groups_).value_or(""); }, out);
    });
  }

 private:
  void write_row(std::string_view name, std::string_view number, std::string_view offset,
                 std::string_view rules, std::string_view text, const auto& value_of,
                 std::string& out) const {
    const std::size_t start = out.size();
    if (shows_names_) write_cell(name, out);
    if (settings_.shows_numbers) write_cell(number, out);
    if (settings_.shows_offsets) write_cell(offset, out);
    if (search_.query.rules() != nullptr) write_cell(rules, out);
    if (fields_.empty()) write_cell(text, out);
    for (const Field& field : fields_) write_cell(value_of(field), out);
    out.pop_back();
    // Readers skip a blank line, so a row of one empty cell is quoted.
    out += out.size() == start ? "\"\"\r\n" : "\r\n";
  }

  void write_cell(std::string_view cell, std::string& out) const {
    const bool is_quoted = std::ranges::any_of(
        cell, [](char each) { return each == ',' || each == '"' || each == '\r' || each == '\n'; });
    if (is_quoted) out += '"';
    if (settings_.guards_formulas && is_formula(cell)) out += '\'';
    for (std::size_t quote = 0; is_quoted && (quote = cell.find('"')) != std::string_view::npos;
         cell.remove_prefix(quote + 1)) {
      search_.style.write(out, cell.substr(0, quote));
      out += "\"\"";
    }
    search_.style.write(out, cell);
    out += is_quoted ? "\"," : ",";
  }

  const Search& search_;
  const OutputSettings& settings_;
  std::vector<Field> fields_;
  bool shows_names_ = false;
  rxjit::Captures groups_;
};

}  // namespace

std::unique_ptr<Format> make_csv_format(const Search& search) { return std::make_unique<CsvFormat>(search); }

}  // namespace rxgrep
