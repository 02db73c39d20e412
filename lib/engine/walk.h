// Walking a DFA over text, a table lookup for each byte. One loop serves whole tables and lazy DFAs, in both
// directions.
//
// The answer is the last position at which the DFA accepted. For `a+` from the start of "aab", the walk
// accepts at 1 and 2, and the `b` leads to the dead state, from which nothing is accepted: so it stops,
// with 2.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <tuple>

#include "automata/dfa_table.h"
#include "engine/acceleration.h"

namespace rxjit::detail {

/// A DFA on its way through a text.
struct Walk {
  const char* at = nullptr;
  /// Where the text ends in the DFA's direction.
  const char* limit = nullptr;
  /// From here on, an idle edge stops the walk. It is `limit` if nothing should.
  const char* yield = nullptr;
  /// The last position at which the DFA accepted, or null.
  const char* accepted = nullptr;
  Row row = 0;
};

enum class Stop : std::uint8_t {
  Dead,
  Limit,
  Idle,  ///< After an idle edge.
  Slow,  ///< Before a slow edge.
};

template <Direction kDirection>
[[nodiscard]] unsigned next_byte(const char* at) {
  return static_cast<unsigned char>(kDirection == Direction::Forward ? at[0] : at[-1]);
}

/// Takes edges until one of those stops it.
template <Direction kDirection>
Stop walk_table(const DfaTable& table, Walk& walk) {
  constexpr std::ptrdiff_t kStep = kDirection == Direction::Forward ? 1 : -1;
  const Edge* const cells = table.cells.data();
  const Symbol* const symbols = table.alphabet->byte_symbols().data();
  const char* const limit = walk.limit;
  const char* const yield = walk.yield;
  const char* at = walk.at;
  const char* accepted = walk.accepted;
  Row row = walk.row;
  const auto stop = [&](Stop reason) {
    std::tie(walk.at, walk.accepted, walk.row) = std::tuple(at, accepted, row);
    return reason;
  };
  const bool has_accelerators = !table.accelerators.empty();
  for (;;) {
    if (has_accelerators) accelerate<kDirection>(table, at, limit, row);
    if (at == limit) break;
    const Edge edge = (cells + symbols[next_byte<kDirection>(at)])[row];
    if ((edge & kSlowEdge) != 0) return stop(Stop::Slow);
    if ((edge & kAcceptEdge) != 0) accepted = at;
    at += kStep;
    // In a loop, no load need wait for the one before it.
    if ((edge & ~kAcceptEdge) == row) {
      while (at != limit && cells[row + symbols[next_byte<kDirection>(at)]] == edge) at += kStep;
      if (edge != row) accepted = at - kStep;
    }
    row = edge & kRowBits;
    if (row == 0) return stop(Stop::Dead);
    if (kDirection == Direction::Forward && at >= yield && (edge & kIdleEdge) != 0) return stop(Stop::Idle);
  }
  return stop(Stop::Limit);
}

/// A whole DFA. `LazyDfa` has the same members.
struct BuiltDfa {
  const DfaTable& rows;

  [[nodiscard]] const DfaTable& table() const { return rows; }
  [[nodiscard]] Row start(Context behind) const { return rows.starts[behind]; }
  [[nodiscard]] bool accepts(Row row, Context ahead) const { return rows.accepts(row, ahead); }
  [[nodiscard]] Edge edge(const Walk& walk, Symbol symbol) const { return rows.cells[walk.row + symbol]; }
  template <Direction kDirection>
  Stop advance(Walk& walk) const {
    return walk_table<kDirection>(rows, walk);
  }
};

/// Takes slow edges for as long as they come. Empty if the walk can go on.
template <Direction kDirection>
[[gnu::noinline]] std::optional<Stop> take_slow_edges(auto& dfa, std::string_view text, Walk& walk) {
  const Alphabet& alphabet = *dfa.table().alphabet;
  do {
    const auto [symbol, size] =
        alphabet.read(text, static_cast<std::size_t>(walk.at - text.data()), kDirection);
    const Edge edge = dfa.edge(walk, symbol);
    if (edge == kSlowEdge) return Stop::Slow;
    if ((edge & kAcceptEdge) != 0) walk.accepted = walk.at;
    walk.at = kDirection == Direction::Forward ? walk.at + size : walk.at - size;
    walk.row = edge & kRowBits;
    if (walk.row == 0) return Stop::Dead;
    if (walk.at >= walk.yield && (edge & kIdleEdge) != 0) return Stop::Idle;
  } while (walk.at != walk.limit &&
           dfa.table().on_byte(walk.row, next_byte<kDirection>(walk.at)) == kSlowEdge);
  return std::nullopt;
}

/// Starts `dfa` at `walk.at` in `text`, and walks until the answer is in `walk.accepted` (`Dead` or `Limit`),
/// until it is idle with no match behind it (`Idle`), or until a lazy DFA gives up (`Slow`).
template <Direction kDirection>
[[gnu::always_inline]] inline Stop walk_dfa(auto& dfa, std::string_view text, Walk& walk) {
  const auto context = [&](Direction direction) {
    return dfa.table().alphabet->context_at(text, static_cast<std::size_t>(walk.at - text.data()), direction);
  };
  walk.row = dfa.start(context(kDirection == Direction::Forward ? Direction::Reverse : Direction::Forward));
  for (;;) {
    std::optional<Stop> stop = dfa.template advance<kDirection>(walk);
    if (stop == Stop::Slow) stop = take_slow_edges<kDirection>(dfa, text, walk);
    if (!stop) continue;
    if (stop == Stop::Idle && (walk.accepted != nullptr || walk.at == walk.limit)) {
      walk.yield = walk.limit;
      continue;
    }
    if (stop == Stop::Limit && dfa.accepts(walk.row, context(kDirection))) {
      walk.accepted = walk.at;
    }
    return *stop;
  }
}

}  // namespace rxjit::detail
