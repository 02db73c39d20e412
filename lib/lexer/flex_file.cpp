// The sections of a flex file: definitions, `%%`, rules, and after another `%%` C that is not read.

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "automata/nfa.h"
#include "lexer/flex_action.h"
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
    for_each_line(text, [&](std::string_view line, std::size_t) { text_.append(line) += '\n'; });
  }

  Specification read() && {
    while (!eat("%%")) {
      if (rest().empty()) fail("the file has no rules", "they come after a line %%");
      read_definition();
    }
    skip_line();
    code_ += rest().substr(std::min(rest().find("\n%%"), rest().size()));
    hidden_ = find_hidden_effects(code_);
    for (const std::string_view hook : {"YY_USER_INIT", "YY_USER_ACTION"}) {
      if (hidden_.contains(hook)) refuse(read_flex_action(hook, hidden_).problem);
    }
    while (!rest().empty() && !rest().starts_with("%%")) read_rule_line();
    if (!scopes_.empty()) fail("a scope of start conditions is never closed", "close it with }");
    if (waiting_ > 0) fail("the last rule's action is |, and no rule follows", "give it an action");
    if (refusal_)
      throw Error(refusal_->code(), refusal_->message(),
                  other_refusals_ + "rxjit runs no C: an action may only return a name and change the mode",
                  refused_line_, refusal_->offset(), refusal_->length(), refusal_->pattern_index());
    return std::move(specification_);
  }

 private:
  [[nodiscard]] std::string_view rest() const { return std::string_view(text_).substr(at_); }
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
  void skip_past(std::string_view end) {
    const std::size_t size = rest().find(end);
    if (size == kNotFound) fail("this is never closed", "close it with " + std::string(end));
    advance(size + end.size());
  }

  [[nodiscard]] std::string_view whole_line() const {
    const std::size_t start = std::string_view(text_).substr(0, at_).rfind('\n') + 1;
    return std::string_view(text_).substr(start, at_ - start + rest_of_line().size());
  }
  [[nodiscard]] Error error(std::string message, std::string hint, ErrorCode code = ErrorCode::Syntax) const {
    const std::string_view line = whole_line();
    return {code,
            std::move(message),
            std::move(hint),
            line,
            line.size() - rest_of_line().size(),
            leading_flex_name(rest()).size(),
            line_};
  }
  [[noreturn]] void fail(std::string message, std::string hint) const {
    throw error(std::move(message), std::move(hint));
  }

  void skip_braces() {
    std::size_t size = rest().find('{');
    for (int depth = 0; size < rest().size() && (depth += rest()[size] == '{'   ? 1
                                                          : rest()[size] == '}' ? -1
                                                                                : 0) > 0;)
      ++size;
    if (size >= rest().size()) fail("this is never closed", "close it with }");
    advance(size + 1);
  }

  /// The comment, block of C or line of C that starts here, if one does.
  std::optional<std::string_view> take_code(bool is_line_of_code) {
    const std::string_view before = rest();
    if (rest().starts_with("/*") || rest().starts_with("%{")) {
      skip_past(rest().starts_with("/*") ? "*/" : "%}");
    } else if (rest().starts_with("%top")) {
      skip_braces();
    } else if (!is_line_of_code && !rest().starts_with('\n')) {
      return std::nullopt;
    }
    skip_line();
    const std::string_view code = before.substr(0, before.size() - rest().size());
    return code.starts_with("%top") ? code.substr(code.find('{') + 1, code.rfind('}') - code.find('{') - 1)
                                    : code;
  }

  void read_definition() {
    if (const auto code = take_code(rest().find_first_of(" \t#") == 0))
      return static_cast<void>(code_ += *code);
    if (rest().starts_with('%')) {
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
    const std::string_view kind = words.front().substr(0, 2);
    const bool is_inclusive = kind == "%s" || kind == "%S";
    for (const std::string_view word : std::span(words).subspan(1)) {
      if (words.front() == "%option") read_option(word);
      if (!is_inclusive && kind != "%x" && kind != "%X") continue;
      if (modes_.emplace(word).second) specification_.modes.emplace_back(word);
      if (is_inclusive) inclusive_modes_.emplace_back(word);
    }
  }

  void read_option(std::string_view word) {
    const bool is_on = !word.starts_with("no");
    const std::string_view name = word.substr(is_on ? 0 : 2);
    if (name == "case-insensitive" || name == "caseless") options_.ignore_case = is_on;
    if (name == "case-sensitive" || name == "caseful") options_.ignore_case = !is_on;
    if (is_on && (name == "lex-compat" || name == "posix-compat" || name == "posix"))
      throw error("the option " + std::string(word) + " cannot be honoured",
                  "it changes how patterns are read", ErrorCode::Unsupported);
  }

  /// flex runs the C before the first rule at each call, so that must have no effect on the tokens.
  bool skip_code_among_rules() {
    const bool is_indented = rest().find_first_of(" \t") == 0;
    skip_blanks();
    const auto [start, line] = std::pair(at_, line_);
    const std::optional<std::string_view> code = take_code(is_indented && scopes_.empty());
    if (!code || !specification_.rules.empty()) return code.has_value();
    const FlexAction action = read_flex_action(*code, hidden_);
    if (!action.token.empty() || action.change != ModeChange::None ||
        action.problem.find("honoured") != kNotFound) {
      const auto resume = std::pair(std::exchange(at_, start), std::exchange(line_, line));
      refuse("C before the first rule that returns, or changes the mode, cannot be honoured");
      std::tie(at_, line_) = resume;
    }
    return true;
  }

  void read_rule_line() {
    if (skip_code_among_rules()) return;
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
    read_rule(modes.empty() ? inclusive_modes_ : modes);
  }

  void check_mode(const std::string& name) const {
    if (!modes_.contains(name))
      fail("there is no start condition " + printable(name),
           "declare it with %s or %x; one that is kept in a variable cannot be honoured");
  }

  void read_conditions(std::vector<std::string>& modes) {
    const std::size_t close = rest_of_line().find('>');
    if (close == kNotFound)
      fail("this list of start conditions is never closed", R"(to match a < here, write "<")");
    for (const std::string_view name : words_of(rest().substr(0, close), ", \t")) {
      if (std::ranges::count(modes, name) > 0) continue;
      if (modes.emplace_back(name) != kEveryMode) check_mode(modes.back());
    }
    advance(close + 1);
  }

  void read_rule(const std::vector<std::string>& modes) {
    if (eat("<<EOF>>")) {
      specification_.warnings.push_back(
          {Error::npos, line_ + 1, "the rule <<EOF>> is ignored: the tokens just end"});
    } else {
      FlexPattern pattern = read_flex_pattern(rest(), line_, definitions_, options_);
      // The limit is on all rules together, as each may name a long definition.
      states_ += count_states(pattern.patterns.head) + count_states(pattern.patterns.tail.value_or(Expr())) +
                 modes.size();
      if (states_ > options_.limits.nfa_states)
        throw error("the rules need more than the limit of " + std::to_string(options_.limits.nfa_states) +
                        " NFA states",
                    how_to_raise("nfa_states"), ErrorCode::TooLarge);
      specification_.rules.push_back(
          {.pattern = std::string(rest().substr(0, pattern.size)), .modes = modes, .line = line_ + 1});
      specification_.patterns.push_back(std::move(pattern.patterns));
      advance(pattern.size);
      ++waiting_;
    }
    skip_blanks();
    if (!eat("|")) read_action();
    skip_line();
  }

  /// It also belongs to the rules before, whose action was `|`.
  void read_action() {
    const FlexAction action = read_flex_action(rest(), hidden_);
    const std::span rules = std::span(specification_.rules).last(std::exchange(waiting_, 0));
    for (LexerRule& rule : rules) {
      rule.name = action.token;
      rule.skips = action.token.empty();
      rule.change = action.change;
      rule.target = action.target;
    }
    advance(action.problem_offset);
    if (!action.problem.empty() && !rules.empty()) {
      refuse(action.problem);
    } else if (!action.target.empty() && !rules.empty()) {
      check_mode(action.target);
    }
    advance(action.size - action.problem_offset);
  }

  /// All are reported together, as it takes them all to say whether a file can be used.
  void refuse(const std::string& problem) {
    if (refusal_) {
      other_refusals_ += "line " + std::to_string(line_ + 1) + ": " + problem + "\n  ";
    } else {
      refusal_ = error(problem, {}, ErrorCode::Unsupported);
      refused_line_ = whole_line();
    }
  }

  Options options_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t line_ = 0;  // The index of that line.

  std::string code_;  // All of the C outside the rules.
  HiddenEffects hidden_;
  FlexDefinitions definitions_;
  std::set<std::string, std::less<>> modes_{std::string(kInitialMode)};
  std::vector<std::string> inclusive_modes_{std::string(kInitialMode)};
  std::vector<std::vector<std::string>> scopes_;
  std::size_t waiting_ = 0;  // The last rules, which have no action yet.
  std::uint64_t states_ = 0;
  std::optional<Error> refusal_;
  std::string_view refused_line_;
  std::string other_refusals_;
  Specification specification_;
};

}  // namespace

Specification read_flex(std::string_view text, const Options& options) {
  return FlexReader(text, options).read();
}

}  // namespace rxjit::detail
