// The command that runs a lexer.

#include "common/text.h"
#include "common/whole_file.h"
#include "flex_files.h"
#include "output.h"
#include "request.h"

namespace workbench {
namespace {

constexpr std::size_t kOutputBytes = 64 << 10;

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

}  // namespace workbench
