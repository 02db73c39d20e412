// POSIX extended and basic syntax, as GNU grep reads them.
//
// The two have the same operators. They differ in which take a backslash, and in that the basic syntax reads
// an operator as a character where it would make no sense.

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "syntax/parsers.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr auto kGnuAssertions = std::to_array<std::pair<std::string_view, Look::Kind>>({
    {"`", Look::Kind::TextStart},
    {"'", Look::Kind::TextEnd},
    {"b", Look::Kind::WordBoundary},
    {"B", Look::Kind::NotWordBoundary},
    {"<", Look::Kind::WordStart},
    {">", Look::Kind::WordEnd},
});

class PosixParser {
 public:
  PosixParser(Reader& reader, TreeBuilder& tree, Syntax syntax)
      : reader_(reader), tree_(tree), is_basic_(syntax == Syntax::Basic) {}

  void parse() {
    // In POSIX, a line feed is special only in multi-line mode.
    tree_.flags().dot_matches_newline |= !tree_.flags().multi_line;
    while (!reader_.at_end()) {
      start_ = reader_.offset();
      const bool has_operand = !tree_.at_alternative_start() && start_ != anchor_end_;
      if (const auto count = has_operand || !is_basic_ ? parse_quantifier() : std::nullopt) {
        if (!tree_.at_alternative_start()) tree_.repeat_last(start_, *count);
      } else {
        parse_token();
      }
    }
  }

 private:
  /// Moves past an operator that takes a backslash in the basic syntax and none in the extended.
  bool eat_operator(std::string_view with_backslash) {
    return reader_.eat(with_backslash.substr(is_basic_ ? 0 : 1));
  }

  void parse_token() {
    if (eat_operator("\\(")) return open_group();
    if ((is_basic_ || tree_.in_group()) && eat_operator("\\)")) return tree_.close_group(start_);
    if (eat_operator("\\|")) return tree_.next_alternative();
    const char32_t code = reader_.take();
    if (code == '\\') return parse_backslash();
    if (code == '[') return tree_.add_class(parse_bracket());
    if (code == '.') return tree_.add_dot();
    if (code == '^' && (!is_basic_ || tree_.at_alternative_start())) {
      if (is_basic_) anchor_end_ = reader_.offset();
      return tree_.add_caret();
    }
    if (code == '$' && (!is_basic_ || reader_.at_end() || reader_.sees("\\)") || reader_.sees("\\|"))) {
      return tree_.add_dollar();
    }
    tree_.add_plain(start_, code);
  }

  void open_group() {
    if (!is_basic_ && reader_.eat("?")) {
      reader_.fail(start_, "(? belongs to Perl's syntax, not POSIX's",
                   "choose Perl's syntax, or write a plain group");
    }
    tree_.open_capture(start_);
  }

  std::optional<Bounds> parse_quantifier() {
    if (reader_.eat("*")) return Bounds{0, kUnbounded};
    if (eat_operator("\\+")) return Bounds{1, kUnbounded};
    if (eat_operator("\\?")) return Bounds{0, 1};
    if (!eat_operator("\\{")) return std::nullopt;
    const auto min = reader_.take_number();
    const bool has_comma = reader_.eat(",");
    const auto max = has_comma ? reader_.take_number() : min;
    if ((min || has_comma) && eat_operator("\\}")) return Bounds{min.value_or(0), max.value_or(kUnbounded)};
    if (is_basic_) reader_.fail(start_, "the repetition is malformed", R"(write \{2\}, \{2,\} or \{2,5\})");
    reader_.seek(start_);  // A brace that starts no repetition is a character.
    return std::nullopt;
  }

  void parse_backslash() {
    if (reader_.at_end())
      reader_.fail(start_, "the pattern ends in a backslash", R"(to match one, write \\)");
    for (const auto& [name, kind] : kGnuAssertions) {
      if (reader_.eat(name)) return tree_.add_look(kind);
    }
    if (reader_.sees_any("wWsS")) return tree_.add_class(tree_.shorthand_class(reader_.take()));
    const char32_t code = reader_.take();
    if (code >= '1' && code <= '9') {
      if (!tree_.has_closed_group(code - '0'))
        reader_.fail(start_,
                     "there is no group " + printable(reader_.since(start_ + 1)) + " that ends before this",
                     "put the backreference after its group");
      return tree_.add_backreference(start_, {code - '0'});
    }
    // POSIX leaves these undefined. GNU reads `\d` as `d`, which is never what its author meant.
    if (code < 0x80 && code != '_' && word_chars().contains(code)) {
      reader_.fail(start_, printable(reader_.since(start_)) + " is not an escape in POSIX syntax",
                   code == 'd' ? "write [0-9], or choose Perl's syntax"
                               : "drop the backslash, or choose Perl's syntax");
    }
    tree_.add_char(code);
  }

  CharSet parse_bracket() {
    const bool negate = reader_.eat("^");
    const std::size_t body = reader_.offset();
    CharUnion chars;
    do chars.add(parse_bracket_member());
    while (!reader_.eat("]"));
    if (const auto text = reader_.since(body);
        text.size() > 3 && text.starts_with(':') && text.ends_with(":]")) {
      reader_.fail(start_, "a named class goes inside a bracket expression",
                   "write [[:space:]], not [:space:]");
    }
    return negate ? tree_.negated(chars.sum()) : chars.sum();
  }

  CharSet parse_bracket_member() {
    const std::size_t start = reader_.offset();
    if (reader_.eat("[:")) {
      const auto name = reader_.take_until(":]");
      if (!name) fail_unclosed();
      const auto chars = posix_class(*name, tree_.flags().unicode);
      if (!chars)
        reader_.fail(start, "unknown POSIX class " + printable(*name), "try alpha, digit, space or punct");
      return tree_.folded(*chars);
    }
    const char32_t first = parse_bracket_char();
    const char32_t last = !reader_.sees("-]") && reader_.eat("-") ? parse_bracket_char() : first;
    return tree_.class_range(start, first, last);
  }

  /// A character as itself, as a collating element `[.x.]` or as an equivalence class `[=x=]`.
  char32_t parse_bracket_char() {
    const std::size_t start = reader_.offset();
    std::string_view closing;
    if (reader_.eat("[.")) {
      closing = ".]";
    } else if (reader_.eat("[=")) {
      closing = "=]";
    }
    if (reader_.at_end()) fail_unclosed();
    const char32_t code = reader_.take();
    if (!reader_.eat(closing)) {
      reader_.fail(start, "a collating element must be a single character", "write the character itself");
    }
    return code;
  }

  [[noreturn]] void fail_unclosed() {
    reader_.seek(start_ + 1);
    reader_.fail(start_, "this class is never closed", R"(close it with ], or to match a bracket, write \[)");
  }

  Reader& reader_;
  TreeBuilder& tree_;
  bool is_basic_;
  std::size_t start_ = 0;  // Of the token being read.
  std::size_t anchor_end_ =
      std::string_view::npos;  // Of the last `^` in the basic syntax, which takes no star.
};

}  // namespace

void parse_posix(Reader& reader, TreeBuilder& tree, Syntax syntax) {
  PosixParser(reader, tree, syntax).parse();
}

}  // namespace rxjit::detail
