// How a line is printed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "output/style.h"
#include "query.h"
#include "settings.h"

namespace rxgrep {

/// An input, as the output shows it.
struct Origin {
  std::string name;
  bool shows_name = false;
  /// For line numbers and offsets that are lined up.
  std::size_t number_width = 0;
};

struct Line {
  const Origin& origin;
  std::uint64_t number = 0;
  std::uint64_t offset = 0;
  std::string_view text;
  bool had_return = false;
  /// Otherwise it is context.
  bool is_selected = true;
};

/// What all of a run's parts read and none changes.
struct Search {
  const Settings& settings;
  const Query& query;
  const Style& style;
};

/// Each thread has its own.
class Format {
 public:
  virtual ~Format() = default;

  virtual void write(const Line& line, std::string& out) = 0;
};

[[nodiscard]] std::unique_ptr<Format> make_grep_format(const Search& search);

/// The name, and `separator` or a NUL after it.
void write_name(const Search& search, std::string_view name, char separator, std::string& out);

}  // namespace rxgrep
