#include "command_line.h"

#include <getopt.h>

#include <algorithm>
#include <vector>

#include "common/text.h"
#include "flags.h"

namespace rxgrep {
namespace {

// getopt_long gives a long flag as this plus its index, and an operand as 1.
constexpr int kFirstLongCode = 256;
constexpr int kOperandCode = 1;

struct GetoptTables {
  // The dash keeps the arguments in their order, and the colon keeps getopt from printing.
  std::string letters = "-:0123456789";
  std::vector<option> names;

  GetoptTables() {
    int code = kFirstLongCode;
    for (const Flag& flag : flags()) {
      const int takes = flag.value_name == nullptr  ? no_argument
                        : flag.value_name[0] == '[' ? optional_argument
                                                    : required_argument;
      if (flag.letter != 0) letters.append(1, flag.letter).append(takes == no_argument ? "" : ":");
      if (flag.name != nullptr) names.push_back({flag.name, takes, nullptr, code});
      ++code;
    }
    names.push_back({});
  }
};

void apply(int code, std::string_view value, Draft& draft) {
  const bool is_long = code >= kFirstLongCode;
  const Flag& flag = is_long ? flags()[static_cast<std::size_t>(code - kFirstLongCode)]
                             : *std::ranges::find(flags(), code, &Flag::letter);
  try {
    flag.apply(draft, value);
  } catch (const UsageError& error) {
    const std::string name = is_long ? std::string("--") + flag.name : std::string{'-', flag.letter};
    throw UsageError(name + (flag.value_name != nullptr ? " '" + tools::for_terminal(value) + "'" : "") +
                     ": " + error.what());
  }
}

Draft read_flags(std::span<char*> arguments) {
  const GetoptTables tables;
  Draft draft;
  std::string digits;  // Of a -NUM that is being read.
  for (;;) {
    const int argument = optind;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has started.
    const int code = getopt_long(static_cast<int>(arguments.size()), arguments.data(), tables.letters.c_str(),
                                 tables.names.data(), nullptr);
    if (code == -1) break;
    const bool is_digit = code >= '0' && code <= '9';
    if (code == '?' || code == ':') {
      const std::string_view whole = arguments[static_cast<std::size_t>(argument)];
      const std::string flag =
          tools::for_terminal(whole.starts_with("--") ? whole : std::string{'-', static_cast<char>(optopt)});
      throw UsageError(
          code == ':'
              ? flag + " needs a value"
              : flag +
                    " is not a flag, or is short for several; for a pattern that starts with a dash, use -e");
    }
    if (is_digit) {
      draft.context = parse_number(digits += static_cast<char>(code));
    } else if (code == kOperandCode) {
      draft.files.operands.emplace_back(optarg);
    } else {
      apply(code, optarg != nullptr ? optarg : "", draft);
    }
    if (!is_digit || optind != argument) digits.clear();
  }
  draft.files.operands.insert(draft.files.operands.end(), arguments.begin() + optind, arguments.end());
  return draft;
}

void settle_query(Draft& draft) {
  using namespace rxjit;
  Options& options = draft.query.options;
  options.syntax = draft.syntax.value_or(Syntax::Perl);
  const bool is_posix = options.syntax == Syntax::Extended || options.syntax == Syntax::Basic ||
                        options.syntax == Syntax::Literal;
  options.match_kind = is_posix ? MatchKind::Longest : MatchKind::First;
  if (draft.query.uses_grok && is_posix) throw UsageError("--grok needs Perl's syntax");
  if (draft.matches_words) options.boundary = Boundary::Word;
  if (draft.matches_lines) options.boundary = Boundary::Text;
  if (draft.input.is_raw) options.line_end = LineEnd::Lf;
  if (draft.input.terminator == '\0') options.line_end = LineEnd::Nul;

  std::vector<std::string>& operands = draft.files.operands;
  const bool has_rules = !draft.query.rule_files.empty();
  if (has_rules && !draft.query.patterns.empty())
    throw UsageError("--rules takes the place of -e and -f; to narrow it, use --and");
  if (!has_rules && draft.layout == Layout::RuleCounts) throw UsageError("--count-rules needs --rules");
  if (has_rules || !draft.query.patterns.empty()) return;
  if (operands.empty()) throw UsageError("no pattern was given");
  draft.query.patterns.push_back({operands.front()});
  operands.erase(operands.begin());
}

void settle_input(Draft& draft) {
  InputSettings& input = draft.input;
  if (input.terminator == '\0' || (input.is_raw && input.binary_files == BinaryFiles::Log))
    input.binary_files = BinaryFiles::Text;
  if (input.is_raw && !input.encoding.empty())
    throw UsageError("-U turns decoding off, so it cannot go with --encoding");
  input.is_raw |= input.terminator == '\0' && input.encoding.empty();
}

void settle_output(Draft& draft) {
  OutputSettings& output = draft.output;
  output.report =
      draft.is_quiet ? Report::Nothing : draft.listing.value_or(draft.counts ? Report::Count : Report::Lines);
  if (output.report == Report::Lines) {
    output.has_context = draft.before || draft.after || draft.context;
    output.before = draft.before.value_or(draft.context.value_or(0));
    output.after = draft.after.value_or(draft.context.value_or(0));
  }
  output.layout = output.report == Report::Lines ? draft.layout.value_or(Layout::Grep) : Layout::Grep;
  if (output.has_context && output.layout != Layout::Grep)
    throw UsageError("JSON, CSV and counts have no place for context");
  if (output.top != kNoLimit && draft.layout != Layout::Tally) throw UsageError("--top needs --count-by");
  if (output.layout >= Layout::Tally && draft.query.inverts)
    throw UsageError("with -v there are no matches to count");
  const bool needs_end = output.report == Report::NameIfNoMatch || output.layout >= Layout::Tally ||
                         (output.report == Report::Count && output.max_count == kNoLimit);
  if (draft.action == Action::Follow && (needs_end || draft.input.byte_range)) {
    throw UsageError(
        "--follow never reaches the end of a file, so it cannot go with counts, -L or --byte-range");
  }
}

}  // namespace

Settings parse_command_line(std::span<char*> arguments) {
  Draft draft = read_flags(arguments);
  if (draft.action <= Action::Explain) {
    settle_query(draft);
    settle_input(draft);
    settle_output(draft);
  }
  return static_cast<Settings&&>(draft);
}

std::string help() {
  constexpr std::size_t kHelpColumn = 30;
  std::string text =
      "Usage: rxgrep [FLAG]... PATTERN [FILE]...\n"
      "Prints the lines that match, from plain or compressed logs or standard input.\n"
      "Example: rxgrep -n 'Failed password for \\S+' --not 10.0.0. auth.log auth.log.1.gz\n";
  for (const Flag& flag : flags()) {
    if (flag.help == nullptr) continue;
    std::string line = flag.letter != 0 ? std::string("  -") + flag.letter : "    ";
    if (flag.name != nullptr) line.append(flag.letter != 0 ? ", --" : "  --").append(flag.name);
    if (flag.value_name != nullptr)
      line += flag.value_name[0] == '[' ? std::string("[=") + &flag.value_name[1]
                                        : std::string("=") + flag.value_name;
    line.resize(std::max(line.size() + 1, kHelpColumn), ' ');
    text.append(flag.apply == nullptr ? "\n" : line).append(flag.help) += '\n';
  }
  return text + "\nThe exit code is 0 if a line was selected, 1 if none was, and 2 after an error.\n";
}

}  // namespace rxgrep
