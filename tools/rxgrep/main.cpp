// rxgrep: grep for logs. docs/rxgrep.md is the manual.

#include <exception>
#include <filesystem>
#include <new>
#include <optional>

#include "command/command_line.h"
#include "command/flags.h"
#include "common/rule_file.h"
#include "common/text.h"
#include "run/follow.h"
#include "run/scheduler.h"
#include "run/sorted_merge.h"
#include "select/redaction.h"

namespace rxgrep {
namespace {

int print(Console& console, std::string_view text) {
  console.write(text);
  console.close();
  return 0;
}

/// As in `rxgrep --not DEBUG app.log`.
bool lacks_main_pattern(const QuerySettings& query) {
  if (query.patterns.size() != 1 || (query.required.empty() && query.forbidden.empty())) return false;
  const auto& [text, is_file] = query.patterns.front();
  std::error_code ignored;
  return !is_file && std::filesystem::is_regular_file(text, ignored);
}

int run(std::span<char*> arguments, Console& console) {
  const Settings settings = parse_command_line(arguments, console.is_terminal());
  if (settings.action == Action::Help) return print(console, help());
  if (settings.action == Action::Version)
    return print(console, "rxgrep " + std::string(rxjit::version()) + '\n');

  if (settings.action == Action::ListGrok) {
    const rxjit::Grok grok = tools::load_grok(settings.query.grok_files, settings.query.grok_syntax);
    for (const auto& [name, pattern] : grok.definitions())
      console.write(name + '\t' + tools::for_terminal(pattern) + '\n');
    return print(console, "");
  }

  const Query query(settings.query);
  if (settings.action == Action::Explain) return print(console, query.regex().explain());

  const Framing framing{settings.input, query.record_start()};
  const Style style(settings.output.colors, console.is_terminal());
  std::optional<Redaction> redaction;
  if (settings.output.redaction) redaction.emplace(query, settings);
  const Search search{settings, query, framing, style, redaction ? &*redaction : nullptr};
  Reporter reporter(search, console);
  // As in grep, no file is opened if no line can be selected.
  const bool selects_nothing = query.can_select_nothing() && !settings.output.passes_all;
  if ((selects_nothing || settings.output.max_count == 0) && settings.output.report != Report::NameIfNoMatch)
    reporter.finish();
  const bool is_piped = settings.files.is_only_standard_input();
  if (is_piped && lacks_main_pattern(settings.query))
    console.warn(
        "the pattern is the name of a file; --and and --not need a main pattern too, and '' matches every "
        "line");
  // A pipe is followed in any case.
  if (settings.action == Action::Follow && !is_piped) follow_inputs(reporter);
  if (settings.output.merges_sorted) merge_sorted_inputs(reporter);
  search_inputs(reporter);
}

}  // namespace
}  // namespace rxgrep

int main(int argc, char** argv) {
  rxgrep::Console console;
  try {
    return rxgrep::run({argv, static_cast<std::size_t>(argc)}, console);
  } catch (const rxgrep::UsageError& error) {
    console.warn(std::string(error.what()) +
                 "\nUsage: rxgrep [FLAG]... PATTERN [FILE]...\nrxgrep --help lists the flags.");
  } catch (const std::bad_alloc&) {
    console.warn("out of memory");
  } catch (const std::exception& error) {
    console.warn(error.what());
  }
  return rxgrep::kExitError;
}
