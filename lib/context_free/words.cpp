#include "context_free/words.h"

#include <map>

#include "context_free/analysis.h"
#include "context_free/earley.h"
#include "language/members.h"
#include "language/operations.h"

namespace rxjit::detail {
namespace {

/// The first words of a length are made of the first words of shorter ones, so only `count` of each are kept.
class WordLister {
 public:
  WordLister(const Grammar& grammar, std::size_t count, const Limits& limits)
      : grammar_(grammar), count_(count), budget_(limits), words_(grammar.names.size()) {}

  std::vector<std::string> list() && {
    std::vector<std::string> found;
    // A word has a part of at least half its length, so a gap that long is the end.
    for (std::size_t length = 0, longest = 1; length <= 2 * longest && found.size() < count_; ++length) {
      for (const Grammar::Production& production : grammar_.productions) {
        if (add_words(production, length)) longest = std::max(longest, length);
      }
      if (!words_[grammar_.start].contains(length)) continue;
      for (const std::u32string& ranks : words_[grammar_.start][length]) {
        std::string& word = found.emplace_back();
        for (const char32_t rank : ranks) append_char(word, char_of_rank(rank));
      }
    }
    found.resize(std::min(found.size(), count_));
    return found;
  }

 private:
  /// Each character is its `readable_rank`.
  using Words = std::vector<std::u32string>;

  /// Returns whether there are any.
  bool add_words(const Grammar::Production& production, std::size_t length) {
    const std::vector<GrammarSymbol>& right = production.right;
    Words more;
    budget_.spend(2);
    if (right.empty() && length == 0) more.emplace_back();
    if (right.size() == 1 && length == 1) {
      for (const char32_t code : readable_chars(grammar_.terminals[right[0].id], count_))
        more.emplace_back(1, readable_rank(code));
    }
    if (right.size() == 2) {
      const bool is_left_sparser = words_[right[0].id].size() <= words_[right[1].id].size();
      for (const auto& [part_length, parts] : words_[right[is_left_sparser ? 0 : 1].id]) {
        budget_.spend(4);
        const std::map<std::size_t, Words>& other = words_[right[is_left_sparser ? 1 : 0].id];
        const auto rest = other.find(length - part_length);
        if (rest != other.end())
          is_left_sparser ? join(parts, rest->second, more) : join(rest->second, parts, more);
      }
    }
    if (more.empty()) return false;
    Words& all = words_[production.left][length];
    std::ranges::move(more, std::back_inserter(all));
    std::ranges::sort(all);
    all.resize(std::min(count_, all.size() - std::ranges::unique(all).size()));
    return true;
  }

  void join(const Words& heads, const Words& tails, Words& joined) {
    for (std::size_t i = 0; i < std::min(count_, heads.size() * tails.size()); ++i)
      budget_.spend(16 + joined.emplace_back(heads[i / tails.size()] + tails[i % tails.size()]).size());
  }

  const Grammar& grammar_;
  std::size_t count_;
  Budget budget_;
  std::vector<std::map<std::size_t, Words>> words_;  // By nonterminal, and then by length.
};

class LoopFinder {
 public:
  LoopFinder(const Grammar& grammar, const Limits& limits)
      : grammar_(grammar),
        limits_(limits),
        budget_(limits),
        by_left_(productions_by_left(grammar)),
        everything_(all_strings(grammar.encoding, limits)) {}

  std::optional<ContextFree::Split> find() && {
    const Descent from_start = descend_from(grammar_.start);
    const std::vector<bool> is_bounded = bounded_set();
    for (const Nonterminal candidate : from_start.order) {
      if (is_bounded[candidate]) continue;
      const Descent around = descend_from(candidate);
      if (!around.steps.contains(candidate)) continue;
      ContextFree::Split split{.middle = word_of(candidate)};
      if (candidate != grammar_.start)
        std::tie(split.prefix, split.suffix) = context_of(candidate, from_start);
      std::tie(split.left_loop, split.right_loop) = context_of(candidate, around);
      return split;
    }
    return std::nullopt;
  }

