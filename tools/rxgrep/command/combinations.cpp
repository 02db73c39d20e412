#include "command/combinations.h"

#include <filesystem>
#include <initializer_list>
#include <string>
#include <vector>

#include "time/zone.h"

namespace rxgrep {
namespace {

struct Given {
  bool is_given;
  const char* name;
};

/// Throws if one of the `first` was given with one of the `second`.
void keep_apart(std::initializer_list<Given> first, std::initializer_list<Given> second, const char* reason) {
  for (const Given& one : first) {
    for (const Given& other : second) {
      if (one.is_given && other.is_given)
        throw UsageError(std::string(one.name) + " cannot go with " + other.name + ": " + reason);
    }
  }
}

void require(bool holds, const char* message) {
  if (!holds) throw UsageError(message);
}

/// As in grep, -c, -l, -L and -q take the place of what only shapes the lines.
void settle_report(Draft& draft) {
  OutputSettings& output = draft.output;
  TallySettings& tally = output.tally;
  require(tally.top == kNoLimit || tally.key, "--top needs --count-by");
  require(!tally.counts_rules || !draft.query.rule_files.empty(), "--count-rules needs --rules");
  keep_apart({{output.replacement.has_value(), "--replace"}},
             {{draft.layout == Layout::Json, "--json"},
              {draft.layout == Layout::Csv, "--csv"},
              {tally.is_on(), "a tally"}},
             "each says what is printed");
  keep_apart({{tally.counts_rules, "--count-rules"}},
             {{tally.key.has_value(), "--count-by"}, {tally.number.has_value(), "--summarize"}},
             "it counts lines by their rules, not matches by their groups");
  keep_apart({{draft.counts, "-c"}, {draft.listing.has_value(), "-l or -L"}},
             {{tally.step.has_value(), "--histogram"},
              {tally.number.has_value(), "--summarize"},
              {tally.key.has_value(), "--count-by"},
              {tally.counts_rules, "--count-rules"},
              {output.shows_times, "--show-time"},
              {output.merges, "--merge"},
              {output.passes_all, "--passthru"}},
             "each says what is printed");
  keep_apart({{output.shows_times, "--show-time"}}, {{tally.is_on(), "a tally"}}, "it prints no lines");
  output.report =
      draft.is_quiet ? Report::Nothing : draft.listing.value_or(draft.counts ? Report::Count : Report::Lines);
  if (output.report != Report::Lines) {
    tally = {};
    output.merges = output.passes_all = false;
    return;
  }
  output.layout = draft.layout.value_or(Layout::Grep);
  output.has_context = draft.before || draft.after || draft.context;
  output.before = draft.before.value_or(draft.context.value_or(0));
  output.after = draft.after.value_or(draft.context.value_or(0));
  output.merges &= !tally.is_on();
}

void check_output(const Draft& draft) {
  const OutputSettings& output = draft.output;
  const TallySettings& tally = output.tally;
  const Given context{output.has_context, "context"};
  const Given passthru{output.passes_all, "--passthru"};
  keep_apart({{output.layout == Layout::Json, "--json"},
              {output.layout == Layout::Csv, "--csv"},
              {tally.is_on(), "a tally"}},
             {context, passthru, {output.max_columns != kNoLimit, "--max-columns"}},
             "it has no place for other lines, or for parts of lines");
  keep_apart({{tally.key.has_value(), "--count-by"},
              {tally.number.has_value(), "--summarize"},
              {tally.counts_rules, "--count-rules"}},
             {{draft.query.inverts, "-v"}}, "there are then no matches to count");
  keep_apart({passthru}, {context, {output.only_matching, "-o"}}, "it prints every line, whole");
  keep_apart({{output.merges, "--merge"}}, {context}, "the lines of other files would come between");
  const bool counts_all = output.report == Report::Count && output.max_count == kNoLimit;
  keep_apart({{draft.action == Action::Follow, "--follow"}},
             {{counts_all, "-c"},
              {output.report == Report::NameIfNoMatch, "-L"},
              {tally.is_on(), "a tally"},
              {output.merges, "--merge"},
              {draft.input.byte_range.has_value(), "--byte-range"}},
             "it never reaches the end of a file");
}

/// Each of these could leave a match in the clear, or print something other than the lines.
void settle_redaction(Draft& draft) {
  OutputSettings& output = draft.output;
  const Given redact{output.redaction.has_value(), "--redact"};
  require(redact.is_given || !output.redaction_key_file, "--redact-key-file needs --redact");
  keep_apart({redact},
             {{draft.query.inverts, "-v"},
              {output.only_matching, "-o"},
              {!draft.query.required.empty(), "--and"},
              {!draft.query.forbidden.empty(), "--not"},
              {output.replacement.has_value(), "--replace"},
              {output.tally.is_on(), "a tally"},
              {output.has_context, "context"},
              {output.report != Report::Lines, "-c, -l, -L or -q"},
              {draft.input.binary_files >= BinaryFiles::Binary, "-I or --binary-files"}},
             "it prints every line, with every match hidden");
  draft.query.keeps_patterns = draft.input.hides_lines = redact.is_given;
  output.passes_all |= redact.is_given;
}

/// Whether the one input is a pipe or a terminal, so that its lines may be slow to come.
bool reads_a_pipe(const FileSettings& files) {
  const bool is_standard_input = files.is_only_standard_input();
  if (!is_standard_input && files.operands.size() != 1) return false;
  std::error_code ignored;
  return std::filesystem::is_other(is_standard_input ? "/dev/stdin" : files.operands.front(), ignored);
}

void settle_input(Draft& draft, bool is_terminal) {
  InputSettings& input = draft.input;
  if (input.terminator == '\0' || (input.is_raw && input.binary_files == BinaryFiles::Log))
    input.binary_files = BinaryFiles::Text;
  keep_apart({{input.is_raw, "-U"}}, {{!input.encoding.empty(), "--encoding"}}, "it turns decoding off");
  input.is_raw |= input.terminator == '\0' && input.encoding.empty();

  const Given records{input.has_records, "--records"};
  const Given record_start{draft.query.record_start.has_value(), "--record-start"};
  keep_apart({records}, {record_start}, "each says where a record starts");
  keep_apart({records, record_start, {input.unwraps, "--unwrap"}}, {{input.terminator == '\0', "-z"}},
             "it works on lines that end with a line feed");
  input.has_records |= record_start.is_given;

  const bool follows = draft.action == Action::Follow;
  require(!input.tail || follows, "--tail needs --follow");
  require(!input.tail || !draft.files.is_only_standard_input(),
          "--tail needs a file, as a pipe has no end to count from");
  const OutputSettings& output = draft.output;
  const bool prints_lines = output.report == Report::Lines && !output.tally.is_on() && !output.merges;
  // What is printed early cannot be taken back. A person may want it even so, but a program must not get a
  // record that its later lines would have left out, or one object in two parts.
  const bool is_watched = is_terminal && output.layout == Layout::Grep;
  const bool stays_selected = input.has_records && !draft.query.inverts && draft.query.forbidden.empty() &&
                              !draft.matches_lines && output.layout == Layout::Grep;
  input.is_live = follows || (prints_lines && (input.has_records || input.unwraps || input.needs_times) &&
                              (is_watched || stays_selected) && reads_a_pipe(draft.files));
}

void settle_time(Draft& draft) {
  InputSettings& input = draft.input;
  OutputSettings& output = draft.output;
  input.time_range = {draft.since.value_or(kNoTime), draft.until.value_or(kEndOfTime)};
  require(input.time_range.since <= input.time_range.until, "--since is later than --until");
  const bool has_range = draft.since || draft.until;
  input.needs_times = has_range || output.merges || output.tally.step || output.shows_times;
  const bool lacks_times = !input.needs_times && !draft.is_quiet;
  const TimeSettings& time = input.time;
  for (const auto& [is_idle, name] : {Given{input.bisects, "--sorted"},
                                      {!time.zones.empty(), "--zone"},
                                      {time.year.has_value(), "--year"},
                                      {!time.language.empty(), "--time-language"},
                                      {!time.formats.empty() && !input.has_records, "--time-format"},
                                      {time.field && !input.has_records, "--time-field"}}) {
    if (is_idle && lacks_times)
      throw UsageError(std::string(name) + " needs --since, --until, --merge, --histogram or --show-time");
  }
  output.merges_sorted = output.merges && input.bisects;
  // Context may lie outside the range.
  input.bisects &= has_range && !output.has_context;
  if (const std::string problem = input.needs_times ? problem_with_local_zone() : ""; !problem.empty())
    throw std::runtime_error(problem);
}

void settle_query(Draft& draft) {
  using namespace rxjit;
  Options& options = draft.query.options;
  options.syntax = draft.syntax.value_or(Syntax::Perl);
  const bool is_posix = options.syntax == Syntax::Extended || options.syntax == Syntax::Basic ||
                        options.syntax == Syntax::Literal;
  options.match_kind = is_posix ? MatchKind::Longest : MatchKind::First;
  require(!draft.query.uses_grok || !is_posix, "--grok needs Perl's syntax");
  if (draft.matches_words) options.boundary = Boundary::Word;
  if (draft.matches_lines) options.boundary = Boundary::Text;
  if (draft.input.is_raw) options.line_end = LineEnd::Lf;
  if (draft.input.terminator == '\0') options.line_end = LineEnd::Nul;
  options.multi_line = draft.input.has_records || draft.query.record_start;

  std::vector<std::string>& operands = draft.files.operands;
  const bool has_rules = !draft.query.rule_files.empty();
  require(!has_rules || draft.query.patterns.empty(),
          "--rules takes the place of -e and -f; to narrow it, use --and");
  if (has_rules || !draft.query.patterns.empty()) return;
  require(!operands.empty(), "no pattern was given");
  draft.query.patterns.push_back({operands.front()});
  operands.erase(operands.begin());
}

}  // namespace

void settle(Draft& draft, bool is_terminal) {
  settle_query(draft);
  settle_report(draft);
  check_output(draft);
  settle_redaction(draft);
  settle_time(draft);
  settle_input(draft, is_terminal);
}

}  // namespace rxgrep
