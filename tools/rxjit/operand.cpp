#include "operand.h"

#include <filesystem>
#include <stdexcept>

#include "common/text.h"
#include "common/whole_file.h"
#include "output.h"

namespace workbench {
namespace {

using rxjit::Description;
using rxjit::Regex;

bool names_file(const std::string& argument, const Request& request) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(argument, ignored);
  return !request.has_only_patterns && std::filesystem::exists(status) &&
         !std::filesystem::is_directory(status);
}

}  // namespace

Operand::Operand(const std::string& argument, const Request& request)
    : request_(request), argument_(argument) {
  const std::string shown = tools::for_terminal(argument);
  if (names_file(argument, request)) {
    // A file called - is not standard input either.
    text_ = tools::read_text_file(argument == "-" ? "./-" : argument);
    kind_ = kind_of_file();
    if (is_pattern())
      warn("the file " + shown + " holds no automaton or grammar, so its name is taken as a pattern");
  } else if (!request.has_only_patterns && argument == "-") {
    warn("- is taken as a pattern; to read standard input, write /dev/stdin");
  } else if (!request.has_only_patterns && Regex(R"(^[\w./-]+\.(l|[a-z]{3,7})$)").is_match(argument)) {
    warn("there is no file " + shown + ", so that is taken as a pattern");
  }
  if (is_pattern()) text_ = argument;
  try {
    read();
  } catch (const rxjit::Error& error) {
    if (is_pattern()) throw;
    throw tools::error_in_file(argument, error);
  }
  for (const auto& [line, message] : description_ ? description_->notes() : context_free_->notes())
    warn((is_pattern() ? "" : shown + ':' + std::to_string(line) + ": ") + "note: " + message);
}

/// A file is meant if its name or its content says so.
Operand::Kind Operand::kind_of_file() const {
  const auto has = [&](const char* pattern) {
    return Regex(pattern, {.multi_line = true, .match_invalid_utf8 = true}).is_match(text_);
  };
  if (names_lexer(argument_, request_))
    throw std::runtime_error(tools::for_terminal(argument_) +
                             " is a flex file, which is for show, lex and compile");
  if (has(R"(\A\s*\{)") || argument_.ends_with(".json"))
    return has(R"re("format"\s*:\s*"rxjit-pushdown"|"(pop|push|stack|accept_by)"\s*:)re") ? Kind::Pushdown
                                                                                          : Kind::Json;
  // A grammar's first line has an arrow. A table's has none, and one of its rows starts with one.
  const bool starts_as_grammar = has(R"(\A(\s*(#.*|%bytes.*)?\n)*\s*[^\s#].*([-=]>|[→⟶⇒]|::=))");
  const bool is_named_as_file = Regex(R"([\w]\.\w+$|/)").is_match(argument_);
  if (!starts_as_grammar && has(R"(\A\d+ (live )?states?\b|^[\s|│*,;"]*([-=<]+>|[→⇒⟶➔↔]))"))
    return Kind::Table;
  if (has("[-=]>|[→⟶⇒]|::=")) return Kind::Grammar;
  if (!is_named_as_file && !request_.conventions.textbook) return Kind::Pattern;
  return has(R"(\S.*\n\s*\S)") ? Kind::Table : is_named_as_file ? Kind::Grammar : Kind::Pattern;
}

void Operand::read() {
  using enum Description::Form;
  const rxjit::Options& options = request_.options;
  if (is_pushdown() || is_grammar()) {
    context_free_ = (is_grammar() ? rxjit::ContextFree::grammar : rxjit::ContextFree::pushdown)(
        text_, options, request_.conventions);
    if (is_pushdown() || context_free_->kind() > rxjit::ContextFree::Kind::LeftLinearGrammar) return;
  }
  const Description::Form form = is_pattern()          ? Pattern
                                 : is_grammar()        ? Grammar
                                 : kind_ == Kind::Json ? Json
                                                       : Table;
  description_.emplace(form, text_, options, request_.conventions);
}

bool Operand::make_regular() {
  constexpr std::size_t kMaxWords = 10'000;
  if (is_regular() || context_free_->pump()) return is_regular();
  const std::vector<std::string> words = context_free_->examples(kMaxWords + 1);
  if (words.size() > kMaxWords)
    throw std::runtime_error(tools::for_terminal(argument_) + " is finite, but has more than " +
                             std::to_string(kMaxWords) + " words to list");
  std::string pattern = R"([^\s\S])";
  for (const std::string& word : words) pattern += '|' + rxjit::escape(word);
  const rxjit::Options options{.unicode = request_.options.unicode, .limits = request_.options.limits};
  description_.emplace(Description::Form::Json, rxjit::Automaton(pattern, options).to_json(), options,
                       request_.conventions);
  return true;
}

const Description& Operand::description() {
  if (make_regular()) return *description_;
  throw std::runtime_error(
      tools::for_terminal(argument_) +
      (is_grammar() ? " is neither right-linear nor left-linear" : " is a pushdown automaton") +
      ", and whether a context-free language is regular is undecidable\n"
      "  this needs a pattern, a finite automaton or a regular grammar");
}

rxjit::ContextFree Operand::context_free() const {
  if (context_free_) return *context_free_;
  return rxjit::ContextFree::grammar(
      work_out_grammar(*description_, rxjit::Linearity::Right,
                       is_pattern() ? rxjit::Stage::MinimalDfa : rxjit::Stage::Nfa),
      {.limits = request_.options.limits});
}

bool names_lexer(const std::string& argument, const Request& request) {
  return names_file(argument, request) && Regex(R"(\.(l|ll|lex|flex)$)").is_match(argument) &&
         Regex("(?m-u)^%%").is_match(tools::read_text_file(argument));
}

std::string word_of(std::string argument, const Request& request) {
  static const Regex kNothing(R"(\s|[εϵɛ𝜀λΛ])");
  if (request.conventions.textbook) return kNothing.replace_all(argument, "");
  if (argument == "ε" || argument == "ϵ")
    warn("note: the word is the character " + argument +
         "; for the empty word, write '', or give --textbook");
  return argument;
}

std::string word_text(const std::string& word, const Request& request) {
  return word.empty() && request.conventions.textbook ? "ε" : in_quotes(word);
}

}  // namespace workbench