 private:
  /// A breadth-first search down the productions. The root has a step only if it is met again.
  struct Descent {
    std::vector<Nonterminal> order;
    /// The production by which each was reached, and its side there.
    std::map<Nonterminal, std::pair<std::uint32_t, std::size_t>> steps;
  };

  Descent descend_from(Nonterminal root) {
    Descent descent{{root}};
    for (std::size_t next = 0; next < descent.order.size(); ++next) {
      for (const std::uint32_t index : by_left_[descent.order[next]]) {
        const std::vector<GrammarSymbol>& right = grammar_.productions[index].right;
        budget_.spend(16);
        for (std::size_t side = 0; right.size() == 2 && side < 2; ++side) {
          if (descent.steps.try_emplace(right[side].id, index, side).second && right[side].id != root)
            descent.order.push_back(right[side].id);
        }
      }
    }
    return descent;
  }

  /// Those that lead to no loop: with one production for all of its own, each would still derive a string.
  [[nodiscard]] std::vector<bool> bounded_set() const {
    Grammar all_at_once = grammar_;
    all_at_once.productions.assign(grammar_.names.size(), {});
    for (const Grammar::Production& each : grammar_.productions) {
      Grammar::Production& joined = all_at_once.productions[each.left];
      joined.left = each.left;
      joined.right.insert(joined.right.end(), each.right.begin(), each.right.end());
    }
    return generating_set(all_at_once);
  }

  /// What the root derives on either side of `target`.
  std::pair<std::string, std::string> context_of(Nonterminal target, const Descent& descent) {
    std::pair<std::string, std::string> sides;
    do {
      const auto [index, side] = descent.steps.at(target);
      const std::string sibling = word_of(grammar_.productions[index].right[1 - side].id);
      side == 0 ? sides.second += sibling : sides.first.insert(0, sibling);
      budget_.spend(sides.first.size() + sibling.size());
      target = grammar_.productions[index].left;
    } while (target != descent.order.front());
    return sides;
  }

  const std::string& word_of(Nonterminal id) {
    if (!words_.contains(id)) {
      budget_.spend(8 * grammar_.productions.size());
      words_[id] = shortest_word(grammar_, id, everything_, limits_).value();
    }
    return words_[id];
  }

  const Grammar& grammar_;
  const Limits& limits_;
  Budget budget_;
  std::vector<std::vector<std::uint32_t>> by_left_;
  Language everything_;
  std::map<Nonterminal, std::string> words_;
};

}  // namespace

std::vector<std::string> first_words(const Grammar& grammar, std::size_t count, const Limits& limits) {
  return WordLister(grammar, count, limits).list();
}

std::optional<ContextFree::Split> find_split(const Grammar& grammar, const Limits& limits) {
  return LoopFinder(grammar, limits).find();
}

std::optional<ContextFree::Split> split_of(const ParseTree& tree, const Grammar& grammar) {
  using Node = ParseTree::Node;
  const auto width = [](const Node* node) { return node->end - node->start; };
  std::vector<std::vector<const Node*>> above(grammar.names.size());  // By nonterminal.
  std::vector<const Node*> path;
  const Node* outer = nullptr;
  const Node* inner = nullptr;
  for (const Node& node : tree.nodes) {
    if (node.symbol.is_terminal) continue;
    for (; path.size() > node.depth; path.pop_back()) above[path.back()->symbol.id].pop_back();
    std::vector<const Node*>& same = above[node.symbol.id];
    if (!same.empty() && width(same.back()) > width(&node) &&
        (outer == nullptr || width(same.back()) < width(outer)))
      std::tie(outer, inner) = std::pair(same.back(), &node);
    same.push_back(&node);
    path.push_back(&node);
  }
  if (outer == nullptr) return std::nullopt;
  const auto part = [&](std::size_t from, std::size_t to) { return tree.word.substr(from, to - from); };
  return ContextFree::Split{part(0, outer->start), part(outer->start, inner->start),
                            part(inner->start, inner->end), part(inner->end, outer->end),
                            tree.word.substr(outer->end)};
}

}  // namespace rxjit::detail
