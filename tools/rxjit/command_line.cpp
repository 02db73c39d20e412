#include <map>
#include <string>

#include <CLI/CLI.hpp>

#include "common/text.h"
#include "request.h"

namespace workbench {
namespace {

template <class T>
void add_choice(CLI::App& command, const std::string& name, T& value,
                const std::map<std::string, std::type_identity_t<T>>& choices, const std::string& help) {
  const auto choose = [&value, choices](const std::string& choice) { value = choices.at(choice); };
  command.add_option_function<std::string>(name, choose, help)->check(CLI::IsMember(choices));
}

class CommandLine {
 public:
  explicit CommandLine(Request& request) : request_(request) {
    app_.set_version_flag("-V,--version", "rxjit " + std::string(rxjit::version()));
    app_.require_subcommand(1);
    app_.failure_message([](const CLI::App* app, const CLI::Error& error) {
      if (app->get_subcommands().empty())
        return std::string("rxjit: a command must come first; rxjit --help lists them\n");
      return "rxjit: " + tools::for_terminal(error.what()) +
             "\n  --help lists the flags; a pattern that starts with a dash goes after --\n";
    });
    add_drawing_commands();
    add_deciding_commands();
    add_describing_commands();
    add_converting_commands();
    add_lint();
    add_lex();
    add_compile();
  }

  /// Returns the exit code if there is nothing more to do.
  std::optional<int> parse(int argc, char** argv) try {
    app_.parse(argc, argv);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    return app_.exit(error) == 0 ? kExitHolds : kExitError;
  }

 private:
  CLI::App& add_command(const std::string& name, int (*run)(const Request&), const std::string& help) {
    CLI::App& command = *app_.add_subcommand(name, help);
    command.callback([this, run] { request_.command = run; });
    rxjit::Limits& limits = request_.options.limits;
    for (const auto& [flag, limit] : {std::pair("--max-states", &limits.states),
                                      {"--max-nfa-states", &limits.nfa_states},
                                      {"--max-expansion-bytes", &limits.expansion_bytes},
                                      {"--max-nesting", &limits.nesting},
                                      {"--max-repetition", &limits.repetition},
                                      {"--max-pattern-bytes", &limits.pattern_bytes}})
      command.add_option(flag, *limit)
          ->capture_default_str()
          ->check(CLI::NonNegativeNumber.description(""))
          ->group("Limits");
    return command;
  }

  void add_pattern_options(CLI::App& command) {
    using enum rxjit::Syntax;
    rxjit::Options& options = request_.options;
    add_choice(command, "--syntax", options.syntax,
               {{"perl", Perl}, {"extended", Extended}, {"basic", Basic}, {"literal", Literal}},
               "The default is perl");
    command.add_flag("--boolean", options.boolean, "x&y is intersection, and ~x complement");
    command.add_flag("-i,--ignore-case", options.ignore_case, "Ignore case");
    command.add_flag_callback(
        "--no-unicode", [&] { options.unicode = false; }, "Match bytes, with ASCII classes");
  }

  CLI::App& add_language_command(const std::string& name, int (*run)(const Request&),
                                 const std::string& help) {
    using enum rxjit::Route;
    CLI::App& command = add_command(name, run, help);
    command
        .add_option("OPERAND", request_.operand,
                    "A pattern, or a file that holds an automaton, a table or a grammar")
        ->required();
    add_pattern_options(command);
    command
        .add_flag("--textbook", request_.conventions.textbook,
                  "Read and write as books do: + is union, ε the empty string and ∅ the empty language")
        ->excludes("--syntax");
    command.add_option("--alphabet", request_.conventions.alphabet,
                       "Σ, such as 01: for ., complement and the dead state");
    command.add_flag("--patterns", request_.has_only_patterns, "Take no operand for a file");
    add_choice(command, "--route", request_.route,
               {{"hopcroft", Hopcroft},
                {"derivatives", Derivatives},
                {"moore", Moore},
                {"table-filling", TableFilling},
                {"double-reversal", DoubleReversal}},
               "The way to the minimal DFA; the default is hopcroft");
    return command;
  }

  static std::map<std::string, std::optional<AnyStage>> automaton_stages() {
    using enum rxjit::Stage;
    return {{"nfa", Nfa},
            {"thompson", Thompson},
            {"epsilon-free", EpsilonFree},
            {"dfa", Dfa},
            {"min", MinimalDfa}};
  }

