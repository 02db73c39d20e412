#include "lexer/flex_pattern.h"

#include <algorithm>
#include <utility>

#include "support/limits.h"
#include "support/text_lines.h"
#include "syntax/printable.h"
#include "syntax/tree_builder.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

/// The size of the escape, quoted string or class that starts `text`. One that is not closed takes the line.
std::size_t opaque_size(std::string_view text) {
  if (text.front() == '\\') return std::min<std::size_t>(2, text.size());
  const char close = text.front() == '[' ? ']' : '"';
  std::size_t at = close == '"' ? 1 : text.starts_with("[^") ? 2 : 1;
  if (close == ']' && text.substr(at).starts_with(']')) ++at;
  for (; at < text.size() && text[at] != close && text[at] != '\n'; ++at) {
    const std::size_t name_end =
        close == ']' && text.substr(at).starts_with("[:") ? text.substr(at, 12).find(":]", 2) : kNotFound;
    at += name_end != kNotFound ? name_end + 1 : text[at] == '\\' ? 1 : 0;
  }
  return at < text.size() && text[at] == close ? at + 1 : std::min(at, text.size());
}

/// Replaces each `{name}` by its definition, as text, as flex does.
class Expander {
 public:
  Expander(std::string_view line, std::size_t line_index, const FlexDefinitions& definitions,
           const Limits& limits)
      : line_(line), line_index_(line_index), definitions_(definitions), limits_(limits) {}

  /// Returns how much of `text` it took.
  std::size_t expand(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size() && (!path_.empty() || is_verbose_.back() || kSpace.find(text[at]) == kNotFound)) {
      if (path_.empty()) place_ = at;
      const std::string_view rest = text.substr(at);
      const std::string_view name = rest.front() == '{' ? leading_flex_name(rest.substr(1)) : "";
      if (!name.empty() && rest.substr(name.size() + 1).starts_with('}')) {
        substitute(name);
        at += name.size() + 2;
      } else {
        at += copy_token(rest);
      }
    }
    return at;
  }

  [[nodiscard]] const std::string& result() const { return result_; }

 private:
  /// Comments and verbose space are dropped here.
  std::size_t copy_token(std::string_view text) {
    const auto through = [&](std::string_view end, std::size_t from) {
      return std::min(text.find(end, from), text.size() - end.size()) + end.size();
    };
    if (text.starts_with("(?#")) return through(")", 3);
    if (is_verbose_.back() && text.starts_with("/*")) return through("*/", 2);
    if (is_verbose_.back() && kSpace.find(text.front()) != kNotFound) return 1;
    if (text.front() == '(') {
      const std::string_view flags =
          text.starts_with("(?") ? text.substr(2, text.find_first_not_of("isx-", 2) - 2) : "";
      is_verbose_.push_back(flags.find('x') == kNotFound ? is_verbose_.back()
                                                         : flags.find('x') < flags.find('-'));
    }
    if (text.front() == ')' && is_verbose_.size() > 1) is_verbose_.pop_back();
    const std::size_t size =
        std::string_view("\\\"[").find(text.front()) != kNotFound ? opaque_size(text) : 1;
    result_ += text.substr(0, size);
    return size;
  }

  void substitute(std::string_view name) {
    const auto found = definitions_.find(name);
    if (found == definitions_.end())
      fail("there is no definition of {" + printable(name) + '}', "define it before the first %%");
    if (std::ranges::count(path_, name) > 0)
      fail("{" + printable(name) + "} is defined by itself",
           "a lexer's patterns cannot recurse; use start conditions");
    work_ += found->second.size() + path_.size() + 1;
    if (work_ > limits_.expansion_bytes) {
      fail("the definitions expand past the limit of " + std::to_string(limits_.expansion_bytes) + " bytes",
           how_to_raise("expansion_bytes"), ErrorCode::TooLarge);
    }
    const std::string_view body = found->second;
    const bool has_anchor = body.starts_with('^') || (body.ends_with('$') && !body.ends_with("\\$"));
    path_.push_back(name);
    result_ += has_anchor ? "" : "(";
    descend(path_.size(), [&] { expand(body); });
    result_ += has_anchor ? "" : ")";
    path_.pop_back();
  }

  [[noreturn]] void fail(std::string message, std::string hint, ErrorCode code = ErrorCode::Syntax) const {
    const std::string_view line = line_.substr(0, line_.find('\n', place_));
    throw Error(code, std::move(message), std::move(hint), line, place_, line.find('}', place_) + 1 - place_,
                line_index_);
  }

  std::string_view line_;
  std::size_t line_index_;
  const FlexDefinitions& definitions_;
  const Limits& limits_;
  std::string result_;
  std::vector<bool> is_verbose_{false};  // For each open group.
  std::vector<std::string_view> path_;
  std::size_t place_ = 0;
  std::size_t work_ = 0;
};

