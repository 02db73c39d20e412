#include "print/csv.h"

#include <algorithm>

#include "print/fields.h"

namespace rxgrep {
namespace {

/// Whether a spreadsheet would run it.
bool is_formula(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(cell[first]) != std::string_view::npos && cell != "-" &&
         !as_number(cell, rxjit::FieldType::Float);
}

}  // namespace

void write_csv_cell(const Search& search, std::string_view cell, std::string& out) {
  const bool is_quoted = std::ranges::any_of(
      cell, [](char each) { return each == ',' || each == '"' || each == '\r' || each == '\n'; });
  if (is_quoted) out += '"';
  if (search.settings.output.guards_formulas && is_formula(cell)) out += '\'';
  for (std::size_t quote = 0; is_quoted && (quote = cell.find('"')) != std::string_view::npos;
       cell.remove_prefix(quote + 1)) {
    search.style.write_text(out, cell.substr(0, quote));
    out += "\"\"";
  }
  search.style.write_text(out, cell);
  out += is_quoted ? "\"," : ",";
}

void end_csv_row(std::size_t start, std::string& out) {
  out.pop_back();
  // Readers skip a blank line, so a row of one empty cell is quoted.
  out += out.size() == start ? "\"\"\r\n" : "\r\n";
}

}  // namespace rxgrep
