#include "command/command_line.h"

#include <getopt.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <deque>
#include <vector>

#include "command/combinations.h"
#include "command/flags.h"
#include "common/text.h"

namespace rxgrep {
namespace {

// getopt_long gives a long flag as this plus its index, and an operand as 1.
constexpr int kFirstLongCode = 256;
constexpr int kOperandCode = 1;

struct GetoptTables {
  // The dash keeps the arguments in their order, and a plus makes all after the first operand operands. The
  // colon keeps getopt from printing.
  std::string letters = secure_getenv("POSIXLY_CORRECT") != nullptr ? "+:0123456789" : "-:0123456789";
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

/// The flag of GNU grep's that `argument` abbreviates, or else nothing. It wins over rxgrep's own flags that
/// start the same way, so `--fix` and `--rec` mean what they do in grep.
std::string unabbreviated(std::string_view argument) {
  constexpr std::string_view kGrepFlags =
      " after-context basic-regexp before-context binary binary-files byte-offset color context count"
      " dereference-recursive devices directories exclude exclude-dir exclude-from extended-regexp file"
      " files-with-matches files-without-match fixed-strings group-separator help ignore-case include"
      " initial-tab invert-match label line-buffered line-number line-regexp max-count no-filename"
      " no-group-separator no-ignore-case no-messages null null-data only-matching perl-regexp quiet"
      " recursive regexp silent text version with-filename word-regexp ";
  const std::size_t equals = std::min(argument.find('='), argument.size());
  const std::string prefix = ' ' + std::string(argument.substr(2, equals - 2));
  const std::size_t first = kGrepFlags.find(prefix);
  if (first == std::string_view::npos || kGrepFlags.rfind(prefix) != first) return {};
  const std::string_view name = kGrepFlags.substr(first + 1, kGrepFlags.find(' ', first + 1) - first - 1);
  return name.size() + 1 == prefix.size() ? ""
                                          : "--" + std::string(name) + std::string(argument.substr(equals));
}

[[noreturn]] void refuse(std::string_view argument, bool lacks_value) {
  const std::string flag = tools::for_terminal(
      argument.starts_with("--") ? argument : std::string{'-', static_cast<char>(optopt)});
  throw UsageError(
      flag +
      (lacks_value
           ? " needs a value"
           : " is not a flag, or is short for several; for a pattern that starts with a dash, use -e"));
}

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

Draft read_flags(std::span<char*> given) {
  std::vector<char*> arguments(given.begin(), given.end());
  std::deque<std::string> whole_flags;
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
      char*& text = arguments[static_cast<std::size_t>(argument)];
      const bool is_long = code == '?' && std::string_view(text).starts_with("--");
      std::string& whole = whole_flags.emplace_back(is_long ? unabbreviated(text) : "");
      if (whole.empty()) refuse(text, code == ':');
      text = whole.data();
      optind = argument;
      continue;
    }
    if (is_digit) {
      draft.context = parse_number(digits += static_cast<char>(code));
    } else if (code == kOperandCode) {
      draft.files.operands.emplace_back(optarg);
    } else {
      apply(code, optarg != nullptr ? optarg : std::string_view(), draft);
    }
    if (!is_digit || optind != argument) digits.clear();
  }
  draft.files.operands.insert(draft.files.operands.end(), arguments.begin() + optind, arguments.end());
  return draft;
}

}  // namespace

Settings parse_command_line(std::span<char*> arguments, bool is_terminal) {
  Draft draft = read_flags(arguments);
  if (draft.action <= Action::Explain) settle(draft, is_terminal);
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
