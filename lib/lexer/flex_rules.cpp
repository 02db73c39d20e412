#include "lexer/flex_rules.h"

#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "lexer/c_words.h"
#include "lexer/flex_action.h"
#include "support/text_lines.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr auto kPrinters = std::to_array<std::string_view>(
    {"ECHO", "printf", "fprintf", "puts", "fputs", "putchar", "putc", "fputc", "fwrite", "cout", "cerr"});
constexpr auto kKeywords =
    std::to_array<std::string_view>({"if", "while", "for", "switch", "return", "sizeof"});
constexpr std::string_view kActionsHint = "to run the actions, use rxjit compile --lexer --actions";

class EffectReader {
 public:
  explicit EffectReader(FlexFile file)
      : file_(std::move(file)),
        code_(file_.outer_code()),
        hidden_(find_hidden_effects(code_)),
        bodies_(bodies_in(code_)),
        modes_(file_.specification.modes.begin(), file_.specification.modes.end()) {}

  Specification read() && {
    check_code_that_always_runs();
    for (const auto& [name, body] : bodies_) {
      for (std::size_t i = 0; i < body.size(); ++i) {
        if (may_change_mode(body, i)) doubtful_.insert(name);
      }
    }
    for (const FlexFile::Clause& clause : file_.clauses) {
      if (!clause.rules.empty()) read_clause(clause);
    }
    if (!refusals_.empty()) refuse_all();
    for (const FlexFile::Passage& rule : file_.end_rules)
      warn(rule, "the rule <<EOF>> is ignored: the tokens just end");
    if (first_print_ && std::ranges::all_of(file_.specification.rules, &LexerRule::skips))
      warn(*first_print_,
           "the actions only print, and no C is run, so there are no tokens; return a name from "
           "each, or " +
               std::string(kActionsHint));
    return std::move(file_.specification);
  }

 private:
  /// flex runs the C before the first rule at each call, so that must have no effect on the tokens.
  void check_code_that_always_runs() {
    for (const std::string_view hook : {"YY_USER_INIT", "YY_USER_ACTION"}) {
      if (!hidden_.contains(hook)) continue;
      refusals_.emplace_back(file_.within({0, file_.text.size(), 0}, file_.text.find(hook)),
                             read_flex_action(hook, hidden_).problem);
    }
    for (const FlexFile::Passage& code : file_.prologue) {
      const FlexAction action = read_flex_action(file_[code], hidden_);
      if (!action.token.empty() || action.change != ModeChange::None ||
          action.problem.find("honoured") != kNotFound)
        refusals_.emplace_back(
            code, "C before the first rule that returns, or changes the mode, cannot be honoured");
    }
  }

  void read_clause(const FlexFile::Clause& clause) {
    const FlexAction action = read_flex_action(file_[clause.code], hidden_);
    for (const std::size_t index : clause.rules) {
      LexerRule& rule = file_.specification.rules[index];
      rule.name = action.token;
      rule.skips = action.token.empty();
      rule.change = action.change;
      rule.target = action.target;
    }
    if (!action.problem.empty()) {
      refusals_.emplace_back(file_.within(clause.code, action.problem_offset), action.problem);
    } else if (!action.target.empty() && !modes_.contains(action.target)) {
      throw file_.error_at(clause.code, ErrorCode::Syntax,
                           "there is no start condition " + printable(action.target),
                           "declare it with %s or %x; one that is kept in a variable cannot be honoured");
    }
    check_calls(clause.code);
  }

  void check_calls(const FlexFile::Passage& code) {
    const std::vector<std::string_view> words = words_of_c(file_[code]);
    FlexFile::Passage place = code;
    for (std::size_t i = 0; i < words.size(); ++i) {
      place = file_.within(place, static_cast<std::size_t>(words[i].data() - file_[place].data()));
      if (!first_print_ && is_among(words[i], kPrinters)) first_print_ = place;
      if (doubtful_.contains(words[i]) || may_change_mode(words, i))
        warn(place, printable(words[i]) +
                        " may change the start condition in a way that is not known here, and is ignored; "
                        "flex's own ways are BEGIN, yy_push_state and yy_pop_state");
    }
  }

