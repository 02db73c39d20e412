// Thompson's construction, over characters rather than bytes: `\w` is one state, however many encodings it
// has.
#pragma once

#include <cstdint>
#include <vector>

#include "syntax/char_set.h"
#include "syntax/expr.h"
#include "syntax/look.h"
#include "syntax/utf8.h"

namespace rxjit::detail {

enum class Direction : std::uint8_t { Forward, Reverse };

using NfaStateId = std::uint32_t;

struct Nfa {
  enum class Kind : std::uint8_t {
    Chars,    ///< Reads a character of `sets[operand]`.
    Split,    ///< Goes to `next`, and with lower priority to `operand`.
    Look,     ///< Goes on where `look` holds.
    Capture,  ///< Records the position in slot `operand`. Group g has slots 2g and 2g + 1.
    Match,    ///< Pattern `operand` has matched.
  };

  struct State {
    Kind kind = Kind::Match;
    Look look;
    NfaStateId next = 0;
    std::uint32_t operand = 0;
  };

  std::vector<State> states;
  std::vector<CharSet> sets;
  NfaStateId start = 0;
  Encoding encoding = Encoding::Bytes;
  /// A reverse NFA reads a match from its end to its start, and records no groups.
  Direction direction = Direction::Forward;
  /// No match starts after the start of the text.
  bool anchored = false;
};

/// Throws `Error` if the NFA would be too large.
[[nodiscard]] Nfa thompson(const Expr& expr, Encoding encoding, Direction direction = Direction::Forward);

}  // namespace rxjit::detail