  void add_steps(CLI::App& command) {
    command.add_flag("--steps", request_.shows_steps,
                     "Show the working first; on standard error, before JSON or a picture");
    command.add_option("--pictures", request_.picture_folder,
                       "Draw each step into this folder, as SVG, or as DOT with --format dot");
  }

  void add_format(CLI::App& command) {
    using enum rxjit::Notation;
    add_choice(command, "--format", request_.notation,
               {{"table", Table}, {"dot", Dot}, {"json", Json}, {"svg", std::nullopt}},
               "The default is table; svg needs Graphviz");
    add_steps(command);
  }

  void add_drawing_commands() {
    using enum GrammarStage;
    std::map<std::string, std::optional<AnyStage>> stages = automaton_stages();
    stages.insert({{"grammar", Grammar}, {"pda", Pushdown}});
    const auto traced_stages = stages;
    stages.insert({{"ir", rxjit::Stage::Ir},
                   {"asm", rxjit::Stage::Assembly},
                   {"reduced", Reduced},
                   {"unit-free", UnitFree},
                   {"cnf", Chomsky}});
    CLI::App& shows =
        add_language_command("show", show, "Print or draw an automaton, a grammar, a lexer or a parse tree");
    shows.add_option("WORD", request_.word, "Show its parse tree");
    add_choice(shows, "--stage", request_.stage, stages,
               "The default is min, or a context-free operand as it is");
    add_format(shows);

    using enum rxjit::SetOperation;
    CLI::App& products =
        add_language_command("product", product, "Print or draw the DFA whose states are pairs");
    products.add_option("OTHER", request_.second_operand, "The second operand")->required();
    add_choice(products, "--operation", request_.operation,
               {{"intersection", Intersection},
                {"union", Union},
                {"difference", Difference},
                {"xor", SymmetricDifference}},
               "The default is intersection");
    add_format(products);

    CLI::App& traces = add_language_command(
        "trace", trace, "Print the states, the derivation or the configurations for a text");
    traces.add_option("TEXT", request_.second_operand)->required();
    add_choice(traces, "--stage", request_.stage, traced_stages,
               "The default is min for a pattern, and dfa for a finite automaton");
    traces.add_flag_callback(
        "--derivatives", [this] { request_.route = rxjit::Route::Derivatives; },
        "Print derivatives in place of states");
  }

  void add_deciding_commands() {
    add_language_command("accepts", accepts, "Say whether a word is in the language")
        .add_option("WORD", request_.second_operand)
        ->required();
    for (CLI::App* const command :
         {&add_language_command("equiv", equiv, "Say whether two operands match the same strings"),
          &add_language_command("subset", subset, "Say whether the second matches all that the first does"),
          &add_language_command("overlap", overlap, "Say whether some string matches both")}) {
      command->add_option("OTHER", request_.second_operand, "The second operand")->required();
      add_steps(*command);
    }
  }

  void add_describing_commands() {
    CLI::App& informs =
        add_language_command("info", info, "Print what kind of language it is, and how large");
    informs.add_option("--length", request_.length, "Count the strings of this length")
        ->check(CLI::NonNegativeNumber.description(""));
    informs.add_option("--pump", request_.word, "Cut this string as the pumping lemma does");
    add_language_command("examples", examples, "Print the shortest strings that match")
        .add_option("-n,--count", request_.count, "How many")
        ->capture_default_str()
        ->check(CLI::NonNegativeNumber.description(""));
  }

  void add_converting_commands() {
    using enum rxjit::RegexMethod;
    using enum rxjit::ContextFree::Acceptance;
    CLI::App& regexes =
        add_language_command("to-regex", to_regex, "Print a plain pattern for the same strings");
    add_choice(regexes, "--method", request_.method,
               {{"shortest", Shortest}, {"elimination", Elimination}, {"arden", Arden}},
               "The default is shortest, or elimination with --textbook, --stage or --order");
    regexes
        .add_option("--order", request_.order, "The states to remove first, with spaces or commas between")
        ->allow_extra_args(false);
    CLI::App& grammars =
        add_language_command("to-grammar", to_grammar, "Print a grammar for the same strings");
    grammars.add_flag_callback(
        "--left-linear", [this] { request_.linearity = rxjit::Linearity::Left; },
        "In place of a right-linear one");
    for (CLI::App* const command : {&regexes, &grammars}) {
      add_choice(*command, "--stage", request_.stage, automaton_stages(), "The automaton to start from");
      add_steps(*command);
    }
    CLI::App& pushdowns =
        add_language_command("to-pda", to_pda, "Print a pushdown automaton for the same strings, as JSON");
    add_choice(pushdowns, "--accept-by", request_.acceptance,
               {{"empty-stack", EmptyStack}, {"final-state", FinalState}},
               "The default is empty-stack, or an automaton's own");
    add_steps(pushdowns);
  }

