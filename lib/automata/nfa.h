// Thompson's construction, over characters rather than bytes: `\w` is one state, however many encodings it
// has.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "automata/graph.h"
#include "rxjit/options.h"
#include "support/id.h"
#include "support/utf8.h"
#include "syntax/char_set.h"
#include "syntax/expr.h"
#include "syntax/look.h"

namespace rxjit::detail {

enum class Direction : std::uint8_t { Forward, Reverse };

using NfaStateId = Id<struct NfaStateTag>;
/// The place of a pattern among those that one NFA was built from.
using PatternId = Id<struct PatternTag>;

struct Nfa {
  enum class Kind : std::uint8_t {
    Chars,    ///< Reads a character of `sets[operand]`.
    Split,    ///< Goes to `next`, and with lower priority to `alternative()`.
    Look,     ///< Goes on where `look` holds, of `sets[operand]` if it is about a set.
    Around,   ///< Goes on where `look` holds of `lookarounds[operand]`.
    Capture,  ///< Records the position in slot `operand`. Group g has slots 2g and 2g + 1.
    Match,    ///< `pattern()` has matched.
  };

  struct State {
    Kind kind = Kind::Match;
    Look look;
    NfaStateId next{};
    std::uint32_t operand = 0;

    [[nodiscard]] NfaStateId alternative() const {
      assert(kind == Kind::Split);
      return NfaStateId{operand};
    }
    [[nodiscard]] PatternId pattern() const {
      assert(kind == Kind::Match);
      return PatternId{operand};
    }
  };

  std::vector<State> states;
  std::vector<CharSet> sets;
  /// Each reads towards the position that it tests, so a lookahead's is a reverse NFA. One that is inside
  /// another comes before it in the outermost NFA's list.
  std::vector<Nfa> lookarounds;
  NfaStateId start{};
  /// What `start` forks to: the start of each of several patterns, or a graph's starts.
  std::vector<NfaStateId> entries;
  Encoding encoding = Encoding::Bytes;
  /// A reverse NFA reads a match from its end to its start, and records no groups.
  Direction direction = Direction::Forward;
  /// No match starts after the start of the text.
  bool anchored = false;

  /// Both are for a state of kind `Look`.
  [[nodiscard]] const CharSet& chars_of(const State& state) const {
    return state.look.is_about_set() ? sets[state.operand] : CharSet::strays();
  }
  [[nodiscard]] bool holds(const State& state, Neighbor before, Neighbor after) const {
    return detail::holds(state.look, chars_of(state), before, after);
  }
};

/// Throws the `Error` for a node that is beyond an NFA.
[[noreturn]] void refuse_beyond_nfa();

/// Each throws `Error` if the NFA would be too large. An `&` or a `~` is built by derivatives, and its
/// minimal DFA becomes a part of the NFA.
[[nodiscard]] Nfa thompson(const Expr& expr, Encoding encoding, const Limits& limits = {},
                           Direction direction = Direction::Forward);

/// A forward NFA in which each of `patterns` has its own match state.
[[nodiscard]] Nfa thompson(std::span<const Expr> patterns, Encoding encoding, const Limits& limits);

[[nodiscard]] Nfa thompson(const Graph& graph, Encoding encoding, const Limits& limits);
/// What a node becomes there.
[[nodiscard]] constexpr NfaStateId state_of(Graph::Node node) { return NfaStateId{node + 1}; }

/// At least the states that `expr` needs, apart from those for `&` and `~`. It saturates.
[[nodiscard]] std::uint64_t count_states(const Expr& expr);
/// Throws what `thompson` would, and is quicker. Returns `count_states`.
std::uint64_t check_size(const Expr& expr, Encoding encoding, const Limits& limits);

}  // namespace rxjit::detail
