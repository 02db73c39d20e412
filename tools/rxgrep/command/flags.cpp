#include "command/flags.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <initializer_list>
#include <stdexcept>
#include <utility>

#include "common/source.h"
#include "common/transcoding.h"
#include "common/whole_file.h"
#include "time/arguments.h"
#include "time/given_layout.h"
#include "time/words.h"

namespace rxgrep {
namespace {

using rxjit::Limits;
using rxjit::Syntax;
using Value = std::string_view;

template <class T>
T choose(Value value, std::initializer_list<std::pair<std::string_view, T>> choices) {
  std::string names;
  for (const auto& [name, choice] : choices) {
    if (name == value) return choice;
    names.append(names.empty() ? "" : ", ").append(name);
  }
  throw UsageError("the choices are " + names);
}

/// With an optional K, M or G for powers of 1024.
std::uint64_t parse_size(Value text) {
  const std::size_t unit = text.empty() ? Value::npos : Value("KMG").find(text.back());
  if (unit == Value::npos) return parse_number(text);
  const std::size_t shift = 10 * (unit + 1);
  return std::min(parse_number(text.substr(0, text.size() - 1)), kNoLimit >> shift) << shift;
}

template <std::size_t Limits::* kLimit>
void set_limit(Draft& draft, Value value) {
  draft.query.options.limits.*kLimit = parse_size(value);
}

void set_syntax(Draft& draft, Syntax syntax) {
  if (draft.syntax.value_or(syntax) != syntax)
    throw UsageError("give only one of -E, -F, -G, -P and --syntax");
  draft.syntax = syntax;
}

void set_named_syntax(Draft& draft, Value name) {
  const std::optional<Syntax> syntax = rxjit::parse_syntax(name);
  if (!syntax)
    throw UsageError(
        "the choices are perl, pcre, oniguruma, ecmascript, re2, python, extended, basic, literal");
  set_syntax(draft, *syntax);
  if (syntax == Syntax::Perl) draft.query.grok_syntax = Syntax::Perl;
}

void set_layout(Draft& draft, Layout layout) {
  if (draft.layout.value_or(layout) != layout) throw UsageError("give only one of --json and --csv");
  draft.layout = layout;
}

/// For a flag whose second value could only take the place of its first.
template <class T>
void set_once(std::optional<T>& setting, T value) {
  if (setting.value_or(value) != value) throw UsageError("give this flag only once");
  setting = std::move(value);
}

void set_once(std::optional<std::string>& setting, Value value) { set_once(setting, std::string(value)); }

Instant parse_time(Value text) {
  static const Instant kNow = current_instant();
  if (const std::optional<Instant> time = parse_moment(text, kNow)) return *time;
  throw UsageError(
      "write a time as 2024-03-14, '2024-03-14 06:30', 2024-03-14T06:30:00+01:00, 06:30, today, yesterday, "
      "15m or @1710397805");
}

void set_step(Draft& draft, Value text) {
  const Seconds step = parse_duration(text).value_or(0);
  if (step == 0) throw UsageError("write a step as 30s, 5m, 1h or 1d");
  set_once(draft.output.tally.step, step);
}

void add_time_format(Draft& draft, Value format) try {
  draft.input.time.formats.push_back(layout_of_format(format));
} catch (const std::invalid_argument& error) {
  throw UsageError(error.what());
}

void add_zone(Draft& draft, Value text) {
  const std::size_t equals = text.rfind('=');
  const ZoneChoice choice{std::string(text.substr(0, equals == Value::npos ? 0 : equals)),
                          parse_zone(text.substr(equals + 1))};
  if (choice.zone == nullptr) throw UsageError("no such zone; write it as Europe/Paris, UTC or +05:30");
  for (const ZoneChoice& other : draft.input.time.zones) {
    if (other.glob == choice.glob && other.zone != choice.zone)
      throw UsageError("these inputs already have a zone");
  }
  draft.input.time.zones.push_back(choice);
}

void set_year(Draft& draft, Value text) {
  const std::uint64_t year = parse_number(text);
  if (year < 1900 || year > 2200) throw UsageError("write a year as 2024");
  set_once(draft.input.time.year, static_cast<int>(year));
}

void set_language(Draft& draft, Value code) {
  if (!is_known_language(code)) throw UsageError("no such language; write it as cs, hr or pl");
  draft.input.time.language = code;
}

/// A flag with no value has a null one.
void set_redaction(Draft& draft, Value text) {
  set_once(draft.output.redaction, text.data() != nullptr ? text : "[REDACTED]");
}

void set_max_columns(Draft& draft, Value text) {
  draft.output.max_columns = parse_number(text);
  if (draft.output.max_columns == 0) draft.output.max_columns = kNoLimit;  // As in ripgrep.
}

void set_max_count(Draft& draft, Value text) {
  draft.output.max_count = !text.starts_with('-')             ? parse_number(text)
                           : parse_number(text.substr(1)) > 0 ? kNoLimit
                                                              : 0;
}

void set_color(Draft& draft, Value given) {
  std::string when(given);
  for (char& letter : when) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  draft.output.colors = choose<std::optional<bool>>(when.empty() ? "auto" : when, {{"auto", {}},
                                                                                   {"always", true},
                                                                                   {"never", false},
                                                                                   {"tty", {}},
                                                                                   {"if-tty", {}},
                                                                                   {"yes", true},
                                                                                   {"force", true},
                                                                                   {"no", false},
                                                                                   {"none", false}});
}

void set_byte_range(Draft& draft, Value text) {
  const std::size_t colon = text.find(':');
  if (colon == Value::npos) throw UsageError("write START:END, where either may be left out");
  const ByteRange range{colon == 0 ? 0 : parse_size(text.substr(0, colon)),
                        colon + 1 == text.size() ? kNoLimit : parse_size(text.substr(colon + 1))};
  if (range.start > range.end) throw UsageError("the range ends before it starts");
  draft.input.byte_range = range;
}

void set_encoding(Draft& draft, Value name) {
  const std::optional<std::string> known = tools::standard_name_of(std::string(name));
  if (!known) throw UsageError("no such encoding; write it as CP1252, latin1, Shift_JIS or UTF-16LE");
  draft.input.encoding = *known;
}

void set_engine(Draft& draft, Value name) {
  const std::optional<rxjit::Engine> engine = rxjit::parse_engine(name);
  if (!engine) throw UsageError("the choices are auto, jit, table, lazy, nfa");
  draft.query.options.engine = *engine;
}

void set_instruction_set(Draft& draft, Value name) {
  using enum rxjit::InstructionSet;
  draft.query.options.instruction_set = choose<rxjit::InstructionSet>(
      name, {{"best", Best}, {"avx512", Avx512}, {"avx2", Avx2}, {"sse2", Sse2}});
}

void set_binary_files(Draft& draft, Value type) {
  using enum BinaryFiles;
  draft.input.binary_files =
      choose<BinaryFiles>(type, {{"binary", Binary}, {"text", Text}, {"without-match", WithoutMatch}});
}

void set_directories(Draft& draft, Value action) {
  using enum Directories;
  // As in grep, the start of one will do.
  for (const Value whole : {"read", "recurse", "skip"}) {
    if (whole.starts_with(action) && action.size() > (whole == "skip" ? 0 : 2)) action = whole;
  }
  draft.files.directories =
      choose<Directories>(action, {{"read", Read}, {"recurse", Recurse}, {"skip", Skip}});
}

void exclude_from(Draft& draft, Value path) {
  for (const std::string& glob : tools::read_lines(std::string(path)))
    draft.files.file_globs.push_back({glob, false});
}

constexpr Flag heading(const char* text) { return {.help = text}; }

// clang-format off
constexpr auto kFlags = std::to_array<Flag>({
  heading("Common:"),
  {'i', "ignore-case", nullptr, "ignore case", [](Draft& d, Value) { d.query.options.ignore_case = true; }},
  {'v', "invert-match", nullptr, "select the lines that do not match", [](Draft& d, Value) { d.query.inverts = true; }},
  {'w', "word-regexp", nullptr, "match whole words", [](Draft& d, Value) { d.matches_words = true; }},
  {'F', "fixed-strings", nullptr, "patterns are plain strings", [](Draft& d, Value) { set_syntax(d, Syntax::Literal); }},
  {'e', "regexp", "PATTERN", "a pattern; a line may match any",
   [](Draft& d, Value v) { d.query.patterns.push_back({std::string(v)}); }},
  {0, "and", "PATTERN", "a line must match this too", [](Draft& d, Value v) { d.query.required.emplace_back(v); }},
  {0, "not", "PATTERN", "a line must not match this", [](Draft& d, Value v) { d.query.forbidden.emplace_back(v); }},
  {'n', "line-number", nullptr, "print line numbers", [](Draft& d, Value) { d.output.shows_numbers = true; }},
  {'c', "count", nullptr, "print how many lines are selected", [](Draft& d, Value) { d.counts = true; }},
  {'o', "only-matching", nullptr, "print only the matches", [](Draft& d, Value) { d.output.only_matching = true; }},
  {'l', "files-with-matches", nullptr, "print the names of files with a match",
   [](Draft& d, Value) { d.listing = Report::NameIfMatch; }},
  {'C', "context", "NUM", "print NUM lines around each; also -NUM", [](Draft& d, Value v) { d.context = parse_number(v); }},
  {'r', "recursive", nullptr, "search folders", [](Draft& d, Value) { d.files.directories = Directories::Recurse; }},
  {0, "follow", nullptr, "keep reading, through rotation, like tail -F", [](Draft& d, Value) { d.action = Action::Follow; }},

  heading("Patterns:"),
  {'P', "perl-regexp", nullptr, "PCRE2's syntax, as in grep -P", [](Draft& d, Value) { set_syntax(d, Syntax::Pcre); }},
  {'E', "extended-regexp", nullptr, "POSIX extended syntax", [](Draft& d, Value) { set_syntax(d, Syntax::Extended); }},
  {'G', "basic-regexp", nullptr, "POSIX basic syntax", [](Draft& d, Value) { set_syntax(d, Syntax::Basic); }},
  {'f', "file", "FILE", "patterns, one a line", [](Draft& d, Value v) { d.query.patterns.push_back({std::string(v), true}); }},
  {0, "rules", "FILE", "named patterns, as NAME<TAB>PATTERN", [](Draft& d, Value v) { d.query.rule_files.emplace_back(v); }},
  {0, "count-rules", nullptr, "print how many lines each of those matches", [](Draft& d, Value) { d.output.tally.counts_rules = true; }},
  {'x', "line-regexp", nullptr, "match whole lines", [](Draft& d, Value) { d.matches_lines = true; }},
  {'y', nullptr, nullptr, nullptr, [](Draft& d, Value) { d.query.options.ignore_case = true; }},
  {0, "no-ignore-case", nullptr, "undo -i", [](Draft& d, Value) { d.query.options.ignore_case = false; }},
  {0, "syntax", "NAME", "perl (the default), pcre, oniguruma, ecmascript, re2 or python", set_named_syntax},
  {0, "linear", nullptr, "refuse backreferences and recursion", [](Draft& d, Value) { d.query.options.allow_backtracking = false; }},
  {0, "boolean", nullptr, "x&y is intersection, and ~x complement", [](Draft& d, Value) { d.query.options.boolean = true; }},
  {0, "no-unicode", nullptr, "match bytes, with ASCII classes", [](Draft& d, Value) { d.query.options.unicode = false; }},

  heading("Output:"),
  {'L', "files-without-match", nullptr, "print the names of files with no match",
   [](Draft& d, Value) { d.listing = Report::NameIfNoMatch; }},
  {'q', "quiet", nullptr, "print nothing, and stop at the first match", [](Draft& d, Value) { d.is_quiet = true; }},
  {0, "silent", nullptr, nullptr, [](Draft& d, Value) { d.is_quiet = true; }},
  {'s', "no-messages", nullptr, "do not report unreadable files", [](Draft& d, Value) { d.output.hides_file_errors = true; }},
  {'m', "max-count", "NUM", "stop a file after NUM selected lines", set_max_count},
  {'b', "byte-offset", nullptr, "print byte offsets", [](Draft& d, Value) { d.output.shows_offsets = true; }},
  {'H', "with-filename", nullptr, "print file names", [](Draft& d, Value) { d.output.shows_names = true; }},
  {'h', "no-filename", nullptr, "do not print file names", [](Draft& d, Value) { d.output.shows_names = false; }},
  {0, "label", "NAME", "the name of standard input", [](Draft& d, Value v) { d.input.label = v; }},
  {'T', "initial-tab", nullptr, "line up the text with a tab", [](Draft& d, Value) { d.output.aligns = true; }},
  {'Z', "null", nullptr, "end file names with NUL", [](Draft& d, Value) { d.output.ends_names_with_nul = true; }},
  {'A', "after-context", "NUM", "print NUM lines after each", [](Draft& d, Value v) { d.after = parse_number(v); }},
  {'B', "before-context", "NUM", "print NUM lines before each", [](Draft& d, Value v) { d.before = parse_number(v); }},
  {0, "group-separator", "TEXT", "between groups of context, in place of --", [](Draft& d, Value v) { d.output.group_separator = v; }},
  {0, "no-group-separator", nullptr, "nothing between groups", [](Draft& d, Value) { d.output.group_separator.reset(); }},
  {0, "color", "[WHEN]", "auto (the default), always or never", set_color},
  {0, "colour", "[WHEN]", nullptr, set_color},
  {0, "passthru", nullptr, "print every line, with the matches marked", [](Draft& d, Value) { d.output.passes_all = true; }},
  {0, "max-columns", "NUM", "of a long line, print NUM characters at each match", set_max_columns},
  {0, "line-buffered", nullptr, "do not hold output back", [](Draft& d, Value) { d.output.is_line_buffered = true; }},

  heading("Fields:"),
  {0, "json", nullptr, "print an object for each line, with its groups", [](Draft& d, Value) { set_layout(d, Layout::Json); }},
  {0, "csv", nullptr, "print a header, and a row of groups for each line", [](Draft& d, Value) { set_layout(d, Layout::Csv); }},
  {0, "no-formula-guard", nullptr, "in CSV, do not put ' before what looks like a formula",
   [](Draft& d, Value) { d.output.guards_formulas = false; }},
  {0, "replace", "TEMPLATE", "print matches as TEMPLATE, with $1 and ${name}", [](Draft& d, Value v) { set_once(d.output.replacement, v); }},
  {0, "redact", "[TEMPLATE]", "print every line, with all matches hidden; it may have ${rule} and ${hash}", set_redaction},
  {0, "redact-key-file", "FILE", "the key of ${hash}, in place of a random one", [](Draft& d, Value v) { set_once(d.output.redaction_key_file, v); }},
  {0, "grok", nullptr, "expand names such as %{IPV4:client}", [](Draft& d, Value) { d.query.uses_grok = true; }},
  {0, "grok-patterns", "FILE", "the same, with more names from a file or a folder",
   [](Draft& d, Value v) { d.query.uses_grok = true; d.query.grok_files.emplace_back(v); }},
  {0, "list-grok", nullptr, "print the names and their patterns", [](Draft& d, Value) { d.action = Action::ListGrok; }},

  heading("Records and time:"),
  {0, "records", nullptr, "search records, which start at timestamps, in place of lines", [](Draft& d, Value) { d.input.has_records = true; }},
  {0, "record-start", "PATTERN", "the same, where a record starts at a line that matches", [](Draft& d, Value v) { set_once(d.query.record_start, v); }},
  {0, "since", "TIME", "from a time such as 2024-03-14T06:30, yesterday or 15m", [](Draft& d, Value v) { set_once(d.since, parse_time(v)); }},
  {0, "until", "TIME", "up to just before that time", [](Draft& d, Value v) { set_once(d.until, parse_time(v)); }},
  {0, "show-time", nullptr, "print each line's time before it", [](Draft& d, Value) { d.output.shows_times = true; }},
  {0, "zone", "ZONE", "of timestamps that name none; GLOB=ZONE is for some inputs", add_zone},
  {0, "time-format", "FORMAT", "of the timestamps, as for strptime; an input takes the first that fits", add_time_format},
  {0, "time-field", "KEY", "the key of the timestamp, in JSON or key=value", [](Draft& d, Value v) { set_once(d.input.time.field, v); }},
  {0, "time-language", "CODE", "of the names of months, where they are ambiguous", set_language},
  {0, "year", "YEAR", "of an input's first line, where lines have none", set_year},
  {0, "sorted", nullptr, "files are in time order, so bisect them, and merge as they are read", [](Draft& d, Value) { d.input.bisects = true; }},
  {0, "merge", nullptr, "print the lines of all files in time order", [](Draft& d, Value) { d.output.merges = true; }},

  heading("Tallies:"),
  {0, "count-by", "TEMPLATE", "count the matches by TEMPLATE", [](Draft& d, Value v) { set_once(d.output.tally.key, v); }},
  {0, "top", "NUM", "only the NUM most frequent of those", [](Draft& d, Value v) { d.output.tally.top = parse_number(v); }},
  {0, "histogram", "STEP", "count the lines in each 30s, 5m, 1h or 1d", set_step},
  {0, "summarize", "TEMPLATE", "print the mean and percentiles of that number", [](Draft& d, Value v) { set_once(d.output.tally.number, v); }},

  heading("Input:"),
  {0, "unwrap", nullptr, "search the messages in Docker's, CRI's and kubectl's logs", [](Draft& d, Value) { d.input.unwraps = true; }},
  {0, "tail", "NUM", "with --follow, start NUM lines from the end", [](Draft& d, Value v) { d.input.tail = parse_number(v); }},
  {'R', "dereference-recursive", nullptr, "as -r, following symbolic links",
   [](Draft& d, Value) { d.files.directories = Directories::Recurse; d.files.follows_links = true; }},
  {0, "include", "GLOB", "search only such files, and members of archives", [](Draft& d, Value v) { d.files.file_globs.push_back({std::string(v), true}); }},
  {0, "exclude", "GLOB", "skip such files", [](Draft& d, Value v) { d.files.file_globs.push_back({std::string(v)}); }},
  {0, "exclude-from", "FILE", "skip files by the globs in FILE", exclude_from},
  {0, "exclude-dir", "GLOB", "skip such folders",
   [](Draft& d, Value v) { d.files.directory_globs.push_back({std::string(v.substr(0, v.find_last_not_of('/') + 1))}); }},
  {'d', "directories", "ACTION", "read, recurse or skip", set_directories},
  {'D', "devices", "ACTION", "read or skip devices and FIFOs",
   [](Draft& d, Value v) { d.files.skips_devices = choose<bool>(v, {{"read", false}, {"skip", true}}); }},
  {0, "encoding", "NAME", "for files with no byte-order mark, such as CP1252", set_encoding},
  {'U', "binary", nullptr, "take line ends, encodings and colour codes as they are", [](Draft& d, Value) { d.input.is_raw = true; }},
  {'z', "null-data", nullptr, "lines end with NUL", [](Draft& d, Value) { d.input.terminator = '\0'; }},
  {'a', "text", nullptr, "keep NUL bytes in lines", [](Draft& d, Value) { d.input.binary_files = BinaryFiles::Text; }},
  {'I', nullptr, nullptr, "skip files that hold NUL bytes", [](Draft& d, Value) { d.input.binary_files = BinaryFiles::WithoutMatch; }},
  {0, "binary-files", "TYPE", "binary, text (-a) or without-match (-I)", set_binary_files},
  {0, "byte-range", "START:END", "search the lines that start in that range", set_byte_range},

  heading("Limits:"),
  {0, "max-line-bytes", "SIZE", "of a line (1G)", [](Draft& d, Value v) { d.input.max_line_bytes = parse_size(v); }},
  {0, "max-record-bytes", "SIZE", "of a record (64M)", [](Draft& d, Value v) { d.input.max_record_bytes = parse_size(v); }},
  {0, "max-archive-depth", "NUM", "of archives in archives (16)",
   [](Draft& d, Value v) { d.input.max_archive_depth = std::min<std::uint64_t>(parse_number(v), 1000); }},
  {0, "max-archive-bytes", "SIZE", "from an archive that unpacks to over 100 times its size (8G)",
   [](Draft& d, Value v) { d.input.max_archive_bytes = parse_size(v); }},
  {0, "max-distinct", "NUM", "rows of a tally, on each thread (10000000)", [](Draft& d, Value v) { d.output.tally.max_distinct = parse_number(v); }},
  {0, "max-pattern-bytes", "SIZE", "of one pattern (32M)", set_limit<&Limits::pattern_bytes>},
  {0, "max-expansion-bytes", "SIZE", "of its grok names, expanded (1M)", set_limit<&Limits::expansion_bytes>},
  {0, "max-nesting", "NUM", "of its groups and quantifiers (1000)", set_limit<&Limits::nesting>},
  {0, "max-repetition", "NUM", "in one of its counts (1000000)", set_limit<&Limits::repetition>},
  {0, "max-nfa-states", "NUM", "of its NFA (4000000)", set_limit<&Limits::nfa_states>},
  {0, "max-states", "NUM", "of the DFA for an & or a ~ (500000)", set_limit<&Limits::states>},
  {0, "max-backtrack-steps", "NUM", "in a line, with backreferences or recursion (100000000)", set_limit<&Limits::backtrack_steps>},
  {0, "max-automaton-bytes", "SIZE", "cached for each DFA and thread (8M)", set_limit<&Limits::automaton_bytes>},

  heading("Engine:"),
  {'j', "threads", "NUM", "how many threads (one for each processor)",
   [](Draft& d, Value v) { d.threads = static_cast<unsigned>(std::min<std::uint64_t>(parse_number(v), 256)); }},
  {0, "chunk-bytes", "SIZE", "how much a thread takes at a time (256K)",
   [](Draft& d, Value v) { d.input.chunk_bytes = std::clamp<std::size_t>(parse_size(v), tools::Source::kMinRead, 1 << 30); }},
  {0, "engine", "NAME", "auto (the default), jit, table, lazy or nfa", set_engine},
  {0, "instruction-set", "NAME", "use at most avx512, avx2 or sse2", set_instruction_set},
  {0, "explain", nullptr, "print the search plan, and stop", [](Draft& d, Value) { d.action = Action::Explain; }},
  {0, "stats", nullptr, "print the engine and its speed on standard error", [](Draft& d, Value) { d.shows_stats = true; }},
  {'V', "version", nullptr, "print the version", [](Draft& d, Value) { d.action = Action::Version; }},
  {0, "help", nullptr, "print this", [](Draft& d, Value) { d.action = Action::Help; }},
});
// clang-format on

}  // namespace

std::span<const Flag> flags() { return kFlags; }

std::uint64_t parse_number(std::string_view text) {
  // As grep does, by strtoimax.
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  if (text.starts_with('+')) text.remove_prefix(1);
  std::uint64_t number = kNoLimit;
  const char* const end = std::to_address(text.end());
  if (text.empty() || std::from_chars(std::to_address(text.begin()), end, number).ptr != end)
    throw UsageError("a number is needed");
  return number;
}

}  // namespace rxgrep
