// The cells and rows of RFC 4180.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "print/format.h"

namespace rxgrep {

/// With a comma after it.
void write_csv_cell(const Search& search, std::string_view cell, std::string& out);
/// After the last cell of the row that began at `start`.
void end_csv_row(std::size_t start, std::string& out);

}  // namespace rxgrep
