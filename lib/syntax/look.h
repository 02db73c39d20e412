// Assertions about the characters on either side of a position.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/utf8.h"
#include "syntax/char_set.h"
#include "syntax/unicode.h"

namespace rxjit::detail {

/// All that an assertion can ask about one neighbouring character.
enum class Side : std::uint8_t {
  Other,
  LineFeed,
  FinalLineFeed,  ///< A line feed that is the last byte of the text.
  CarriageReturn,
  AsciiWord,
  UnicodeWord,  ///< A word character outside ASCII.
  Edge,         ///< There is no character: the text starts or ends here.
};
inline constexpr std::array kSides{
    Side::Other,     Side::LineFeed,    Side::FinalLineFeed, Side::CarriageReturn,
    Side::AsciiWord, Side::UnicodeWord, Side::Edge};

struct Look {
  enum class Kind : std::uint8_t {
    TextStart,
    TextEnd,
    TextEndOrFinalLineFeed,
    LineStart,
    InnerLineStart,  ///< Not after a line feed that ends the text.
    LineEnd,
    CrlfLineStart,
    CrlfLineEnd,
    WordBoundary,
    NotWordBoundary,
    WordStart,
    WordEnd,
    NoWordBefore,
    NoWordAfter,
    // These ask whether the neighbour is in a set, which is kept beside the Look.
    AfterMember,
    AfterNonMember,
    BeforeMember,
    BeforeNonMember,
  };

  Kind kind = Kind::TextStart;
  bool unicode = false;  ///< Whether characters outside ASCII can be word characters.
  WordChars words = WordChars::Unicode;

  [[nodiscard]] bool is_line_start() const { return kind == Kind::LineStart || kind == Kind::InnerLineStart; }
  [[nodiscard]] bool is_about_words() const { return kind >= Kind::WordBoundary && !is_about_set(); }
  [[nodiscard]] bool is_about_set() const { return kind >= Kind::AfterMember; }
  [[nodiscard]] bool looks_ahead() const { return kind >= Kind::BeforeMember; }
  [[nodiscard]] bool wants_member() const { return kind == Kind::AfterMember || kind == Kind::BeforeMember; }
  /// False for one that is about a set.
  [[nodiscard]] bool holds(Side before, Side after) const;
  /// As written in a pattern.
  [[nodiscard]] std::string_view name() const;

  friend bool operator==(const Look&, const Look&) = default;
};

inline bool Look::holds(Side before, Side after) const {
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
    case Kind::InnerLineStart: return before == Side::Edge || (is_line_feed(before) && after != Side::Edge);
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

/// Never `Edge` or `FinalLineFeed`, which depend on the character's place.
[[nodiscard]] Side side_of(char32_t code);

constexpr std::array<Side, 0x80> kAsciiSides = [] {
  std::array<Side, 0x80> sides{};
  for (unsigned code = 0; code < sides.size(); ++code) {
    if (code - '0' < 10 || (code | 0x20) - 'a' < 26 || code == '_') sides[code] = Side::AsciiWord;
  }
  sides['\n'] = Side::LineFeed;
  sides['\r'] = Side::CarriageReturn;
  return sides;
}();

[[nodiscard]] inline Side side_before(std::string_view text, std::size_t at) {
  if (at == 0) return Side::Edge;
  const unsigned byte = byte_at(text, at - 1);
  return byte < 0x80 ? kAsciiSides[byte] : side_of(char_before(text, at).code);
}

[[nodiscard]] inline Side side_after(std::string_view text, std::size_t at) {
  if (at == text.size()) return Side::Edge;
  const unsigned byte = byte_at(text, at);
  if (byte == '\n' && at + 1 == text.size()) return Side::FinalLineFeed;
  return byte < 0x80 ? kAsciiSides[byte] : side_of(char_after(text, at).code);
}

/// The character on one side of a position.
struct Neighbor {
  Side side = Side::Edge;
  char32_t code = kMaxChar + 1;  ///< At an edge, it is in no set.
};

/// `chars` is for a `look` that is about a set.
[[nodiscard]] bool holds(Look look, const CharSet& chars, Neighbor before, Neighbor after);
[[nodiscard]] bool holds_at(Look look, const CharSet& chars, Encoding encoding, std::string_view text,
                            std::size_t at);

}  // namespace rxjit::detail
