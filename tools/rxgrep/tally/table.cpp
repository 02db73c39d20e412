#include "tally/table.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "common/text.h"
#include "print/csv.h"

namespace rxgrep {
namespace {

/// The fewest digits that read back as `value`, with an exponent only if it is far from 1.
std::string to_decimal(double value) {
  std::array<char, 64> text{};
  const bool is_usual = value == 0 || (std::abs(value) >= 1e-6 && std::abs(value) < 1e21);
  const auto style = is_usual ? std::chars_format::fixed : std::chars_format::scientific;
  return {text.data(), std::to_chars(text.begin(), text.end(), value, style).ptr};
}

/// To ten digits, which is more than anyone reads, and hides that 0.1 is not exact in binary.
double rounded(double mean) {
  std::array<char, 32> text{};
  std::from_chars(text.data(),
                  std::to_chars(text.begin(), text.end(), mean, std::chars_format::general, 10).ptr, mean);
  return mean;
}

}  // namespace

Table::Table(const Search& search, Console& console, std::uint64_t most)
    : search_(search), settings_(search.settings.output.tally), console_(console), most_(most) {
  const Layout layout = search.settings.output.layout;
  if (layout == Layout::Json || (layout == Layout::Grep && !settings_.number)) return;
  std::vector<Cell> header = cells_of({});
  for (Cell& cell : header) cell.text = cell.name;
  write_cells(header);
}

std::vector<Table::Cell> Table::cells_of(const Row& row) const {
  std::vector<Cell> cells{{"count", std::to_string(row.count)}};
  if (settings_.number) {
    const Summary::Figures all = row.summary != nullptr ? row.summary->figures() : Summary::Figures();
    const double mean = std::clamp(rounded(all.mean), all.min, all.max);
    for (const auto& [name, value] : {std::pair("min", all.min),
                                      {"mean", mean},
                                      {"p50", all.p50},
                                      {"p95", all.p95},
                                      {"p99", all.p99},
                                      {"max", all.max}})
      cells.push_back({name, row.summary != nullptr ? to_decimal(value) : ""});
  }
  if (settings_.step) cells.push_back({"time", to_iso(row.time), false});
  if (settings_.key || settings_.counts_rules) cells.push_back({"key", std::string(row.key), false});
  return cells;
}

void Table::write(const Row& row) {
  std::vector<Cell> cells = cells_of(row);
  const bool has_bars =
      search_.style.is_terminal() && search_.settings.output.layout == Layout::Grep && !settings_.number;
  if (has_bars) {
    write_bar(row.count);
    cells.erase(cells.begin());
  }
  write_cells(cells);
}

void Table::write_cells(const std::vector<Cell>& cells) {
  const Layout layout = search_.settings.output.layout;
  for (const Cell& cell : cells) {
    const bool is_first = &cell == cells.data();
    if (layout == Layout::Csv) {
      write_csv_cell(search_, cell.text, line_);
    } else if (layout == Layout::Grep) {
      search_.style.write(line_ += is_first ? "" : "\t", cell.text);
    } else {
      tools::append_json(line_ += is_first ? '{' : ',', cell.name);
      line_ += ':';
      if (cell.is_number) line_ += cell.text.empty() ? "null" : cell.text;
      if (!cell.is_number) tools::append_json(line_, cell.text);
    }
  }
  if (layout == Layout::Csv) end_csv_row(0, line_);
  if (layout == Layout::Json) line_ += "}\n";
  if (layout == Layout::Grep) line_ += settings_.key ? search_.settings.input.terminator : '\n';
  console_.write(line_);
  line_.clear();
}

void Table::write_bar(std::uint64_t count) {
  constexpr std::size_t kBarColumns = 24;
  const std::uint64_t columns = count == 0 ? 0 : ((count * kBarColumns) + most_ - 1) / most_;
  tools::append_number(line_, count, std::to_string(most_).size());
  search_.style.begin(line_ += ' ', search_.style.number);
  for (std::size_t column = 0; column < kBarColumns; ++column) line_ += column < columns ? "█" : " ";
  search_.style.end(line_, search_.style.number);
  line_ += ' ';
}

}  // namespace rxgrep
