// What the command line asks for, and the commands that answer it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <rxjit/rxjit.h>

namespace workbench {

constexpr int kExitHolds = 0;
constexpr int kExitFails = 1;
constexpr int kExitError = 2;

/// What `--stage` may name beyond the stages of a finite automaton.
enum class GrammarStage : std::uint8_t { Grammar, Reduced, UnitFree, Chomsky, Pushdown };
using AnyStage = std::variant<rxjit::Stage, GrammarStage>;

struct Request {
  /// Returns the exit code, and throws what `main` prints.
  int (*command)(const Request& request) = nullptr;

  std::string operand;
  std::string second_operand;
  std::vector<std::string> files;
  rxjit::Options options;
  rxjit::Conventions conventions;
  /// No operand is taken for a file.
  bool has_only_patterns = false;

  rxjit::Route route = rxjit::Route::Hopcroft;
  std::optional<AnyStage> stage;
  /// Empty for SVG.
  std::optional<rxjit::Notation> notation = rxjit::Notation::Table;
  bool shows_steps = false;
  /// Where the pictures of the steps go.
  std::string picture_folder;

  std::optional<rxjit::RegexMethod> method;
  std::vector<std::string> order;
  rxjit::Linearity linearity = rxjit::Linearity::Right;
  rxjit::SetOperation operation = rxjit::SetOperation::Intersection;
  std::optional<rxjit::ContextFree::Acceptance> acceptance;

  std::size_t count = 10;
  std::optional<std::size_t> length;
  std::optional<std::string> word;

  bool uses_grok = false;
  std::vector<std::string> grok_files;

  bool writes_json = false;
  bool is_raw = false;

  std::optional<std::string> pattern;
  std::string pattern_file;
  std::string lexer_file;
  bool runs_actions = false;
  std::string prefix;
  std::string header_file;
  std::string output;
  std::string name;
  rxjit::Target target;
};

/// With no command if the arguments were wrong, or asked only for help. `exit_code` is then set.
[[nodiscard]] Request parse_command_line(int argc, char** argv, int& exit_code);

int show(const Request& request);
int trace(const Request& request);
int accepts(const Request& request);
int product(const Request& request);
int equiv(const Request& request);
int subset(const Request& request);
int overlap(const Request& request);
int info(const Request& request);
int examples(const Request& request);
int to_regex(const Request& request);
int to_grammar(const Request& request);
int to_pda(const Request& request);
int lint(const Request& request);
int lex(const Request& request);
int compile(const Request& request);

}  // namespace workbench
