#include "language/style.h"

#include "language/language.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

/// A class of more than this many is taken to mean those of its members that are in Σ.
constexpr std::size_t kMaxWrittenOut = 4;

/// Such as `01`, `{0, 1}` or `a-z0-9`.
CharSet read_alphabet(std::string_view text, Encoding encoding) {
  static const Regex kList(R"(\{?\s*\S(\s*,\s*\S)+\s*\}?)");
  const bool is_list = kList.full_match(text);
  const bool is_enclosed = text.size() > 2 && ((text.front() == '{' && text.back() == '}' && is_list) ||
                                               (text.front() == '[' && text.back() == ']'));
  if (is_enclosed) text = text.substr(1, text.size() - 2);
  std::u32string codes;
  for (std::size_t at = 0; at < text.size();) {
    const Char next = char_at(text, at, encoding);
    if (encoding == Encoding::Utf8 && is_stray(next.code))
      throw Error(ErrorCode::Syntax, "the alphabet is not valid UTF-8", "turn Unicode off for one of bytes");
    if (!is_list || next.code != ' ') codes += next.code;
    at += next.size;
  }
  CharSet chars;
  for (std::size_t i = 0; i < codes.size(); i += is_list ? 2 : 1) {
    const bool is_range = !is_list && i + 2 < codes.size() && codes[i + 1] == '-' &&
                          codes[i] < codes[i + 2] && word_chars().contains(codes[i]) &&
                          word_chars().contains(codes[i + 2]);
    const char32_t first = codes[i];
    chars = chars | CharSet::range(first, codes[i += is_range ? 2 : 0]);
  }
  return encoding == Encoding::Utf8 ? chars & CharSet::scalars() : chars;
}

}  // namespace

Style Style::of(const Conventions& conventions, Encoding encoding) {
  Style style{encoding, conventions.textbook};
  if (!conventions.alphabet.empty()) style.alphabet = read_alphabet(conventions.alphabet, encoding);
  return style;
}

CharSet Style::universe() const { return alphabet.value_or(universe_of(encoding)); }

CharSet Style::restricted(const CharSet& chars) const {
  if (!alphabet) return chars;
  const CharSet inside = chars & *alphabet;
  if (members_of(chars, kMaxWrittenOut)) {
    // Another case of a member may come from ignoring case.
    const CharSet outside = chars - fold_case(inside, true);
    if (!outside.empty())
      throw Error(ErrorCode::Syntax,
                  "the symbol " + printable(CharSet::of(outside.ranges().front().first)) +
                      " is not in the alphabet " + printable(*alphabet),
                  "add it to --alphabet");
  }
  return inside;
}

std::optional<std::u32string> members_of(const CharSet& chars, std::size_t limit) {
  std::u32string members;
  for (const auto [first, last] : chars.ranges()) {
    if (members.size() + (last - first) >= limit) return std::nullopt;
    for (char32_t code = first; code <= last; ++code) members += code;
  }
  return members;
}

}  // namespace rxjit::detail
