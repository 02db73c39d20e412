// Byte classes, extended to characters: a symbol is a class of characters that an NFA cannot tell apart.
//
// A multi-byte character is one symbol, so `\w+` has the same two DFA states with Unicode as without, and
// Unicode `\b` is as easy as ASCII's. An ASCII byte gives its symbol by one lookup. Others are decoded first.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "automata/nfa.h"

namespace rxjit::detail {

using Symbol = std::uint16_t;

class Alphabet {
 public:
  /// Empty if there would be too many symbols, or if `nfa` reads bytes but asks about Unicode words.
  [[nodiscard]] static std::optional<Alphabet> of(const Nfa& nfa);

  [[nodiscard]] std::size_t size() const { return examples_.size(); }

  /// The symbol of each byte, or `size()` where the byte alone does not tell.
  [[nodiscard]] const std::array<Symbol, 256>& byte_symbols() const { return byte_symbols_; }

  struct Reading {
    Symbol symbol;
    unsigned size;  ///< In bytes.
  };
  /// The next character from `at` in `direction`. There must be one.
  [[nodiscard]] Reading read(std::string_view text, std::size_t at, Direction direction) const {
    const bool is_forward = direction == Direction::Forward;
    const std::size_t first = is_forward ? at : at - 1;
    const Symbol symbol = byte_symbols_[byte_at(text, first)];
    if (symbol != size()) return {symbol, 1};
    if (text[first] == '\n' && first + 1 == text.size()) return {static_cast<Symbol>(size() - 1), 1};
    const Char next = is_forward ? char_after(text, at) : char_before(text, at);
    return {next.code < short_symbols_.size() ? short_symbols_[next.code] : search(next.code), next.size};
  }

  /// One member of `symbol`, and all of them.
  [[nodiscard]] char32_t example(Symbol symbol) const { return examples_[symbol]; }
  [[nodiscard]] CharSet members(Symbol symbol) const;
  /// The symbols that `read` can give for a byte that does not tell its own.
  [[nodiscard]] const std::vector<Symbol>& decoded_symbols() const { return decoded_symbols_; }

  /// The first of the sides that the NFA's assertions treat as `side`. For a character, it is never `Edge`.
  [[nodiscard]] Side coarse(Side side) const { return coarse_sides_[static_cast<std::size_t>(side)]; }
  [[nodiscard]] Side side(Symbol symbol) const { return sides_[symbol]; }

 private:
  Alphabet() = default;
  [[nodiscard]] Symbol search(char32_t code) const;
  void index_characters(Encoding encoding);

  // The characters from one start up to the next have one symbol.
  std::vector<char32_t> starts_;
  std::vector<Symbol> symbols_;

  std::array<Symbol, 256> byte_symbols_{};
  std::vector<Symbol> short_symbols_;  // For the characters of up to two bytes.
  std::vector<Symbol> decoded_symbols_;
  std::vector<char32_t> examples_;
  std::vector<Side> sides_;
  std::array<Side, kSideCount> coarse_sides_{};
};

}  // namespace rxjit::detail