class FlexParser {
 public:
  FlexParser(Reader& reader, const Options& options, std::vector<std::string>& warnings)
      : reader_(reader), groups_(reader), tree_(reader, options, groups_), warnings_(warnings) {}

  /// Up to the end, or to the `/` or `$` that starts the trailing context.
  Expr parse() && {
    while (!reader_.at_end() && !reader_.sees("/") && reader_.rest() != "$") {
      start_ = reader_.offset();
      parse_token();
    }
    if (tree_.in_group() && reader_.eat("/"))
      reader_.fail(reader_.offset() - 1, "trailing context cannot be inside a group",
                   R"(to match a slash, write \/)");
    if (tree_.at_alternative_start())
      reader_.fail(reader_.offset(), "a pattern is missing here", R"(for the empty string, write "")");
    return tree_.finish();
  }

 private:
  void parse_token() {
    if (reader_.eat("(")) return open_group();
    if (reader_.eat(")")) return tree_.close_group(start_);
    if (reader_.eat("|")) return tree_.next_alternative();
    if (reader_.eat("*")) return tree_.repeat_last(start_, {0, kUnbounded});
    if (reader_.eat("+")) return tree_.repeat_last(start_, {1, kUnbounded});
    if (reader_.eat("?")) return tree_.repeat_last(start_, {0, 1});
    if (reader_.eat("{")) return parse_count();
    if (reader_.eat(".")) return tree_.add_dot();
    if (reader_.eat("\"")) return parse_string();
    if (reader_.sees("[")) return tree_.add_class(parse_classes());
    tree_.add_char(take_byte());
  }

  void open_group() {
    tree_.open_group(start_);
    if (!reader_.eat("?")) return;
    for (bool value = true; !reader_.eat(":");) {
      if (!reader_.sees_any("isx-"))
        reader_.fail(start_, "expected flags and a colon", "as in (?i:...) or (?s-i:...)");
      const char32_t letter = reader_.take();
      value &= letter != '-';
      if (letter == 'i') tree_.flags().ignore_case = value;
      if (letter == 's') tree_.flags().dot_matches_newline = value;
    }
  }

  void parse_count() {
    const std::optional<std::uint32_t> min = reader_.take_number();
    const std::optional<std::uint32_t> max = reader_.eat(",") ? reader_.take_number() : min;
    if (!min || !reader_.eat("}"))
      reader_.fail(start_, "expected a count or a name after this brace", R"(to match a brace, write \{)");
    tree_.repeat_last(start_, {*min, max.value_or(kUnbounded)});
  }

  void parse_string() {
    tree_.open_group(start_);
    while (!reader_.eat("\"")) {
      if (reader_.at_end())
        reader_.fail(start_, "this quote is never closed", R"(to match a quote, write \")");
      tree_.add_char(take_byte());
    }
    tree_.close_group(start_);
  }

  /// With an escape, as in C.
  char32_t take_byte() {
    const std::size_t start = reader_.offset();
    const bool is_escaped = reader_.eat("\\");
    if (reader_.at_end()) reader_.fail(start, "the pattern ends in a backslash", R"(to match one, write \\)");
    if (is_escaped) {
      std::optional<std::uint32_t> value = reader_.take_number(8, 3);
      if (!value && reader_.eat("x")) value = reader_.take_number(16, 2).value_or('x');
      if (value) return char_of_byte(*value % 256);
    }
    const char byte = reader_.rest().front();
    reader_.seek(reader_.offset() + 1);
    const std::size_t named = is_escaped ? std::string_view("abfnrtv").find(byte) : kNotFound;
    return char_of_byte(static_cast<unsigned char>(named != kNotFound ? "\a\b\f\n\r\t\v"[named] : byte));
  }

