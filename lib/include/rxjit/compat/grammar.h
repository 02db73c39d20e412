// The six grammars of <regex>, rewritten for the library. Include rxjit/compat/regex.h.
//
// The pattern is checked here, by the standard's rules, and what is written has only what ECMAScript and
// PCRE2 read alike: every class is spelled out in bytes, and every other byte is a letter, a digit or `\xNN`.
// So no extension of either can give a pattern a meaning that the standard does not.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rxjit/compat/constants.h"

namespace rxjit::compat::detail {

namespace rc = regex_constants;

constexpr rc::syntax_option_type kPosixGrammars = rc::basic | rc::extended | rc::awk | rc::grep | rc::egrep;

struct Translation {
  std::string pattern;
  unsigned groups = 0;
  /// The match flags that would change it.
  rc::match_flag_type edge_flags = rc::match_default;
};

/// The parts of a pattern that stand for bytes: escapes and bracket expressions.
class AtomReader {
 protected:
  using Bytes = std::bitset<256>;

  /// One byte, or a set of them.
  struct Atom {
    std::optional<unsigned char> byte;
    Bytes set = 0;
  };

  AtomReader(std::string_view pattern, rc::syntax_option_type syntax)
      : pattern_(pattern), rest_(pattern), syntax_(syntax), is_posix_((syntax & kPosixGrammars) != 0) {}

  [[noreturn]] void refuse(rc::error_type code, const char* cause) const {
    fail(code, cause + (", at offset " + std::to_string(pattern_.size() - rest_.size())) + " of the pattern");
  }

  [[nodiscard]] bool has(rc::syntax_option_type options) const { return (syntax_ & options) != 0; }
  [[nodiscard]] bool sees(std::string_view text) const { return rest_.substr(0, text.size()) == text; }
  [[nodiscard]] bool sees_digit() const { return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; }

  bool take(std::string_view text) {
    const bool is_there = sees(text);
    if (is_there) rest_.remove_prefix(text.size());
    return is_there;
  }

  unsigned char next(rc::error_type if_none) {
    if (rest_.empty()) refuse(if_none, "the pattern ends too soon");
    return static_cast<unsigned char>(std::exchange(rest_, rest_.substr(1))[0]);
  }

  /// Of from `least` to `most` digits. One that is too large for any use is capped.
  unsigned long number(unsigned base, std::size_t least, std::size_t most, rc::error_type if_short) {
    unsigned long value = 0;
    std::size_t size = 0;
    for (; size < most && size < rest_.size(); ++size) {
      const char byte = rest_[size];
      const std::size_t digit = std::string_view("0123456789abcdef", base)
                                    .find(byte >= 'A' ? static_cast<char>(byte | 0x20) : byte);
      if (digit == std::string_view::npos) break;
      value = std::min(value * base + digit, 100'000'000UL);
    }
    if (size < least) refuse(if_short, "a digit is missing");
    rest_.remove_prefix(size);
    return value;
  }

  static bool is_alphanumeric(unsigned char byte) {
    return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
  }

  /// After the backslash.
  Atom escape() { return is_posix_ ? Atom{posix_escape()} : ecmascript_escape(); }

  /// After the `[` and any `^`.
  Bytes bracket_expression() {
    Bytes set;
    for (bool is_first = true; (is_first && is_posix_) || !take("]"); is_first = false) {
      if (is_posix_ && !is_first && sees("-") && !sees("-]") && rest_.size() > 1)
        refuse(rc::error_range, "a hyphen must be first, last or the end of a range");
      const Atom first = bracket_atom();
      if (sees("-]") || !take("-")) {
        set |= first.byte ? Bytes().set(*first.byte) : first.set;
        continue;
      }
      const Atom last = bracket_atom();
      if (!first.byte || !last.byte || *first.byte > *last.byte) refuse(rc::error_range, "this is no range");
      for (unsigned byte = *first.byte; byte <= *last.byte; ++byte) set.set(byte);
    }
    return set;
  }

  std::string_view pattern_;
  std::string_view rest_;
  rc::syntax_option_type syntax_;
  bool is_posix_;

