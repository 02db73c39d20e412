#include "lexer/flex_file.h"

#include <algorithm>
#include <set>
#include <utility>

#include "automata/nfa.h"
#include "lexer/c_words.h"
#include "lexer/flex_pattern.h"
#include "support/limits.h"
#include "support/text_lines.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

std::vector<std::string_view> words_of(std::string_view text, std::string_view separators = " \t") {
  std::vector<std::string_view> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != kNotFound;
       at += words.back().size())
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
  return words;
}

class FlexReader {
 public:
  FlexReader(std::string_view text, const Options& options)
      : options_{.ignore_case = options.ignore_case, .unicode = false, .limits = options.limits} {
    for_each_line(text, [&](std::string_view line, std::size_t) { file_.text.append(line) += '\n'; });
  }

  FlexFile read() && {
    while (!eat("%%")) {
      if (rest().empty()) fail("the file has no rules", "they come after a line %%");
      read_definition();
    }
    skip_line();
    while (!rest().empty() && !rest().starts_with("%%")) read_rule_line();
    if (!scopes_.empty()) fail("a scope of start conditions is never closed", "close it with }");
    if (is_waiting_) fail("the last rule's action is |, and no rule follows", "give it an action");
    skip_line();
    file_.epilogue = take(rest().size());
    return std::move(file_);
  }

 private:
  using Passage = FlexFile::Passage;

  [[nodiscard]] std::string_view rest() const { return std::string_view(file_.text).substr(at_); }
  [[nodiscard]] std::string_view rest_of_line() const { return rest().substr(0, rest().find('\n')); }

  void advance(std::size_t size) {
    line_ += static_cast<std::size_t>(std::ranges::count(rest().substr(0, size), '\n'));
    at_ += std::min(size, rest().size());
  }
  bool eat(std::string_view text) {
    if (!rest().starts_with(text)) return false;
    advance(text.size());
    return true;
  }
  void skip_blanks() { advance(rest().find_first_not_of(" \t")); }
  void skip_line() { advance(rest_of_line().size() + 1); }
  [[nodiscard]] Passage here() const { return {at_, 0, line_}; }
  Passage take(std::size_t size) {
    const Passage passage{at_, size, line_};
    advance(size);
    return passage;
  }

  [[noreturn]] void fail(std::string message, std::string hint, ErrorCode code = ErrorCode::Syntax) const {
    throw file_.error_at(here(), code, std::move(message), std::move(hint));
  }

  /// What lies between the marks at the start and `close`, which is where `closer` was found.
  Passage take_between(std::size_t open_size, std::size_t close, std::string_view closer) {
    if (close >= rest().size()) fail("this is never closed", "close it with " + std::string(closer));
    advance(open_size);
    const Passage passage = take(close - open_size);
    advance(closer.size());
    return passage;
  }

  /// A `%}` in the middle of a line may be in a string, so one that starts a line comes first.
  Passage take_block() {
    const std::size_t first = rest().find("%}");
    const auto starts_line = [&](std::size_t at) {
      return rest()[rest().find_last_not_of(" \t", at - 1)] == '\n';
    };
    std::size_t close = first;
    while (close != kNotFound && close > rest_of_line().size() && !starts_line(close) &&
           rest().substr(close + 2, 1) != "\n")
      close = rest().find("%}", close + 2);
    return take_between(2, close != kNotFound ? close : first, "%}");
  }

  Passage take_top() {
    const std::size_t open = rest().find('{');
    std::size_t close = open;
    for (int depth = 0; close < rest().size(); ++close) {
      depth += int{rest()[close] == '{'} - int{rest()[close] == '}'};
      if (depth == 0) break;
    }
    return take_between(open + 1, close, "}");
  }

  /// The comment, block of C or line of C that starts here, if one does.
  std::optional<Passage> take_code(bool is_line_of_code) {
    Passage code = here();
    if (rest().starts_with("/*")) {
      code.size = take_between(2, rest().find("*/", 2), "*/").size + 4;
    } else if (rest().starts_with("%{")) {
      code = take_block();
    } else if (is_line_of_code || rest().starts_with('\n')) {
      code = take(line_size(rest()));
    } else {
      return std::nullopt;
    }
    skip_line();
    return code;
  }

