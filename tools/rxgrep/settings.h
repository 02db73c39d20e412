// What the command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <rxjit/options.h>

#include "time/calendar.h"

namespace rxgrep {

constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

/// A pattern as an argument, or a file of them.
struct PatternSource {
  std::string text;
  bool is_file = false;
};

struct QuerySettings {
  std::vector<PatternSource> patterns;
  std::vector<std::string> rule_files;
  std::vector<std::string> required;
  std::vector<std::string> forbidden;
  std::optional<std::string> record_start;
  rxjit::Options options{.match_invalid_utf8 = true, .allow_backtracking = true};
  bool inverts = false;
  bool keeps_patterns = false;
  bool uses_grok = false;
  std::vector<std::string> grok_files;
  rxjit::Syntax grok_syntax = rxjit::Syntax::Oniguruma;
};

/// What NUL bytes make of a file.
enum class BinaryFiles : std::uint8_t {
  Log,           ///< Text with holes, which are left out.
  Text,          ///< Text, NULs and all.
  Binary,        ///< Searched, but its lines are not printed.
  WithoutMatch,  ///< Not searched.
};

struct ByteRange {
  std::uint64_t start = 0;
  std::uint64_t end = kNoLimit;
};

/// It holds `since`, and not `until`.
struct TimeRange {
  Instant since = kNoTime;
  Instant until = kEndOfTime;

  [[nodiscard]] bool contains(Instant time) const { return since <= time && time < until; }
};

class StampLayout;
class Zone;

struct ZoneChoice {
  /// Of the inputs that it is for. Empty for all.
  std::string glob;
  const Zone* zone = nullptr;
};

/// What the command line says about timestamps.
struct TimeSettings {
  /// If there are none, each input's layout is detected.
  std::vector<std::shared_ptr<const StampLayout>> formats;
  /// The key that lines have their timestamps under.
  std::optional<std::string> field;
  std::string language;
  /// Of an input's first line, if its lines have none.
  std::optional<int> year;
  std::vector<ZoneChoice> zones;
};

struct InputSettings {
  char terminator = '\n';
  /// No guesses about line ends, encodings and colour codes.
  bool is_raw = false;
  std::string encoding;
  BinaryFiles binary_files = BinaryFiles::Log;
  std::optional<ByteRange> byte_range;
  /// It stays in the second-level cache between being read and being searched.
  std::size_t chunk_bytes = 256 << 10;
  std::uint64_t max_line_bytes = std::uint64_t{1} << 30;
  std::uint64_t max_record_bytes = 64 << 20;
  std::uint64_t max_archive_depth = 16;
  std::uint64_t max_archive_bytes = std::uint64_t{8} << 30;
  std::string label = "(standard input)";

  bool unwraps = false;
  bool has_records = false;
  /// Someone is watching, so a last record is searched before it is known to be complete.
  bool is_live = false;
  bool needs_times = false;
  TimeRange time_range;
  TimeSettings time;
  bool bisects = false;
  /// A message must not quote a line, and none is searched before it is complete.
  bool hides_lines = false;
  /// With --follow, how many of the lines that a file already has are searched.
  std::optional<std::uint64_t> tail;
};

struct Glob {
  std::string pattern;
  bool includes = false;
};

enum class Directories : std::uint8_t { Read, Skip, Recurse };

struct FileSettings {
  std::vector<std::string> operands;
  Directories directories = Directories::Read;
  bool follows_links = false;
  bool skips_devices = false;
  std::vector<Glob> file_globs;
  std::vector<Glob> directory_globs;

  [[nodiscard]] bool is_only_standard_input() const {
    return operands.empty() ? directories != Directories::Recurse : operands == std::vector<std::string>{"-"};
  }
};

/// What is reported of each file.
enum class Report : std::uint8_t { Lines, Count, NameIfMatch, NameIfNoMatch, Nothing };

/// How lines, or the rows of a tally, are written.
enum class Layout : std::uint8_t { Grep, Json, Csv };

/// A tally has a row for each key and step, with a count or a summary.
struct TallySettings {
  /// Templates.
  std::optional<std::string> key;
  std::optional<std::string> number;
  /// The keys are the names of rules.
  bool counts_rules = false;
  std::optional<Seconds> step;
  std::uint64_t top = kNoLimit;
  std::uint64_t max_distinct = 10'000'000;

  [[nodiscard]] bool is_on() const { return key || number || counts_rules || step; }
};

struct OutputSettings {
  Report report = Report::Lines;
  Layout layout = Layout::Grep;
  /// A template for each match.
  std::optional<std::string> replacement;
  /// A template for what --redact hides.
  std::optional<std::string> redaction;
  std::optional<std::string> redaction_key_file;
  TallySettings tally;
  bool merges = false;
  /// The inputs are in time order, so that merged lines can be printed as they are read.
  bool merges_sorted = false;
  bool passes_all = false;
  std::uint64_t max_columns = kNoLimit;
  bool guards_formulas = true;

  std::uint64_t max_count = kNoLimit;
  /// By default, where there may be several files.
  std::optional<bool> shows_names;
  bool shows_numbers = false;
  bool shows_offsets = false;
  bool shows_times = false;
  bool only_matching = false;
  bool aligns = false;
  bool ends_names_with_nul = false;
  bool is_line_buffered = false;
  bool hides_file_errors = false;
  /// By default, at a terminal.
  std::optional<bool> colors;

  bool has_context = false;
  std::uint64_t before = 0;
  std::uint64_t after = 0;
  std::optional<std::string> group_separator = "--";
};

enum class Action : std::uint8_t { Search, Follow, Explain, ListGrok, Help, Version };

struct Settings {
  Action action = Action::Search;
  QuerySettings query;
  FileSettings files;
  InputSettings input;
  OutputSettings output;
  /// Zero for one on each processor.
  unsigned threads = 0;
  bool shows_stats = false;
};

}  // namespace rxgrep