  void add_search_options(CLI::App& command) {
    add_pattern_options(command);
    command.add_flag_callback(
        "-w,--word-regexp", [this] { request_.options.boundary = rxjit::Boundary::Word; },
        "Match whole words");
    command.add_flag_callback(
        "-x,--line-regexp", [this] { request_.options.boundary = rxjit::Boundary::Text; },
        "Match whole lines");
  }

  void add_lint() {
    CLI::App& command =
        add_command("lint", lint, "Find the rules of rxgrep --rules that are dead or redundant");
    command.add_option("RULES", request_.files, "Files of NAME<TAB>PATTERN")->required();
    add_search_options(command);
    command.add_flag("--grok", request_.uses_grok, "Expand names such as %{IPV4:client}");
    command
        .add_option("--grok-patterns", request_.grok_files,
                    "The same, with more names from a file or a folder")
        ->allow_extra_args(false);
  }

  void add_lex() {
    CLI::App& command = add_command("lex", lex, "Print the tokens of a file, by the rules of a flex file");
    command.add_option("SPEC", request_.operand, "The flex file")->required();
    command.add_option("FILE", request_.second_operand, "The default is standard input")->default_val("-");
    command.add_flag("--json", request_.writes_json,
                     "Print an object for each token, with its line and column");
    command.add_flag("-i,--ignore-case", request_.options.ignore_case, "Ignore case");
    command.add_flag("-U,--binary", request_.is_raw, "Keep a byte-order mark, and do not decode UTF-16");
    using enum rxjit::Engine;
    add_choice(command, "--engine", request_.options.engine, {{"auto", Auto}, {"jit", Jit}, {"table", Table}},
               "The default is auto");
  }

  void add_compile() {
    CLI::App& command =
        add_command("compile", compile, "Write a search or a lexer as an object file and a C header");
    command.add_option("PATTERN", request_.pattern, "Found anywhere in a text, as by rxgrep");
    command.add_option("-f,--file", request_.pattern_file, "A file that holds the pattern");
    CLI::Option* const lexer =
        command.add_option("--lexer", request_.lexer_file, "A flex file, in place of a pattern");
    CLI::Option* const actions =
        command
            .add_flag("--actions", request_.runs_actions,
                      "Also write a C file that defines yylex() and runs the flex file's actions")
            ->needs(lexer);
    command.add_option("--prefix", request_.prefix, "In place of yy, as with flex -P")->needs(actions);
    command.add_option("--header-file", request_.header_file, "Where flex's declarations go")->needs(actions);
    command.add_option("-o,--output", request_.output, "The object file; the header goes beside it")
        ->required();
    command
        .add_option("--name", request_.name, "What each C name starts with; the default is the file's name")
        ->excludes(actions);
    command.add_option("--cpu", request_.target.cpu, "Such as x86-64-v3 or native; the default runs on any");
    command.add_option("--target", request_.target.triple,
                       "Such as aarch64-linux-gnu; the default is this machine");
    add_search_options(command);
    command.add_flag_callback(
        "--longest", [this] { request_.options.match_kind = rxjit::MatchKind::Longest; },
        "Find the longest match, as POSIX does");
  }

  Request& request_;
  CLI::App app_{"A workbench for patterns, automata and lexers. An operand describes whole strings.",
                "rxjit"};
};

}  // namespace

Request parse_command_line(int argc, char** argv, int& exit_code) {
  Request request;
  if (const std::optional<int> code = CommandLine(request).parse(argc, argv)) {
    exit_code = *code;
    request.command = nullptr;
  }
  return request;
}

}  // namespace workbench
