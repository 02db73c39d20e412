// rxjit: a workbench for patterns and their automata.

#include <cstdio>
#include <exception>
#include <map>
#include <string>

#include <CLI/CLI.hpp>
#include <rxjit/rxjit.h>

namespace {

constexpr int kExitError = 2;

template <class T>
CLI::Option* add_choice(CLI::App& command, const std::string& name, T& value,
                        const std::map<std::string, T>& choices, const std::string& help) {
  const auto choose = [&value, choices](const std::string& choice) { value = choices.at(choice); };
  return command.add_option_function<std::string>(name, choose, help)->check(CLI::IsMember(choices));
}

void add_pattern_options(CLI::App& command, rxjit::Options& options) {
  using enum rxjit::Syntax;
  add_choice(command, "--syntax", options.syntax,
             {{"perl", Perl}, {"extended", Extended}, {"basic", Basic}, {"literal", Literal}},
             "The default is perl");
  command.add_flag("-i,--ignore-case", options.ignore_case, "Ignore case");
  command.add_flag_callback(
      "--no-unicode", [&] { options.unicode = false; }, "Match bytes, with ASCII classes");
}

int run(int argc, char** argv) {
  CLI::App app("Looks inside patterns. Here a pattern describes whole strings.", "rxjit");
  app.set_version_flag("-V,--version", "rxjit " + std::string(rxjit::version()));
  app.require_subcommand(1);

  using enum rxjit::Stage;
  std::string pattern;
  rxjit::Stage stage = MinimalDfa;
  rxjit::Options options;
  CLI::App& show = *app.add_subcommand("show", "Print one stage of compiling a pattern");
  show.add_option("PATTERN", pattern)->required();
  add_choice(show, "--stage", stage,
             {{"nfa", Nfa}, {"dfa", Dfa}, {"min", MinimalDfa}, {"ir", Ir}, {"asm", Assembly}},
             "The default is min");
  add_pattern_options(show, options);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kExitError;
  }
  if (std::fputs(rxjit::show(pattern, stage, options).c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "write error");
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "rxjit: %s\n", error.what()));
    return kExitError;
  }
}
