#include "syntax/perl_escape.h"

#include <string>

#include "support/utf8.h"
#include "syntax/named_classes.h"
#include "syntax/printable.h"
#include "syntax/surrogates.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

class EscapeParser {
 public:
  EscapeParser(Reader& reader, const TreeBuilder& tree)
      : reader_(reader), tree_(tree), start_(reader.offset() - 1) {}

  ClassItem parse() {
    if (reader_.at_end())
      reader_.fail(start_, "the pattern ends in a backslash", R"(to match one, write \\)");
    if (dialect().has_python_escapes) check_python_escape();
    if (reader_.sees_any("01234567")) return coded(reader_.take_number(8, 3).value_or(0));
    if (reader_.sees_any("89")) return reader_.take();
    if (!reader_.sees_any(dialect().escapes) || is_bare_letter()) return plain();
    const char32_t letter = reader_.take();
    if (letter == 'v' && dialect().classes != Dialect::Classes::Pcre) return U'\v';
    switch (letter) {
      case 'd':
      case 'D':
      case 'h':
      case 'H':
      case 's':
      case 'S':
      case 'v':
      case 'V':
      case 'w':
      case 'W': return tree_.shorthand_class(letter);
      case 'a': return U'\a';
      case 'e': return U'\x1B';
      case 'f': return U'\f';
      case 'n': return U'\n';
      case 'r': return U'\r';
      case 't': return U'\t';
      case 'c': return control();
      case 'o': return byte_or_char(braced_number(8));
      case 'x':
        return reader_.sees("{") ? byte_or_char(braced_number(16))
                                 : coded(hex(dialect().least_hex_digits, 2));
      case 'u': return scalar(utf16());
      case 'U': return scalar(hex(8, 8));
      case 'N': return named_char();
      case 'p': return property(false);
      case 'P': return property(true);
      default: reader_.seek(start_ + 1); return plain();
    }
  }

 private:
  [[nodiscard]] const Dialect& dialect() const { return tree_.dialect(); }
  [[nodiscard]] bool escapes_any_letter() const {
    return tree_.flags().unicode ? dialect().escapes_any_letter : dialect().escapes_any_letter_in_bytes;
  }

  void check_python_escape() const {
    const std::string_view rest = reader_.rest();
    const bool is_large_octal =
        reader_.sees_any("4567") && rest.size() >= 3 && rest.find_first_not_of("01234567") >= 3;
    if (is_large_octal || reader_.sees_any("89") ||
        (reader_.sees_any("xuU") && rest.substr(1).starts_with('{')) ||
        (reader_.sees_any("uUN") && !tree_.flags().unicode)) {
      reader_.take();
      reader_.fail(
          start_, "this dialect has no such escape",
          R"(a byte is \xE9, or \351 up to \377; with Unicode on, a character is \u20AC or \U0001F600)");
    }
  }

  /// Where any letter may stand for itself, so does one that lacks its braces.
  [[nodiscard]] bool is_bare_letter() const {
    return escapes_any_letter() && reader_.sees_any("opP") && !reader_.rest().substr(1).starts_with('{');
  }

  char32_t plain() {
    const bool is_unsupported =
        dialect().escapes_utf8 && (reader_.sees_any("yY") || reader_.sees("C-") || reader_.sees("M-"));
    const char32_t letter = take_char(reader_, tree_.flags());
    const std::string written = printable(reader_.since(start_));
    if (is_unsupported)
      reader_.refuse(start_, written + " is not supported",
                     R"(write \X for a grapheme, or \x and a code for a character)");
    if (letter < 0x80 && letter != '_' && word_chars().contains(letter) && !escapes_any_letter())
      reader_.fail(start_, "unknown escape " + written,
                   "to match a backslash and the letter, write \\" + written);
    return letter;
  }

  /// From an escape that can name a byte.
  char32_t coded(std::uint32_t value) {
    if (!dialect().escapes_utf8 || !tree_.flags().unicode || value < 0x80) return byte_or_char(value);
    std::string bytes(1, static_cast<char>(value));
    while (char_after(bytes, 0).size == 1 && bytes.size() < 4 && reader_.eat("\\"))
      bytes += static_cast<char>(reader_.eat("x") ? hex(0, 2) : reader_.take_number(8, 3).value_or(0));
    if (char_after(bytes, 0).size != bytes.size() || bytes.size() == 1)
      reader_.fail(start_, "in this dialect that is a byte, and these are not valid UTF-8",
                   R"(for a character, write \x{E9})");
    return char_after(bytes, 0).code;
  }

  char32_t named_char() {
    const auto value = reader_.eat("{U+") ? reader_.take_number(16) : std::nullopt;
    if (!value || !reader_.eat("}"))
      reader_.fail(start_, R"(\N names a character only by its code)", R"(as in \N{U+E9})");
    return scalar(*value);
  }

  char32_t control() {
    const char32_t letter = reader_.at_end() ? 0 : reader_.take();
    const char32_t capital = letter >= 'a' && letter <= 'z' ? letter - 0x20 : letter;
    const bool is_pcre = dialect().classes == Dialect::Classes::Pcre;
    if (capital < (is_pcre ? U' ' : U'?') || capital > (is_pcre ? U'~' : U'_'))
      reader_.fail(start_, R"(\c needs a letter after it)", R"(\cA is \x01)");
    return capital ^ 0x40;
  }