 private:
  /// As in the "C" locale.
  Bytes named_class(std::string name) const {
    using namespace std::string_view_literals;
    // Each pair of bytes is a range.
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 15> kClasses{
        {{"alnum", "09AZaz"},
         {"alpha", "AZaz"},
         {"blank", "\t\t  "},
         {"cntrl", "\0\37\177\177"sv},
         {"digit", "09"},
         {"graph", "!~"},
         {"lower", "az"},
         {"print", " ~"},
         {"punct", "!/:@[`{~"},
         {"space", "\t\r  "},
         {"upper", "AZ"},
         {"xdigit", "09AFaf"},
         {"d", "09"},
         {"s", "\t\r  "},
         {"w", "09AZ__az"}}};
    for (char& letter : name)
      letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
    for (const auto& [known, ranges] : kClasses) {
      if (known != name) continue;
      Bytes set;
      for (std::size_t at = 0; at < ranges.size(); at += 2) {
        const unsigned last = static_cast<unsigned char>(ranges[at + 1]);
        for (unsigned byte = static_cast<unsigned char>(ranges[at]); byte <= last; ++byte) set.set(byte);
      }
      return set;
    }
    refuse(rc::error_ctype, "there is no such class");
  }

  Atom bracket_atom() {
    if (sees("[:") || sees("[.") || sees("[=")) {
      const char kind = rest_[1];
      const std::size_t end = rest_.find(std::string{kind, ']'}, 2);
      if (end == std::string_view::npos) refuse(rc::error_brack, "this name is never closed");
      const std::string name(rest_.substr(2, end - 2));
      rest_.remove_prefix(end + 2);
      if (kind == ':') return {std::nullopt, named_class(name)};
      if (name.size() != 1)
        refuse(rc::error_collate, "a collating element must be one character, not a name");
      const auto byte = static_cast<unsigned char>(name[0]);
      return kind == '.' ? Atom{byte} : Atom{std::nullopt, Bytes().set(byte)};
    }
    return (!is_posix_ || has(rc::awk)) && take("\\") ? escape() : Atom{next(rc::error_brack)};
  }

  static std::optional<unsigned char> control_named(unsigned char letter) {
    const std::size_t index = std::string_view("btnvfr").find(static_cast<char>(letter));
    return index != std::string_view::npos ? std::optional(static_cast<unsigned char>('\b' + index))
                                           : std::nullopt;
  }

  Atom byte_of(unsigned long code) const {
    if (code > 0xFF) refuse(rc::error_escape, "this does not fit a char");
    return {static_cast<unsigned char>(code)};
  }

  Atom ecmascript_escape() {
    const unsigned char letter = next(rc::error_escape);
    if (const std::optional<unsigned char> control = control_named(letter)) return {control};
    if (std::string_view("dDsSwW").find(static_cast<char>(letter)) != std::string_view::npos) {
      const Bytes set = named_class({static_cast<char>(letter)});
      return {std::nullopt, letter >= 'a' ? set : ~set};
    }
    if (letter == 'x' || letter == 'u') {
      const std::size_t digits = letter == 'x' ? 2 : 4;
      return byte_of(number(16, digits, digits, rc::error_escape));
    }
    if (letter == 'c') {
      const unsigned char name = next(rc::error_escape);
      if (!is_alphanumeric(name) || name <= '9') refuse(rc::error_escape, "a letter must follow \\c");
      return byte_of(name % 32U);
    }
    if (letter == '0' && !sees_digit()) return byte_of(0);
    if (letter >= '0' && letter <= '9')
      refuse(rc::error_escape, "ECMAScript has no octal escapes; write \\xNN");
    return {letter};
  }

