#include "command/combinations.h"

#include <initializer_list>
#include <string>
#include <vector>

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
              {output.merges, "--merge"},
              {output.passes_all, "--passthru"}},
             "each says what is printed");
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
  input.is_live =
      follows || (is_terminal && output.report == Report::Lines && output.layout == Layout::Grep &&
                  draft.files.is_only_standard_input() && !output.tally.is_on() && !output.merges);
}

void settle_time(Draft& draft) {
  InputSettings& input = draft.input;
  const TimeRange& range = input.time_range;
  require(range.since <= range.until, "--since is later than --until");
  const bool has_range = range.since != kNoTime || range.until != kEndOfTime;
  input.needs_times = has_range || draft.output.merges || draft.output.tally.step;
  const bool uses_times = input.needs_times || draft.is_quiet;
  require(!input.bisects || uses_times, "--sorted needs --since, --until, --merge or --histogram");
  require(input.time_format.empty() || uses_times || input.has_records,
          "--time-format needs --since, --until, --merge, --histogram or --records");
  // Context may lie outside the range.
  input.bisects &= has_range && !draft.output.has_context;
  if (const std::optional<std::string> problem = input.needs_times ? problem_with_zone() : std::nullopt)
    throw std::runtime_error(*problem);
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
  settle_time(draft);
  settle_input(draft, is_terminal);
}

}  // namespace rxgrep