  /// With `{-}` and `{+}` between them.
  CharSet parse_classes() {
    CharSet chars = parse_class();
    for (;;) {
      if (reader_.eat("{-}")) {
        chars = chars - parse_class();
      } else if (reader_.eat("{+}")) {
        chars = chars | parse_class();
      } else {
        return chars;
      }
    }
  }

  CharSet parse_class() {
    const std::size_t start = reader_.offset();
    if (!reader_.eat("[")) reader_.fail(start, "expected a class", "{-} and {+} go between two classes");
    const bool is_negated = reader_.eat("^");
    CharSet chars;
    do {
      if (reader_.at_end())
        reader_.fail(start, "this class is never closed", R"(to match a bracket, write \[)");
      chars = chars | parse_class_item();
    } while (!reader_.eat("]"));
    return is_negated ? tree_.negated(chars) : chars;
  }

  CharSet parse_class_item() {
    const std::size_t start = reader_.offset();
    if (reader_.sees("[:") && reader_.rest().substr(0, 12).find(":]", 2) != kNotFound) {
      reader_.eat("[:");
      const bool is_negated = reader_.eat("^");
      std::string name(reader_.take_until(":]").value_or(""));
      for (char& letter : name) letter |= 0x20;  // flex takes these in any case.
      const std::optional<CharSet> named = posix_class(name, false);
      if (!named)
        reader_.fail(start, "unknown class", "the names are those of C's <ctype.h>, such as [:alpha:]");
      if (!is_negated) return tree_.folded(*named);
      if (tree_.folded(*named) == *named) return tree_.negated(*named);
      warn_of_case(start, "is left out");
      return {};
    }
    const char32_t first = take_byte();
    const bool is_range =
        reader_.sees("-") && !reader_.sees("-]") && reader_.rest().size() > 1 && reader_.eat("-");
    return range(start, first, is_range ? take_byte() : first);
  }

  /// Where case is ignored, flex folds a range only if it has nothing but letters of one case.
  CharSet range(std::size_t start, char32_t first, char32_t last) {
    CharSet folded = tree_.class_range(start, first, last);
    if ((first >= 'a' && last <= 'z') || (first >= 'A' && last <= 'Z')) return folded;
    const CharSet literal = CharSet::of_bytes(ByteSet::range(first & 0xFF, last & 0xFF));
    if (literal != folded) warn_of_case(start, "matches only the cases that it spans");
    return literal;
  }

  void warn_of_case(std::size_t start, const std::string& effect) {
    warnings_.push_back(printable(reader_.since(start)) +
                        " is ambiguous where case is ignored; as in flex, it " + effect);
  }

  Reader& reader_;
  GroupTable groups_;
  TreeBuilder tree_;
  std::vector<std::string>& warnings_;
  std::size_t start_ = 0;
};

}  // namespace

std::string_view leading_flex_name(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && (text[size] == '-' || (byte_at(text, size) < 0x80 &&
                                                      kAsciiSides[byte_at(text, size)] == Side::AsciiWord)))
    ++size;
  const bool starts_well = size > 0 && text.front() != '-' && kDigits.find(text.front()) == kNotFound;
  return text.substr(0, starts_well ? size : 0);
}

FlexPattern read_flex_pattern(std::string_view text, std::size_t line_index,
                              const FlexDefinitions& definitions, const Options& options) {
  Expander expander(text, line_index, definitions, options.limits);
  FlexPattern pattern{expander.expand(text)};
  auto& [head, tail] = pattern.patterns;
  Reader reader(expander.result(), line_index);
  const bool is_anchored = reader.eat("^");
  head = FlexParser(reader, options, pattern.warnings).parse();
  if (is_anchored) head = concat({assertion({Look::Kind::LineStart}), std::move(head)});
  if (reader.eat("$")) {
    tail = one_of(CharSet::of('\n'));
  } else if (reader.eat("/")) {
    tail = FlexParser(reader, options, pattern.warnings).parse();
  }
  if (!reader.at_end())
    reader.fail(reader.offset(), "a rule may have only one trailing context",
                R"(to match the character, put a backslash before it)");
  return pattern;
}

}  // namespace rxjit::detail
