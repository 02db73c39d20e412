#include "syntax/look.h"

#include <array>

namespace rxjit::detail {

std::string_view Look::name() const {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {R"(\A)", R"(\z)", R"(\Z)", "(?m:^)", R"((?:\A|(?m:^)(?=(?s:.))))", "(?m:$)", "(?mR:^)", "(?mR:$)",
       R"(\b)", R"(\B)", R"(\b{start})", R"(\b{end})", R"(\b{start-half})", R"(\b{end-half})", "?<=", "?<!",
       "?=", "?!"});
  return kNames[static_cast<std::size_t>(kind)];
}

Side side_of(char32_t code) {
  if (code < 0x80) return kAsciiSides[code];
  return word_chars().contains(code) ? Side::UnicodeWord : Side::Other;
}

bool holds(Look look, const CharSet& chars, Neighbor before, Neighbor after) {
  if (look.is_about_set())
    return chars.contains(look.looks_ahead() ? after.code : before.code) == look.wants_member();
  const auto side = [&](Neighbor neighbor) {
    if (look.words == WordChars::Unicode || neighbor.code < 0x80 || !is_scalar(neighbor.code))
      return neighbor.side;
    return word_chars(look.words).contains(neighbor.code) ? Side::UnicodeWord : Side::Other;
  };
  return look.holds(side(before), side(after));
}

bool holds_at(Look look, const CharSet& chars, Encoding encoding, std::string_view text, std::size_t at) {
  Neighbor before{side_before(text, at)};
  Neighbor after{side_after(text, at)};
  const bool decodes = encoding == Encoding::Utf8 || look.unicode;
  if (at != 0) before.code = decodes ? char_before(text, at).code : char_of_byte(byte_at(text, at - 1));
  if (at != text.size()) after.code = decodes ? char_after(text, at).code : char_of_byte(byte_at(text, at));
  return holds(look, chars, before, after);
}

}  // namespace rxjit::detail
