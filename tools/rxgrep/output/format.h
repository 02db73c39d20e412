// How a line is printed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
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
  /// With --rules, those that match.
  std::span<const std::size_t> rules;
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

  /// One of a run's formats writes what comes before all lines, takes in the others, and writes what comes
  /// after.
  virtual void begin(std::string& /*out*/) {}
  virtual void absorb(Format& /*other*/) {}
  virtual void end(std::string& /*out*/) {}
};

/// The one that the settings ask for. Throws if a template is wrong.
[[nodiscard]] std::unique_ptr<Format> make_format(const Search& search);

[[nodiscard]] std::unique_ptr<Format> make_grep_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_json_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_csv_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_tally_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_rule_counts_format(const Search& search);

/// The name, and `separator` or a NUL after it.
void write_name(const Search& search, std::string_view name, char separator, std::string& out);

}  // namespace rxgrep
