// A pushdown automaton as a plain value, and its forms as text. docs/context-free.md has that of JSON, which
// later versions must go on reading.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "automata/graph.h"
#include "language/style.h"
#include "rxjit/context_free.h"

namespace rxjit::detail {

struct Pushdown {
  using State = Graph::Node;
  using StackSymbol = std::uint32_t;
  /// The top comes first.
  using Stack = std::vector<StackSymbol>;

  struct Move {
    State from = 0;
    /// It may read nothing, and may pop nothing.
    std::optional<CharSet> on;
    std::optional<StackSymbol> pop;
    Stack push;
    State to = 0;
  };

  /// It has no arcs.
  Graph states;
  /// The name of each.
  std::vector<std::string> symbols;
  Stack first_stack;
  std::vector<Move> moves;
  ContextFree::Acceptance acceptance = ContextFree::Acceptance::FinalState;
  Style style;

  StackSymbol add_symbol(std::string name) {
    symbols.push_back(std::move(name));
    return static_cast<StackSymbol>(symbols.size() - 1);
  }

  [[nodiscard]] std::string stack_text(std::span<const StackSymbol> stack) const;
  /// Such as "δ(p, a, Z) has (q, AZ)".
  [[nodiscard]] std::string move_text(const Move& move) const;
  [[nodiscard]] std::string in(Notation notation) const;
};

/// Throws `Error`.
[[nodiscard]] Pushdown read_pushdown(std::string_view text, const Options& options,
                                     const Conventions& conventions, std::vector<Description::Note>& notes);

}  // namespace rxjit::detail