  void read_definition() {
    if (const auto code = take_code(rest().find_first_of(" \t#") == 0))
      return file_.declarations.push_back(*code);
    if (rest().starts_with("%top")) {
      file_.top.push_back(take_top());
    } else if (eat("%option")) {
      read_options();
    } else if (rest().starts_with('%')) {
      read_directive(words_of(rest_of_line().substr(0, rest_of_line().find("/*"))));
    } else if (const std::string_view name = leading_flex_name(rest()); !name.empty()) {
      const std::string_view line = rest_of_line();
      const std::size_t start = line.find_first_not_of(" \t", name.size());
      if (start == name.size() || start == kNotFound)
        fail("expected a name, a space and a pattern", "as in: DIGIT [0-9]");
      if (!definitions_.emplace(name, line.substr(start, line.find_last_not_of(" \t") + 1 - start)).second)
        fail(printable(name) + " is defined twice", "remove one");
    } else {
      fail("expected a definition, a directive or %%", "C code goes between %{ and %}");
    }
    skip_line();
  }

  void read_directive(const std::vector<std::string_view>& words) {
    if (words.front() == "%array" || words.front() == "%pointer")
      file_.options["array"] = {words.front() == "%array", "", here()};
    const std::string_view kind = words.front().substr(0, 2);
    const bool is_inclusive = kind == "%s" || kind == "%S";
    if (!is_inclusive && kind != "%x" && kind != "%X") return;
    for (const std::string_view word : std::span(words).subspan(1)) {
      if (modes_.emplace(word).second) file_.specification.modes.emplace_back(word);
      if (is_inclusive) inclusive_modes_.emplace_back(word);
    }
  }

  /// Each is `name`, `noname` or `name="value"`.
  void read_options() {
    for (skip_blanks(); !rest_of_line().empty() && !rest().starts_with("/*"); skip_blanks()) {
      FlexFile::Option option{.place = here()};
      option.is_on = !eat("no");
      std::string name(file_[take(std::max<std::size_t>(rest().find_first_of(" \t\n="), 1))]);
      for (char& letter : name) letter |= letter >= 'A' && letter <= 'Z' ? 0x20 : 0;
      skip_blanks();
      if (eat("=")) {
        skip_blanks();
        option.value = file_[rest().starts_with('"') ? take_between(1, rest_of_line().find('"', 1), "\"")
                                                     : take(rest().find_first_of(" \t\n"))];
      }
      if (name == "case-insensitive" || name == "caseless") options_.ignore_case = option.is_on;
      if (name == "case-sensitive" || name == "caseful") options_.ignore_case = !option.is_on;
      if (option.is_on && (name == "lex-compat" || name == "posix-compat" || name == "posix"))
        throw file_.error_at(option.place, ErrorCode::Unsupported,
                             "the option " + name + " cannot be honoured",
                             "it changes how patterns are read");
      file_.options[name] = std::move(option);
    }
  }

  bool read_code_among_rules() {
    const bool is_indented = rest().find_first_of(" \t") == 0;
    skip_blanks();
    const std::optional<Passage> code = take_code(is_indented && scopes_.empty());
    if (code && file_.clauses.empty()) {
      file_.prologue.push_back(*code);
    } else if (code && !is_waiting_) {
      file_.clauses.push_back({.code = *code});
    }
    return code.has_value();
  }

  void read_rule_line() {
    if (read_code_among_rules()) return;
    if (!scopes_.empty() && eat("}")) return scopes_.pop_back();
    std::vector<std::string> modes = scopes_.empty() ? std::vector<std::string>() : scopes_.back();
    if (!rest().starts_with("<<EOF>>") && eat("<")) {
      read_conditions(modes);
      advance(rest().find_first_not_of(" \t\n"));
      if (rest().empty())
        fail("the file ends after a list of start conditions", "a pattern or a { comes next");
      const std::string_view name = leading_flex_name(rest().substr(1));
      const bool is_reference = !name.empty() && rest().substr(1 + name.size()).starts_with('}');
      if (!is_reference && eat("{")) return scopes_.push_back(std::move(modes));
    }
    if (!is_waiting_) file_.clauses.emplace_back();
    rest().starts_with("<<EOF>>") ? read_end_rule(modes)
                                  : read_rule(modes.empty() ? inclusive_modes_ : modes);
    skip_blanks();
    is_waiting_ = eat("|");
    if (!is_waiting_) read_action();
    skip_line();
  }