  std::uint32_t braced_number(int base) {
    const auto value = reader_.eat("{") ? reader_.take_number(base) : std::nullopt;
    if (!value || !reader_.eat("}")) {
      reader_.fail(start_, "the escape needs digits between braces", R"(as in \x{1F600} or \o{101})");
    }
    return *value;
  }

  std::uint32_t hex(std::size_t least_digits, std::size_t width) {
    if (reader_.sees("{")) return braced_number(16);
    const std::size_t digits = reader_.offset();
    const auto value = reader_.take_number(16, width);
    if (reader_.offset() - digits < least_digits) {
      reader_.fail(start_, "the escape needs " + std::to_string(width) + " hexadecimal digits",
                   R"(or any number of them between braces, as in \x{A})");
    }
    return value.value_or(0);
  }

  /// ECMAScript and JSON write a character beyond U+FFFF as two escaped surrogates.
  std::uint32_t utf16() {
    const std::uint32_t high = hex(4, 4);
    if (dialect().has_surrogates || (high >> 10) != (0xD800 >> 10) || !reader_.eat("\\u")) return high;
    const std::uint32_t low = hex(4, 4);
    return (low >> 10) == (0xDC00 >> 10) ? 0x10000 + ((high & 0x3FF) << 10) + (low & 0x3FF) : high;
  }

  [[nodiscard]] char32_t scalar(std::uint32_t value) const {
    if (dialect().has_surrogates ? value > kMaxChar : !is_scalar(value)) {
      reader_.fail(start_, "the escape names no Unicode character",
                   "codes go up to 10FFFF, and leave out the surrogates D800 to DFFF");
    }
    return value;
  }

  [[nodiscard]] char32_t byte_or_char(std::uint32_t value) const {
    return !tree_.flags().unicode && value <= 0xFF ? char_of_byte(value) : scalar(value);
  }

  CharSet property(bool negate) {
    std::string query = property_query();
    if (query.starts_with('^')) {
      query.erase(0, 1);
      negate = !negate;
    }
    if (const std::size_t unequal = query.find("!="); unequal != std::string::npos) {
      query.erase(unequal, 1);
      negate = !negate;
    }
    if (!tree_.flags().unicode && !dialect().reads_bytes) {
      reader_.fail(start_, "Unicode properties need Unicode on", R"(write (?u:\p{...}))");
    }
    const auto chars = property_chars(query, tree_.flags());
    if (!chars) {
      reader_.fail(start_, "unknown Unicode property " + printable(query),
                   "name a general category (Lu), a script (Greek) or a binary property (Emoji)");
    }
    return negate ? tree_.negated(*chars) : *chars;
  }

  std::string property_query() {
    const std::size_t name = reader_.offset();
    if (reader_.eat("{")) {
      if (const auto query = reader_.take_until("}")) return std::string(*query);
    } else if (!reader_.at_end()) {
      reader_.take();
      return std::string(reader_.since(name));
    }
    reader_.fail(start_, "the property needs a name", R"(as in \pL or \p{Greek})");
  }

  Reader& reader_;
  const TreeBuilder& tree_;
  std::size_t start_;
};

}  // namespace

char32_t take_char(Reader& reader, const Flags& flags) {
  if (!flags.unicode) return flags.dialect->reads_bytes ? reader.take_byte() : reader.take();
  if (!flags.dialect->has_surrogates) return reader.take();
  const std::size_t start = reader.offset();
  if (const std::optional<char32_t> surrogate = leading_surrogate(reader.rest())) {
    reader.seek(start + utf8_size(*surrogate));
    return *surrogate;
  }
  // Later on, a stray byte could not be told from the surrogate that has its code.
  const char32_t code = reader.take();
  if (is_stray(code))
    reader.fail(start, "the pattern is not valid UTF-8", "save it as UTF-8, or turn Unicode off");
  return code;
}

ClassItem parse_escape(Reader& reader, const TreeBuilder& tree) { return EscapeParser(reader, tree).parse(); }

void skip_verbose_space(Reader& reader, const Flags& flags) {
  const auto is_space = [&](char32_t code) {
    switch (flags.dialect->classes) {
      case Dialect::Classes::Oniguruma: return code < 0x80 && code != '\v' && space_chars().contains(code);
      case Dialect::Classes::Python: return code < 0x80 && space_chars().contains(code);
      case Dialect::Classes::Pcre:
        // These are Unicode's Pattern_White_Space.
        return (code < 0x80 && space_chars().contains(code)) || code == 0x85 || code == char_of_byte(0x85) ||
               code == 0x200E || code == 0x200F || code == 0x2028 || code == 0x2029;
      default: return space_chars().contains(code);
    }
  };
  while (flags.verbose && !reader.at_end()) {
    const std::size_t start = reader.offset();
    if (reader.eat("#")) {
      while (!reader.at_end() && reader.take() != '\n') continue;
    } else if (!is_space(take_char(reader, flags))) {
      return reader.seek(start);
    }
  }
}

}  // namespace rxjit::detail
