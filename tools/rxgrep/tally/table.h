// A tally's rows, as text, JSON or CSV.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "print/format.h"
#include "tally/summary.h"

namespace rxgrep {

struct Row {
  Seconds time = 0;
  std::string_view key;
  std::uint64_t count = 0;
  const Summary* summary = nullptr;
};

/// The columns are the count, any figures, and then the time and the key, if the settings have them.
class Table {
 public:
  /// It writes any header. Bars are drawn to the scale of `most`.
  Table(const Search& search, Console& console, std::uint64_t most);

  void write(const Row& row);

 private:
  struct Cell {
    std::string_view name;
    std::string text;
    bool is_number = true;
  };

  [[nodiscard]] std::vector<Cell> cells_of(const Row& row) const;
  void write_cells(const std::vector<Cell>& cells);
  void write_bar(std::uint64_t count);

  const Search& search_;
  const TallySettings& settings_;
  Console& console_;
  std::uint64_t most_;
  std::string line_;
};

}  // namespace rxgrep