  void read_conditions(std::vector<std::string>& modes) {
    const std::size_t close = rest_of_line().find('>');
    if (close == kNotFound)
      fail("this list of start conditions is never closed", R"(to match a < here, write "<")");
    for (const std::string_view name : words_of(rest().substr(0, close), ", \t")) {
      if (std::ranges::count(modes, name) > 0) continue;
      if (modes.emplace_back(name) != kEveryMode && !modes_.contains(name))
        fail("there is no start condition " + printable(name), "declare it with %s or %x");
    }
    advance(close + 1);
  }

  /// With no start conditions, it is for all that have none yet. The first that names one counts.
  void read_end_rule(const std::vector<std::string>& modes) {
    file_.end_rules.push_back(take(std::string_view("<<EOF>>").size()));
    const bool is_everywhere = modes.empty() || std::ranges::count(modes, kEveryMode) > 0;
    for (const std::string& mode : is_everywhere ? file_.specification.modes : modes) {
      if (ended_modes_.insert(mode).second) {
        file_.clauses.back().ends.push_back(mode);
      } else if (!is_everywhere) {
        file_.specification.warnings.push_back(
            {Error::npos, line_ + 1, "an earlier rule <<EOF>> hides this one in " + printable(mode)});
      }
    }
  }

  void read_rule(const std::vector<std::string>& modes) {
    FlexPattern pattern = read_flex_pattern(rest(), line_, definitions_, options_);
    // The limit is on all rules together, as each may name a long definition.
    states_ += count_states(pattern.patterns.head) + count_states(pattern.patterns.tail.value_or(Expr())) +
               modes.size();
    if (states_ > options_.limits.nfa_states)
      fail("the rules need more than the limit of " + std::to_string(options_.limits.nfa_states) +
               " NFA states",
           how_to_raise("nfa_states"), ErrorCode::TooLarge);
    Specification& specification = file_.specification;
    for (std::string& warning : pattern.warnings)
      specification.warnings.push_back({Error::npos, line_ + 1, std::move(warning)});
    file_.clauses.back().rules.push_back(specification.rules.size());
    specification.rules.push_back(
        {.pattern = std::string(rest().substr(0, pattern.size)), .modes = modes, .line = line_ + 1});
    specification.patterns.push_back(std::move(pattern.patterns));
    advance(pattern.size);
  }

  void read_action() {
    const std::optional<std::size_t> size = action_size(rest());
    if (!size) fail("this action's brace is never closed", "close it with }");
    FlexFile::Clause& clause = file_.clauses.back();
    // An action that is all hidden must not be taken for C between the rules.
    if (clause.rules.empty() && clause.ends.empty()) {
      file_.clauses.pop_back();
      return advance(*size);
    }
    clause.code = take(*size);
  }

  Options options_;
  FlexFile file_;
  std::size_t at_ = 0;
  std::size_t line_ = 0;  // The index of that line.

  FlexDefinitions definitions_;
  std::set<std::string, std::less<>> modes_{std::string(kInitialMode)};
  std::set<std::string> ended_modes_;
  std::vector<std::string> inclusive_modes_{std::string(kInitialMode)};
  std::vector<std::vector<std::string>> scopes_;
  bool is_waiting_ = false;  // The last clause has no action yet.
  std::uint64_t states_ = 0;
};

}  // namespace

FlexFile::Passage FlexFile::within(const Passage& passage, std::size_t offset) const {
  const auto lines = static_cast<std::size_t>(std::ranges::count((*this)[passage].substr(0, offset), '\n'));
  return {passage.at + offset, passage.size - offset, passage.line + lines};
}

Error FlexFile::error_at(const Passage& place, ErrorCode code, std::string message, std::string hint) const {
  const std::string_view all = text;
  const std::size_t start = all.substr(0, place.at).rfind('\n') + 1;
  return {code,
          std::move(message),
          std::move(hint),
          all.substr(start, all.find('\n', place.at) - start),
          place.at - start,
          leading_flex_name(all.substr(place.at)).size(),
          place.line};
}

std::string FlexFile::outer_code() const {
  std::string code;
  for (const std::vector<Passage>& passages : {top, declarations, prologue, {epilogue}}) {
    for (const Passage& passage : passages) code.append((*this)[passage]) += '\n';
  }
  return code;
}

FlexFile read_flex_file(std::string_view text, const Options& options) {
  return FlexReader(text, options).read();
}

}  // namespace rxjit::detail
