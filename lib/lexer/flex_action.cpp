#include "lexer/flex_action.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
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

bool is_blank(std::string_view word) {
  return word.find_first_of(" \t\r\n") == 0 || word.starts_with("/*") || word.starts_with("//");
}
bool changes_mode(std::string_view word) {
  return word == "BEGIN" || word == "yy_push_state" || word == "yy_pop_state";
}

/// `next` is the token after `word`.
bool is_refused(std::string_view word, std::string_view next) {
  return is_among(word, kRefused) && (word != "input" || next == "(");
}

/// A macro or a function.
struct Definition {
  std::string_view name;
  bool is_macro = false;
  std::vector<std::string_view> body;
};

std::vector<Definition> definitions_in(std::string_view code) {
  std::vector<Definition> all;
  Definition function;
  std::optional<Definition> directive;
  std::string_view last;
  for (int depth = 0; !code.empty(); code.remove_prefix(token_size(code))) {
    const std::string_view word = code.substr(0, token_size(code));
    if (directive && word == "\n" && last != "\\") {
      std::vector<std::string_view>& body = directive->body;
      if (body.size() > 2 && body[0] == "define")
        all.push_back({body[1], true, {body.begin() + 2, body.end()}});
      directive.reset();
    }
    if (is_blank(word)) continue;
    if (word == "#" && !directive) {
      directive.emplace();
    } else if (directive) {
      directive->body.push_back(word);
    } else if (word == "{" || word == "}") {
      depth = std::max(0, depth + (word == "{" ? 1 : -1));
      if (depth == 0) all.push_back(std::exchange(function, {}));
    } else if (depth > 0) {
      function.body.push_back(word);
    } else if (word == ";" || (word == "(" && function.name.empty())) {
      function.name = word == "(" ? last : "";
    }
    last = word;
  }
  return all;
}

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
  ActionReader(std::string_view text, const HiddenEffects& hidden) : text_(text), hidden_(hidden) {}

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
      if (word == "{") ++depth;
      if (word == "}" && depth > 0) --depth;
      if (!is_blank(word)) words_.push_back(word);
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

  void read_return(std::string_view word) {
    Words value = Words(words_).subspan(next_ + 1);
    value = value.first(static_cast<std::size_t>(
        std::ranges::find_if(value, [](std::string_view each) { return each == ";" || each == "}"; }) -
        value.begin()));
    action_.token = token_named(unwrapped(value));
    const std::array<std::string_view, 2> assignment{action_.token, "="};
    if (!action_.token.empty() && std::ranges::search(words_, assignment).empty()) return;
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

HiddenEffects find_hidden_effects(std::string_view code) {
  // Each round finds those that call what the last found.
  constexpr int kMaxCallDepth = 4;
  const std::vector<Definition> definitions = definitions_in(code);
  HiddenEffects hidden;
  for (int round = 0; round < kMaxCallDepth; ++round) {
    for (const auto& [name, is_macro, body] : definitions) {
      for (std::size_t i = 0; i < body.size() && !name.empty(); ++i) {
        const bool jumps = body[i] == "return" || body[i] == "goto";
        const bool acts = changes_mode(body[i]) ||
                          is_refused(body[i], i + 1 < body.size() ? body[i + 1] : "") ||
                          hidden.contains(body[i]);
        if (jumps ? is_macro : acts) hidden.try_emplace(std::string(name), body[i]);
      }
    }
  }
  return hidden;
}

FlexAction read_flex_action(std::string_view text, const HiddenEffects& hidden) {
  return ActionReader(text, hidden).read();
}

}  // namespace rxjit::detail
