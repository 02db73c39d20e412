// Assertions about the characters on either side of a position.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/utf8.h"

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

}  // namespace rxjit::detail
