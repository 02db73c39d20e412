#include "syntax/perl_escape.h"

#include <string>

#include "support/utf8.h"
#include "syntax/printable.h"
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
    if (reader_.sees_any(kDigits)) return octal();
    if (reader_.sees_any("wWdDsShH")) return tree_.shorthand_class(reader_.take());
    const char32_t letter = reader_.take();
    switch (letter) {
      case 'a': return U'\a';
      case 'e': return U'\x1B';
      case 'f': return U'\f';
      case 'n': return U'\n';
      case 'r': return U'\r';
      case 't': return U'\t';
      case 'v': return U'\v';
      case 'c': return control();
      case 'o': return byte_or_char(braced_number(8));
      case 'x': return byte_or_char(hex(2));
      case 'u': return scalar(utf16());
      case 'U': return scalar(hex(8));
      case 'p': return property(false);
      case 'P': return property(true);
      default: break;
    }
    if (letter < 0x80 && letter != '_' && word_chars().contains(letter)) {
      reader_.fail(start_, "unknown escape " + printable(reader_.since(start_)),
                   "to match a backslash and the letter, write \\" + printable(reader_.since(start_)));
    }
    return letter;
  }

 private:
  /// As in Perl, digits are a backreference if there is one digit, or that many groups; otherwise octal.
  char32_t octal() {
    const std::size_t digits = reader_.offset();
    const bool may_be_octal = reader_.sees_any("01234567");
    if (!reader_.sees("0")) {
      const std::uint32_t group = reader_.take_number().value_or(0);
      if (group < 10 || group <= tree_.capture_count() || !may_be_octal) reader_.refuse_backreference(start_);
      reader_.seek(digits);
    }
    return byte_or_char(reader_.take_number(8, 3).value_or(0));
  }

  char32_t control() {
    const char32_t letter = reader_.at_end() ? 0 : reader_.take();
    const char32_t capital = letter >= 'a' && letter <= 'z' ? letter - 0x20 : letter;
    if (capital < '?' || capital > '_')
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

  std::uint32_t hex(std::size_t width) {
    if (reader_.sees("{")) return braced_number(16);
    const std::size_t digits = reader_.offset();
    const auto value = reader_.take_number(16, width);
    if (!value || reader_.offset() - digits != width) {
      reader_.fail(start_, "the escape needs " + std::to_string(width) + " hexadecimal digits",
                   R"(or any number of them between braces, as in \x{A})");
    }
    return *value;
  }

  /// ECMAScript and JSON write a character beyond U+FFFF as two escaped surrogates.
  std::uint32_t utf16() {
    const std::uint32_t high = hex(4);
    if ((high >> 10) != (0xD800 >> 10) || !reader_.eat("\\u")) return high;
    const std::uint32_t low = hex(4);
    return (low >> 10) == (0xDC00 >> 10) ? 0x10000 + ((high & 0x3FF) << 10) + (low & 0x3FF) : high;
  }

  [[nodiscard]] char32_t scalar(std::uint32_t value) const {
    if (!is_scalar(value)) {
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
    if (!tree_.flags().unicode) {
      reader_.fail(start_, "Unicode properties need Unicode on", R"(write (?u:\p{...}))");
    }
    const auto chars = unicode_property(query);
    if (!chars) {
      reader_.fail(start_, "unknown Unicode property " + printable(query),
                   "name a general category (Lu), a script (Greek) or a binary property (Emoji)");
    }
    return negate ? tree_.negated(tree_.folded(*chars)) : tree_.folded(*chars);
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

ClassItem parse_escape(Reader& reader, const TreeBuilder& tree) { return EscapeParser(reader, tree).parse(); }

void skip_verbose_space(Reader& reader, const Flags& flags) {
  while (flags.verbose && !reader.at_end()) {
    if (reader.eat("#")) {
      while (!reader.at_end() && reader.take() != '\n') continue;
    } else if (space_chars().contains(char_after(reader.rest(), 0).code)) {
      reader.take();
    } else {
      return;
    }
  }
}

}  // namespace rxjit::detail
