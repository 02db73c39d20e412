// The commands whose operands are languages.

#include <sys/wait.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <stdexcept>

#include "common/text.h"
#include "common/whole_file.h"
#include "output.h"
#include "request.h"

namespace workbench {
namespace {

using rxjit::Automaton;
using rxjit::Description;

/// A file, if there is one and its name or its content says that it is meant. Otherwise a pattern.
Description describe(const std::string& operand, const Request& request) {
  static const rxjit::Regex kFileName(R"(^[\w./-]+\.[a-z]{3,7}$)");
  static const rxjit::Regex kPath(R"([\w]\.\w+$|/)");
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(operand, ignored);
  const bool exists = std::filesystem::exists(status) && !std::filesystem::is_directory(status);
  if (!request.has_only_patterns && !exists && kFileName.is_match(operand))
    warn("there is no file " + operand + ", so that is taken as a pattern");
  if (request.has_only_patterns || !exists) return Description::pattern(operand, request.options);

  const std::string text = tools::read_text_file(operand);
  const bool is_json = rxjit::Regex(R"(\A\s*\{)").is_match(text) || operand.ends_with(".json");
  if (!is_json && !kPath.is_match(operand) && !rxjit::Regex("[-=]>|→|::=").is_match(text)) {
    warn("the file " + tools::for_terminal(operand) +
         " holds no automaton or grammar, so its name is taken as a pattern");
    return Description::pattern(operand, request.options);
  }
  try {
    return is_json ? Description::json(text, request.options) : Description::grammar(text, request.options);
  } catch (const rxjit::Error& error) {
    throw tools::error_in_file(operand, error);
  }
}

Automaton automaton_of(const std::string& operand, const Request& request) {
  return Automaton(describe(operand, request), request.route);
}

void draw_svg(const std::string& dot) {
  constexpr int kNotFound = 127;
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  // NOLINTNEXTLINE(bugprone-command-processor): the command is a constant.
  std::FILE* const graphviz = popen("command -v dot >/dev/null || exit 127; exec dot -Tsvg", "w");
  if (graphviz == nullptr) throw std::runtime_error("cannot start Graphviz");
  static_cast<void>(std::fwrite(dot.data(), 1, dot.size(), graphviz));
  const int status = pclose(graphviz);
  if (status != 0) {
    throw std::runtime_error(WEXITSTATUS(status) == kNotFound
                                 ? "SVG needs Graphviz's dot: install graphviz, or use --format dot"
                                 : "Graphviz failed");
  }
}

int report(bool holds, const std::string& text) {
  print(text + '\n');
  return holds ? kExitHolds : kExitFails;
}

std::string pumping_text(const Automaton& automaton, const std::string& word) {
  if (!automaton.accepts(word)) return in_quotes(word) + " does not match";
  const std::optional<rxjit::Pumping> parts = automaton.pump(word);
  if (!parts) return in_quotes(word) + " is too short to take a loop";
  const auto part = [](const std::string& text) { return text.empty() ? "\"\"" : in_quotes(text); };
  return part(parts->prefix) + ", then " + part(parts->loop) + " any number of times, then " +
         part(parts->suffix);
}

}  // namespace

int show(const Request& request) {
  const Description description = describe(request.operand, request);
  const std::string text =
      rxjit::show(description, request.stage, request.notation.value_or(rxjit::Notation::Dot), request.route);
  if (request.shows_steps) {
    const std::string working = rxjit::show_steps(description, request.stage, request.route);
    if (request.notation != rxjit::Notation::Table) {
      static_cast<void>(std::fputs(working.c_str(), stderr));
    } else if (!working.empty()) {
      print(working + '\n');
    }
  }
  request.notation ? print(text) : draw_svg(text);
  return kExitHolds;
}

int trace(const Request& request) {
  print(
      rxjit::trace(describe(request.operand, request), request.second_operand, request.stage, request.route));
  return kExitHolds;
}

int equiv(const Request& request) {
  const Automaton first = automaton_of(request.operand, request);
  const auto [holds, witness] = first.equals(automaton_of(request.second_operand, request));
  return report(holds, holds ? "equivalent"
                             : "not equivalent: only the " +
                                   std::string(first.accepts(*witness) ? "first" : "second") + " matches " +
                                   in_quotes(*witness));
}

int subset(const Request& request) {
  const Automaton first = automaton_of(request.operand, request);
  const auto [holds, witness] = first.is_subset_of(automaton_of(request.second_operand, request));
  return report(holds, holds ? "subset" : "not a subset: only the first matches " + in_quotes(*witness));
}

int overlap(const Request& request) {
  const Automaton first = automaton_of(request.operand, request);
  const auto [holds, witness] = first.overlaps(automaton_of(request.second_operand, request));
  return report(holds, holds ? "overlap: both match " + in_quotes(*witness) : "no overlap");
}

int info(const Request& request) {
  constexpr std::size_t kLengthsCounted = 6;
  const Automaton automaton = automaton_of(request.operand, request);
  print(std::string("strings of: ") + (automaton.reads_bytes() ? "bytes" : "characters") +
        "\nlive states: " + std::to_string(automaton.state_count()) + '\n');
  const std::optional<std::string> shortest = automaton.is_empty().witness;
  const std::optional<std::string> pumpable = automaton.is_finite().witness;
  print(std::string("language: ") + (pumpable ? "infinite\n" : shortest ? "finite\n" : "empty\n"));
  if (shortest) print("shortest: " + in_quotes(*shortest) + '\n');
  if (request.word || pumpable)
    print("pumping: " + pumping_text(automaton, request.word ? *request.word : *pumpable) + '\n');
  if (request.length)
    return report(true, "strings of length " + std::to_string(*request.length) + ": " +
                            automaton.count(*request.length));
  std::string counts = "strings of length 0 to " + std::to_string(kLengthsCounted) + ':';
  for (std::size_t length = 0; length <= kLengthsCounted; ++length) counts += ' ' + automaton.count(length);
  return report(true, counts);
}

int examples(const Request& request) {
  const Automaton automaton = automaton_of(request.operand, request);
  for (const std::string& member : automaton.examples(request.count)) {
    std::string line;
    append_escaped(line, member);
    print(line + '\n');
  }
  if (automaton.state_count() == 0) warn("no string matches");
  return automaton.state_count() > 0 ? kExitHolds : kExitFails;
}

int to_regex(const Request& request) {
  return report(true, automaton_of(request.operand, request).to_regex());
}

int to_grammar(const Request& request) {
  print(automaton_of(request.operand, request).to_grammar());
  return kExitHolds;
}

}  // namespace workbench
