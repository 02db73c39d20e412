#include "lexer/flex_action.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "lexer/c_words.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr auto kControls =
    std::to_array<std::string_view>({"if", "else", "switch", "while", "for", "do", "?", "&&", "||"});

/// Drops parentheses around `value`, and a cast before it.
Words unwrapped(Words value) {
  while (value.size() > 2 && value.front() == "(") {
    const auto close = std::ranges::find(value, ")");
    const bool is_cast =
        close < value.end() - 1 &&
        std::all_of(
            value.begin() + 1, close, [](std::string_view word) { return is_word_byte(word.front()); });
    if (!is_cast && value.back() != ")") break;
    value = is_cast ? Words(close + 1, value.end()) : value.subspan(1, value.size() - 2);
  }
  return value;
}

/// The token that a `return` of `value` names, or nothing.
std::string token_named(Words value) {
  std::string text;
  for (const std::string_view word : value) text += word;
  if (text == "yytext[0]" || text == "*yytext") return std::string(kFirstByteToken);
  if (text == "0" || text == "YY_NULL") return "";
  if (value.size() == 2 && value.front() == "-" && is_word_byte(value.back().front())) return text;
  std::size_t last = 0;
  while (last + 2 < value.size() && value[last + 1] == "::") last += 2;
  if (value.empty() || (!is_word_byte(value[last].front()) && value[last].front() != '\'')) return "";
  // As bison's C++ parsers have it.
  if (value[last].starts_with("make_") && last > 0 && value.back() == ")")
    return std::string(value[last].substr(5));
  return last + 1 == value.size() ? text : "";
}

class ActionReader {
 public:
  ActionReader(std::string_view text, const HiddenEffects& hidden)
      : text_(text), hidden_(hidden), words_(words_of_c(text)) {}

  FlexAction read() && {
    for (; next_ < words_.size() && action_.token.empty() && action_.problem.empty(); ++next_)
      read_word(words_[next_]);
    return std::move(action_);
  }

 private:
  void refuse(std::string_view word, std::string problem) {
    action_.problem = std::move(problem);
    action_.problem_offset = static_cast<std::size_t>(word.data() - text_.data());
  }

  [[nodiscard]] std::string_view ahead(std::size_t count) const {
    return next_ + count < words_.size() ? words_[next_ + count] : "";
  }

  void read_word(std::string_view word) {
    const bool is_member = names_member(words_, next_);
    const bool is_break = word == "YY_BREAK" || (word == "break" && !takes_break_);
    const bool is_effect = word == "return" || changes_mode(word) || is_break;
    if (is_refused(word, ahead(1)) && !is_member) {
      refuse(word, std::string(word) + " cannot be honoured");
    } else if (const auto effect = hidden_.find(word); effect != hidden_.end() && !is_member) {
      refuse(word, std::string(word) + " cannot be honoured, as its definition holds " + effect->second);
    } else if (is_effect && (guard_ || open_directives_ > 0)) {
      refuse(word, "a conditional action cannot be honoured: this " + std::string(word) + " depends on C");
    } else if (word == "return") {
      read_return(word);
    } else if (is_break) {
      next_ = words_.size();
    } else if (is_effect) {
      read_change(word);
    } else {
      follow_control(word);
    }
  }

  /// A control word guards the rest of its statement, or its block.
  void follow_control(std::string_view word) {
    if (word == "#") open_directives_ += ahead(1).starts_with("if") ? 1 : ahead(1) == "endif" ? -1 : 0;
    if (is_among(word, kControls) && (next_ == 0 || words_[next_ - 1] != "#")) {
      if (!guard_) guard_ = braces_;
      takes_break_ |= word == "switch" || word == "while" || word == "for" || word == "do";
    }
    parentheses_ += word == "(" ? 1 : word == ")" ? -1 : 0;
    braces_ += word == "{" ? 1 : word == "}" ? -1 : 0;
    if ((word == ";" || word == "}") && guard_ && *guard_ >= braces_ && parentheses_ <= 0) {
      guard_.reset();
      takes_break_ = false;
    }
  }

  /// Then it is a variable, and no token's name.
  [[nodiscard]] bool is_assigned(std::string_view name) const {
    for (std::size_t i = 0; i + 2 < words_.size(); ++i) {
      if (words_[i] == name && words_[i + 1] == "=" && words_[i + 2] != "=" && !names_member(words_, i))
        return true;
    }
    return false;
  }

  void read_return(std::string_view word) {
    Words value = Words(words_).subspan(next_ + 1);
    value = value.first(static_cast<std::size_t>(
        std::ranges::find_if(value, [](std::string_view each) { return each == ";" || each == "}"; }) -
        value.begin()));
    action_.token = token_named(unwrapped(value));
    if (!action_.token.empty() && !is_assigned(action_.token)) return;
    const std::string_view written =
        value.empty() ? "" : std::string_view(value.front().data(), std::to_address(value.back().end()));
    refuse(word, "return " + printable(written) + " cannot be honoured, as it names no token");
  }

  void read_change(std::string_view word) {
    if (action_.change != ModeChange::None)
      return refuse(word, "two changes of mode in one action cannot be honoured");
    action_.change = word == "BEGIN"           ? ModeChange::Begin
                     : word == "yy_push_state" ? ModeChange::Push
                                               : ModeChange::Pop;
    if (action_.change == ModeChange::Pop) return;
    std::size_t place = 1;
    while (ahead(place) == "(") ++place;
    action_.target = ahead(place) == "0" ? kInitialMode : ahead(place);
    if (action_.target.empty() ||
        !is_among(ahead(place + 1), std::to_array<std::string_view>({")", ";", ",", "}", ""})))
      refuse(word, "a computed start condition cannot be honoured");
  }

  std::string_view text_;
  const HiddenEffects& hidden_;
  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
  int braces_ = 0;
  int parentheses_ = 0;
  std::optional<int> guard_;  // The depth of braces at which it began.
  bool takes_break_ = false;  // It is a loop or a switch.
  int open_directives_ = 0;
  FlexAction action_;
};

}  // namespace

FlexAction read_flex_action(std::string_view text, const HiddenEffects& hidden) {
  return ActionReader(text, hidden).read();
}

}  // namespace rxjit::detail