  unsigned char posix_escape() {
    if (has(rc::awk) && sees_digit()) return *byte_of(number(8, 1, 3, rc::error_escape)).byte;
    const unsigned char letter = next(rc::error_escape);
    if (has(rc::awk) && letter == 'a') return '\a';
    if (const std::optional<unsigned char> control = has(rc::awk) ? control_named(letter) : std::nullopt)
      return *control;
    // POSIX leaves these undefined, and GNU's tools give them meanings.
    const std::string_view extensions = has(rc::basic | rc::grep) ? "<>`'+?|" : "<>`'";
    if (is_alphanumeric(letter) || extensions.find(static_cast<char>(letter)) != std::string_view::npos)
      refuse(rc::error_escape, "this grammar has no such escape");
    return letter;
  }
};

class Translator : AtomReader {
 public:
  Translator(std::string_view pattern, rc::syntax_option_type syntax, rc::match_flag_type flags)
      : AtomReader(pattern, syntax), flags_(flags), is_basic_(has(rc::basic | rc::grep)) {}

  Translation run() && {
    while (!rest_.empty()) {
      if (!structure() && !anchor() && !repetition()) atom();
    }
    if (!open_.empty()) refuse(rc::error_paren, "a group is never closed");
    if (last_reference_ > result_.groups) refuse(rc::error_backref, "a backreference names no group");
    return std::move(result_);
  }

 private:
  static constexpr std::size_t kNone = std::string::npos;

  struct Group {
    std::size_t start;  ///< In the result, or none if it cannot be repeated.
    unsigned number;    ///< Or 0.
  };

  void write(std::string_view text, std::size_t operand = kNone) {
    result_.pattern += text;
    operand_ = operand;
    is_repeated_ = starts_branch_ = false;
  }

  bool structure() {
    if ((!is_basic_ && take("|")) || (has(rc::grep | rc::egrep) && take("\n"))) {
      write("|");
      starts_branch_ = true;
    } else if (take(is_basic_ ? "\\(" : "(")) {
      open_group();
    } else if (take(is_basic_ ? "\\)" : ")")) {
      if (open_.empty()) refuse(rc::error_paren, "no group is open");
      write(")", open_.back().start);
      open_.pop_back();
    } else {
      return false;
    }
    return true;
  }

  void open_group() {
    const bool looks_ahead = !is_posix_ && (sees("?=") || sees("?!"));
    const bool is_special = looks_ahead || (!is_posix_ && sees("?:"));
    if (!is_posix_ && !is_special && sees("?"))
      refuse(rc::error_paren, "std::regex has no lookbehind, names or flags in a group");
    const bool captures = !is_special && !has(rc::nosubs);
    open_.push_back({looks_ahead ? kNone : result_.pattern.size(), captures ? ++result_.groups : 0});
    write("(");
    write(is_special ? std::exchange(rest_, rest_.substr(2)).substr(0, 2) : captures ? "" : "?:");
    starts_branch_ = true;
  }

  /// Whether `flag` is given. It is noted as one that matters.
  bool is_denied(rc::match_flag_type flag) {
    result_.edge_flags |= flag;
    return (flags_ & flag) != 0;
  }

  /// `at_edge` is how the text's own edge is written, and `at_line` how only that of a line inside it is.
  void write_anchor(rc::match_flag_type denial, const std::string& at_edge, const char* at_line) {
    const bool has_lines = has(rc::multiline) && !is_posix_;
    if (is_denied(denial)) return write(has_lines ? at_line : "(?!)");
    write(has_lines ? "(?m:" + at_edge + ')' : at_edge);
  }

  bool anchor() {
    const bool ends_branch = rest_.size() == 1 || sees("$\\)") || (has(rc::grep) && sees("$\n"));
    if ((!is_basic_ || starts_branch_) && take("^")) {
      write_anchor(rc::match_not_bol, "^", "(?<=[\\n\\r])");
    } else if ((!is_basic_ || ends_branch) && take("$")) {
      write_anchor(rc::match_not_eol, is_posix_ ? "\\z" : "$", "(?=[\\n\\r])");
    } else if (!is_posix_ && (sees("\\b") || sees("\\B"))) {
      word_boundary(std::exchange(rest_, rest_.substr(2))[1] == 'b');
    } else {
      return false;
    }
    return true;
  }

