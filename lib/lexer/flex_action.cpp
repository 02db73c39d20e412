#include "lexer/flex_action.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "syntax/look.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

using Words = std::span<const std::string_view>;

// Each changes what the scanner reads next.
constexpr auto kRefused = std::to_array<std::string_view>(
    {"REJECT", "yymore", "yyless", "unput", "yyunput", "input", "yyinput", "yyterminate", "yyrestart",
     "yy_set_bol", "yy_switch_to_buffer", "yypush_buffer_state", "yypop_buffer_state", "yy_scan_string",
     "yy_scan_bytes", "yy_scan_buffer", "YY_FLUSH_BUFFER", "goto"});
constexpr auto kControls =
    std::to_array<std::string_view>({"if", "else", "switch", "while", "for", "do", "?", "&&", "||"});

bool is_among(std::string_view word, Words words) { return std::ranges::find(words, word) != words.end(); }
bool is_word_byte(char byte) {
  return static_cast<unsigned char>(byte) < 0x80 &&
         kAsciiSides[static_cast<unsigned char>(byte)] == Side::AsciiWord;
}

std::size_t literal_size(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != text.front() && text[at] != '\n') at += text[at] == '\\' ? 2U : 1U;
  return at < text.size() && text[at] == text.front() ? at + 1 : std::min(at, text.size());
}

/// Of the C token or comment that starts `text`.
std::size_t token_size(std::string_view text) {
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.front() == '"' || text.front() == '\'') return literal_size(text);
  if (is_among(text.substr(0, 2), std::to_array<std::string_view>({"&&", "||", "::", "->", "%{", "%}"})))
    return 2;
  return std::max<std::size_t>(
      1, static_cast<std::size_t>(std::ranges::find_if_not(text, is_word_byte) - text.begin()));
}

class ActionReader {
 public:
  explicit ActionReader(std::string_view text) : text_(text) {}

  FlexAction read() && {
    split();
    for (; next_ < words_.size() && action_.token.empty() && action_.problem.empty(); ++next_)
      read_word(words_[next_]);
    return std::move(action_);
  }

 private:
  void split() {
    std::size_t& at = action_.size;
    std::size_t depth = 0;
    while (at < text_.size() && (text_[at] != '\n' || depth > 0)) {
      std::string_view word = text_.substr(at, token_size(text_.substr(at)));
      at += word.size();
      if (word == "%{" || word == "%}") word.remove_prefix(1);
      depth += word == "{" ? 1 : word == "}" && depth > 0 ? -1 : 0;
      if (word.find_first_of(" \t\r\n") != 0 && !word.starts_with("/*") && !word.starts_with("//"))
        words_.push_back(word);
    }
    if (depth > 0) action_.problem = "this action's brace is never closed";
  }

  void refuse(std::string_view word, std::string problem) {
    action_.problem = std::move(problem);
    action_.problem_offset = static_cast<std::size_t>(word.data() - text_.data());
  }

  [[nodiscard]] std::string_view ahead(std::size_t count) const {
    return next_ + count < words_.size() ? words_[next_ + count] : "";
  }

  void read_word(std::string_view word) {
    const bool is_member = next_ > 0 && (words_[next_ - 1] == "." || words_[next_ - 1] == "->");
    const bool is_effect = word == "return" || word == "BEGIN" || word == "yy_push_state" ||
                           word == "yy_pop_state" || (word == "break" && !is_in_loop_);
    if (is_among(word, kRefused) && !is_member && (word != "input" || ahead(1) == "(")) {
      refuse(word, std::string(word) + " cannot be honoured");
    } else if (is_effect && (guard_ || has_directive_)) {
      refuse(word, "a conditional action cannot be honoured: this " + std::string(word) + " depends on C");
    } else if (word == "return") {
      read_return(word);
    } else if (word == "break" && is_effect) {
      next_ = words_.size();
    } else if (is_effect) {
      read_change(word);
    } else {
      follow_control(word);
    }
  }

  /// A control word guards the rest of its statement, or its block.
  void follow_control(std::string_view word) {
    has_directive_ |= word == "#";
    if (is_among(word, kControls)) {
      if (!guard_) guard_ = braces_;
      is_in_loop_ |= word == "switch" || word == "while" || word == "for" || word == "do";
    }
    parentheses_ += word == "(" ? 1 : word == ")" ? -1 : 0;
    braces_ += word == "{" ? 1 : word == "}" ? -1 : 0;
    if ((word == ";" || word == "}") && guard_ >= braces_ && parentheses_ <= 0) {
      guard_.reset();
      is_in_loop_ = false;
    }
  }

  void read_return(std::string_view word) {
    Words value = Words(words_).subspan(next_ + 1);
    value = value.first(static_cast<std::size_t>(
        std::ranges::find_if(value, [](std::string_view each) { return each == ";" || each == "}"; }) -
        value.begin()));
    while (value.size() > 2 && value.front() == "(" && value.back() == ")")
      value = value.subspan(1, value.size() - 2);
    for (const std::string_view each : value) action_.token += each;
    bool is_name = value.size() % 2 == 1 && action_.token != "0";
    for (std::size_t i = 0; i < value.size(); ++i)
      is_name &= i % 2 == 0 ? is_word_byte(value[i].front()) || value[i].front() == '\'' : value[i] == "::";
    if (!is_name && action_.token != "yytext[0]" && action_.token != "*yytext")
      refuse(word, "return " + printable(action_.token) + " cannot be honoured, as it names no token");
  }

  void read_change(std::string_view word) {
    if (action_.change != ModeChange::None)
      return refuse(word, "two changes of mode in one action cannot be honoured");
    action_.change = word == "BEGIN"           ? ModeChange::Begin
                     : word == "yy_push_state" ? ModeChange::Push
                                               : ModeChange::Pop;
    if (action_.change == ModeChange::Pop) return;
    const std::size_t place = ahead(1) == "(" ? 2 : 1;
    action_.target = ahead(place) == "0" ? kInitialMode : ahead(place);
    if (action_.target.empty() ||
        !is_among(ahead(place + 1), std::to_array<std::string_view>({")", ";", ",", "}", ""})))
      refuse(word, "a computed start condition cannot be honoured");
  }

  std::string_view text_;
  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
  int braces_ = 0;
  int parentheses_ = 0;
  std::optional<int> guard_;  // The depth of braces at which it began.
  bool is_in_loop_ = false;
  bool has_directive_ = false;
  FlexAction action_;
};

}  // namespace

FlexAction read_flex_action(std::string_view text) { return ActionReader(text).read(); }

}  // namespace rxjit::detail
