// The commands that run a lexer, and that compile ahead of time.

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "common/text.h"
#include "common/whole_file.h"
#include "output.h"
#include "request.h"

namespace workbench {
namespace {

constexpr std::size_t kOutputBytes = 64 << 10;

rxjit::Lexer load_lexer(const std::string& path, const rxjit::Options& options) try {
  const rxjit::Lexer lexer = rxjit::Lexer::from_flex(tools::read_text_file(path), options);
  for (const rxjit::LexerWarning& warning : lexer.warnings())
    warn(tools::for_terminal(path) + ':' + std::to_string(warning.line) + ": warning: " + warning.message);
  return lexer;
} catch (const rxjit::Error& error) {
  throw tools::error_in_file(path, error);
}

/// A byte as C writes it, for a rule that returns `yytext[0]`.
std::string name_of_byte(char byte) {
  std::string name = "'";
  append_escaped(name, {&byte, 1});
  return name + '\'';
}

void write_token(const Request& request, std::string_view name, const rxjit::Token& token,
                 rxjit::Locator& locator, std::string& out) {
  if (!request.writes_json) {
    tools::append_for_terminal(out, name);
    append_escaped(out += '\t', token.str());
    out += '\n';
    return;
  }
  const auto [line, column] = locator.at(token.start());
  tools::append_json(out += "{\"name\":", name);
  tools::append_json(out += ",\"text\":", token.str());
  tools::append_number(out += ",\"line\":", line);
  tools::append_number(out += ",\"column\":", column);
  out += "}\n";
}

std::string pattern_of(const Request& request) {
  if (!request.pattern) {
    std::string text = tools::read_text_file(request.pattern_file);
    if (text.ends_with('\n')) text.pop_back();
    return text;
  }
  if (std::error_code ignored;
      request.pattern->ends_with(".l") && std::filesystem::exists(*request.pattern, ignored))
    throw std::runtime_error(
        "that names a file; for a lexer, write --lexer before it, and for a pattern, put it in parentheses");
  return *request.pattern;
}

void write_file(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), tools::for_terminal(path.string()));
}

}  // namespace

int lex(const Request& request) {
  const rxjit::Lexer lexer = load_lexer(request.operand, request.options);
  const std::span<const rxjit::LexerRule> rules = lexer.rules();
  const std::string text = tools::read_whole_file(request.second_operand, !request.is_raw);
  rxjit::Locator locator(text);
  std::string out;
  try {
    for (const rxjit::Token token : lexer.tokens(text)) {
      const std::string& name = rules[token.rule].name;
      write_token(request, name == rxjit::kFirstByteToken ? name_of_byte(token.str().front()) : name, token,
                  locator, out);
      if (out.size() < kOutputBytes) continue;
      print(out);
      out.clear();
    }
  } catch (const rxjit::Error& error) {
    print(out);
    warn(tools::for_terminal(request.second_operand == "-" ? "(standard input)" : request.second_operand) +
         ": " + error.message());
    return kExitFails;
  }
  print(out);
  return kExitHolds;
}

int compile(const Request& request) {
  std::filesystem::path object = request.output;
  if (object.extension() != ".o") object += ".o";
  const std::string name = request.name.empty() ? object.stem().string() : request.name;
  if (int{request.pattern.has_value()} + int{!request.pattern_file.empty()} +
          int{!request.lexer_file.empty()} !=
      1)
    throw std::runtime_error("give one of a pattern, --file and --lexer");
  const rxjit::CompiledFiles files =
      request.lexer_file.empty()
          ? rxjit::compile_ahead(pattern_of(request), name, request.options, request.target)
          : rxjit::compile_ahead(load_lexer(request.lexer_file, request.options), name, request.target);
  write_file(object, files.object);
  write_file(std::filesystem::path(object).replace_extension(".h"), files.header);
  return kExitHolds;
}

}  // namespace workbench