  void word_boundary(bool is_wanted) {
    write(is_wanted ? "(?:\\b" : "(?:\\B");
    if (is_denied(rc::match_not_bow)) write(is_wanted ? "(?!^)" : "|^");
    if (is_denied(rc::match_not_eow)) write(is_wanted ? "(?!$)" : "|$");
    write(")");
  }

  bool repetition() {
    std::string quantifier;
    if (take(is_basic_ ? "\\{" : "{")) {
      quantifier = counts();
    } else if (is_basic_ ? sees("*") && operand_ != kNone : sees("*") || sees("+") || sees("?")) {
      quantifier = static_cast<char>(next(rc::error_badrepeat));
    } else {
      return false;
    }
    if (operand_ == kNone || (is_repeated_ && !is_posix_))
      refuse(rc::error_badrepeat, "there is nothing to repeat");
    if (is_repeated_) result_.pattern.insert(operand_, "(?:") += ')';
    write(quantifier + (!is_posix_ && take("?") ? "?" : ""), operand_);
    is_repeated_ = true;
    return true;
  }

  std::string counts() {
    const unsigned long least = number(10, 1, kNone, rest_.empty() ? rc::error_brace : rc::error_badbrace);
    std::string text = '{' + std::to_string(least) + (take(",") ? "," : "");
    if (text.back() == ',' && sees_digit()) {
      const unsigned long most = number(10, 1, kNone, rc::error_badbrace);
      if (most < least) refuse(rc::error_badbrace, "the counts are in the wrong order");
      text += std::to_string(most);
    }
    if (!take(is_basic_ ? "\\}" : "}"))
      refuse(rest_.empty() ? rc::error_brace : rc::error_badbrace, "the count is not closed");
    return text + '}';
  }

  void atom() {
    const std::size_t start = result_.pattern.size();
    if (take(".")) {
      write(is_posix_ ? "[^\\x00]" : "[^\\n\\r]");
    } else if (take("[")) {
      const bool is_negated = take("^");
      write_set(bracket_expression(), is_negated);
    } else if (!take("\\")) {
      write_byte(next(rc::error_escape));
    } else if ((!is_posix_ || is_basic_) && sees_digit() && !sees("0")) {
      backreference();
    } else if (const Atom escaped = escape(); escaped.byte) {
      write_byte(*escaped.byte);
    } else {
      write_set(escaped.set, false);
    }
    operand_ = start;
  }

  void backreference() {
    const unsigned long group = number(10, 1, is_basic_ ? 1 : kNone, rc::error_backref);
    const bool is_open =
        std::any_of(open_.begin(), open_.end(), [&](const Group& each) { return each.number == group; });
    if (is_basic_ && (is_open || group > result_.groups))
      refuse(rc::error_backref, "that group has not been closed");
    last_reference_ = std::max(last_reference_, group);
    write("(?:\\" + std::to_string(group) + ')');
  }

  void write_byte(unsigned byte) {
    constexpr std::string_view kDigits = "0123456789ABCDEF";
    if (is_alphanumeric(static_cast<unsigned char>(byte))) return write(std::string{static_cast<char>(byte)});
    write(std::string{'\\', 'x', kDigits[byte / 16], kDigits[byte % 16]});
  }

  /// The library folds case before it negates, as the standard does.
  void write_set(const Bytes& set, bool is_negated) {
    if (set.none()) return write(is_negated ? "[\\x00-\\xFF]" : "[^\\x00-\\xFF]");
    write(is_negated ? "[^" : "[");
    for (unsigned first = 0; first < set.size(); ++first) {
      if (!set[first]) continue;
      write_byte(first);
      const unsigned start = first;
      while (first + 1 < set.size() && set[first + 1]) ++first;
      if (first == start) continue;
      write("-");
      write_byte(first);
    }
    write("]");
  }

  rc::match_flag_type flags_;
  bool is_basic_;
  Translation result_;
  std::vector<Group> open_;
  std::size_t operand_ = kNone;  // Where what a quantifier would repeat starts in the result.
  bool is_repeated_ = false;
  bool starts_branch_ = true;
  unsigned long last_reference_ = 0;
};

}  // namespace rxjit::compat::detail