  /// Whether it is a call or a macro that is not known, and is given a start condition or is named like that.
  [[nodiscard]] bool may_change_mode(Words words, std::size_t index) const {
    static const Regex kTelling(
        R"((?i)^(yy_?)?(begin|push|pop)($|_?(state|mode|cond|start))|^begin_|(begin|push|pop|set|enter|leave|switch)"
        R"(|restore)_?(to_?)?(lex(er)?_?|start_?)?(state|mode|cond))");
    const std::string_view name = words[index];
    const auto word_at = [&](std::size_t at) { return at < words.size() ? words[at] : ";"; };
    if (!is_word_byte(name.front()) || changes_mode(name) || bodies_.contains(name) ||
        modes_.contains(name) || is_among(name, kKeywords) || is_among(name, kPrinters))
      return false;
    const bool is_call = word_at(index + 1) == "(";
    const bool is_statement = index == 0 || words[index - 1] == ";" || words[index - 1] == "{";
    if (is_statement && modes_.contains(word_at(index + 1))) return true;
    for (std::size_t at = index + 2;
         is_call && is_among(word_at(at - 1), std::array<std::string_view, 2>{"(", ","}); at += 2) {
      if (modes_.contains(word_at(at))) return true;
    }
    const bool is_used = is_call || (is_statement && word_at(index + 1) == ";");
    return is_used && (modes_.size() > 1 || name.starts_with("yy")) &&
           (!names_member(words, index) || name.size() > 5) && kTelling.is_match(name);
  }

  void warn(const FlexFile::Passage& place, std::string message) {
    file_.specification.warnings.push_back({Error::npos, place.line + 1, std::move(message)});
  }

  /// All are reported together, as it takes them all to say whether a file can be used.
  [[noreturn]] void refuse_all() const {
    std::string hint;
    for (const auto& [place, problem] : std::span(refusals_).subspan(1))
      hint += "line " + std::to_string(place.line + 1) + ": " + problem + "\n  ";
    throw file_.error_at(refusals_.front().first, ErrorCode::Unsupported, refusals_.front().second,
                         hint +
                             "no C is run here, so an action may only return a name and change the mode; " +
                             std::string(kActionsHint));
  }

  FlexFile file_;
  std::string code_;
  HiddenEffects hidden_;
  std::map<std::string_view, std::vector<std::string_view>> bodies_;
  std::set<std::string_view> doubtful_;  // Those of them that may change the mode.
  std::set<std::string, std::less<>> modes_;
  std::vector<std::pair<FlexFile::Passage, std::string>> refusals_;
  std::optional<FlexFile::Passage> first_print_;
};

}  // namespace

Specification rules_without_c(FlexFile file) { return EffectReader(std::move(file)).read(); }

Specification rules_for_actions(const FlexFile& file) {
  Specification specification = file.specification;
  specification.runs_actions = true;
  const std::set<std::string> modes(specification.modes.begin(), specification.modes.end());
  std::map<std::string, std::string> callers;      // For a mode, one from which it is entered.
  std::vector<const FlexFile::Clause*> returning;  // Those that go back to a mode that was saved.
  for (const FlexFile::Clause& clause : file.clauses) {
    const FlexAction action = read_flex_action(file[clause.code], {});
    const bool is_empty = std::ranges::all_of(words_of_c(file[clause.code]), [](std::string_view word) {
      return word == "{" || word == "}" || word == ";";
    });
    for (const std::size_t index : clause.rules) {
      LexerRule& rule = specification.rules[index];
      rule.name = action.problem.empty() ? action.token : "";
      rule.skips = is_empty;
      if (action.change == ModeChange::None) continue;
      rule.change = ModeChange::Begin;
      rule.target = action.target;
      if (rule.modes.front() != rule.target && modes.contains(rule.modes.front()))
        callers.emplace(rule.target, rule.modes.front());
    }
    if (action.change != ModeChange::None && !modes.contains(action.target) && !clause.rules.empty())
      returning.push_back(&clause);
  }
  for (const FlexFile::Clause* const clause : returning) {
    const std::string& mode = specification.rules[clause->rules.front()].modes.front();
    for (const std::size_t index : clause->rules)
      specification.rules[index].target = callers.emplace(mode, kInitialMode).first->second;
  }
  return specification;
}

}  // namespace rxjit::detail
