#include "syntax/look.h"

#include <array>

#include "syntax/unicode.h"

namespace rxjit::detail {

bool Look::holds(Side before, Side after) const {
  const auto is_word = [&](Side side) {
    return side == Side::AsciiWord || (unicode && side == Side::UnicodeWord);
  };
  const auto is_line_feed = [](Side side) { return side == Side::LineFeed || side == Side::FinalLineFeed; };
  const auto bounds_line = [&](Side side) { return side == Side::Edge || is_line_feed(side); };
  const auto bounds_crlf_line = [&](Side side) {
    const bool splits_crlf = before == Side::CarriageReturn && is_line_feed(after);
    return (bounds_line(side) || side == Side::CarriageReturn) && !splits_crlf;
  };
  switch (kind) {
    case Kind::TextStart: return before == Side::Edge;
    case Kind::TextEnd: return after == Side::Edge;
    case Kind::TextEndOrFinalLineFeed: return after == Side::Edge || after == Side::FinalLineFeed;
    case Kind::LineStart: return bounds_line(before);
    case Kind::LineEnd: return bounds_line(after);
    case Kind::CrlfLineStart: return bounds_crlf_line(before);
    case Kind::CrlfLineEnd: return bounds_crlf_line(after);
    case Kind::WordBoundary: return is_word(before) != is_word(after);
    case Kind::NotWordBoundary: return is_word(before) == is_word(after);
    case Kind::WordStart: return !is_word(before) && is_word(after);
    case Kind::WordEnd: return is_word(before) && !is_word(after);
    case Kind::NoWordBefore: return !is_word(before);
    case Kind::NoWordAfter: return !is_word(after);
    default: return false;
  }
}

std::string_view Look::name() const {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {R"(\A)", R"(\z)", R"(\Z)", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", R"(\b)", R"(\B)", R"(\b{start})",
       R"(\b{end})", R"(\b{start-half})", R"(\b{end-half})", "?<=", "?<!", "?=", "?!"});
  return kNames[static_cast<std::size_t>(kind)];
}

Side side_of(char32_t code) {
  if (code < 0x80) return kAsciiSides[code];
  return word_chars().contains(code) ? Side::UnicodeWord : Side::Other;
}

}  // namespace rxjit::detail
