// A context-free grammar as a plain value. A terminal is a class of characters.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "rxjit/working.h"
#include "support/utf8.h"
#include "syntax/char_set.h"

namespace rxjit::detail {

using Nonterminal = std::uint32_t;

struct GrammarSymbol {
  bool is_terminal = false;
  /// An index into a grammar's `terminals`, or a `Nonterminal`.
  std::uint32_t id = 0;

  friend auto operator<=>(const GrammarSymbol&, const GrammarSymbol&) = default;
};

class Grammar {
 public:
  struct Production {
    Nonterminal left = 0;
    std::vector<GrammarSymbol> right;
    /// What it was made from, for its maker.
    std::optional<std::uint32_t> origin;

    /// Whether a nonterminal stands only at that end.
    [[nodiscard]] bool is_linear(Linearity end) const {
      const std::ptrdiff_t skipped = right.empty() ? 0 : 1;
      const std::ptrdiff_t first = end == Linearity::Left ? skipped : 0;
      return std::all_of(right.begin() + first, right.end() - (skipped - first),
                         [](GrammarSymbol each) { return each.is_terminal; });
    }
    friend bool operator<(const Production& a, const Production& b) {
      return a.left != b.left ? a.left < b.left : a.right < b.right;
    }
  };

  /// One for each nonterminal.
  std::vector<std::string> names;
  /// No two are equal.
  std::vector<CharSet> terminals;
  std::vector<Production> productions;
  Nonterminal start = 0;
  Encoding encoding = Encoding::Utf8;

  Nonterminal add_nonterminal(std::string name) {
    names.push_back(std::move(name));
    return static_cast<Nonterminal>(names.size() - 1);
  }
  GrammarSymbol terminal(const CharSet& chars) {
    const auto [entry, is_new] =
        terminal_ids_.try_emplace(chars, static_cast<std::uint32_t>(terminals.size()));
    if (is_new) terminals.push_back(chars);
    return {true, entry->second};
  }

  [[nodiscard]] bool is_linear(Linearity end) const {
    return std::ranges::all_of(productions, [&](const Production& each) { return each.is_linear(end); });
  }

 private:
  std::unordered_map<CharSet, std::uint32_t, CharSet::Hash> terminal_ids_;
};

}  // namespace rxjit::detail
