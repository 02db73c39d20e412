#include "context_free/earley.h"

#include <limits>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "context_free/analysis.h"
#include "language/members.h"

namespace rxjit::detail {
namespace {

using InputState = std::uint32_t;

/// Its states are offsets.
class WordInput {
 public:
  WordInput(const Grammar& grammar, std::string_view word, Budget& budget)
      : grammar_(grammar), word_(word), followers_(follow_sets(grammar, budget)) {
    if (word.size() > std::numeric_limits<InputState>::max()) budget.refuse();
  }

  [[nodiscard]] static InputState start() { return 0; }
  [[nodiscard]] bool accepts(InputState state) const { return state == word_.size(); }
  /// Nothing at one position depends on a later one, and taking them in turn keeps the work in the cache.
  [[nodiscard]] static InputState turn(InputState state) { return state; }
  [[nodiscard]] std::size_t reach() const { return reach_; }

  void for_each_move(InputState state, std::uint32_t terminal, const auto& visit) {
    if (accepts(state) || !grammar_.terminals[terminal].contains(next(state).code)) return;
    reach_ = std::max<std::size_t>(reach_, state + next(state).size);
    visit(next(state).code, state + next(state).size);
  }

  /// Without this, `S -> a S` would end at every position, for every position before it.
  [[nodiscard]] bool may_end(Nonterminal left, InputState state) const {
    return accepts(state) ? followers_[left].has_end : followers_[left].chars.contains(next(state).code);
  }

 private:
  [[nodiscard]] Char next(InputState state) const { return char_at(word_, state, grammar_.encoding); }

  const Grammar& grammar_;
  std::string_view word_;
  std::vector<Followers> followers_;
  std::size_t reach_ = 0;
};

class DfaInput {
 public:
  DfaInput(const Grammar& grammar, const Language& language, Budget& budget) : language_(language) {
    const std::vector<CharSet> members = language.alphabet->members();
    for (const CharSet& terminal : grammar.terminals) {
      budget.spend(16 * members.size());
      std::u32string& examples = examples_.emplace_back();
      for (const CharSet& chars : members) examples += readable_chars(chars & terminal, 1);
      std::ranges::sort(examples, {}, readable_rank);
    }
  }

  [[nodiscard]] InputState start() const { return language_.start(); }
  [[nodiscard]] bool accepts(InputState state) const { return language_.accepts(StateId{state}); }
  [[nodiscard]] static InputState turn(InputState /*state*/) { return 0; }
  [[nodiscard]] static bool may_end(Nonterminal /*left*/, InputState /*state*/) { return true; }

  void for_each_move(InputState state, std::uint32_t terminal, const auto& visit) const {
    for (const char32_t code : examples_[terminal]) {
      if (const StateId target = language_.step(StateId{state}, code); target != kDeadState)
        visit(code, target);
    }
  }

 private:
  const Language& language_;
  /// For each terminal, a member in each symbol of the DFA.
  std::vector<std::u32string> examples_;
};

template <class Input>
class Earley {
 public:
  Earley(const Grammar& grammar, Input& input, Budget& budget)
      : grammar_(grammar), input_(input), budget_(budget), productions_(productions_by_left(grammar)) {
    std::uint32_t dots = 0;
    for (const Grammar::Production& each : grammar.productions)
      first_dots_.push_back(std::exchange(dots, dots + static_cast<std::uint32_t>(each.right.size()) + 1));
    budget.spend(dots);
  }

  /// Returns the complete item for the whole input. Only by going on after the first tree can it tell whether
  /// there is another.
  std::optional<std::uint32_t> search(Nonterminal root, bool stops_at_first) {
    predict(root, input_.start());
    std::optional<ItemId> goal;
    while (!agenda_.empty() && !(goal && stops_at_first)) {
      const ItemId id = std::get<2>(agenda_.top());
      agenda_.pop();
      if (std::exchange(items_[id].is_finished, true)) continue;
      const Item item = items_[id];
      const Grammar::Production& production = grammar_.productions[item.production];
      if (item.dot < production.right.size()) {
        const GrammarSymbol next = production.right[item.dot];
        next.is_terminal ? scan(id, next.id) : wait(id, next.id);
      } else if (complete(id, production.left) && production.left == root && item.from == input_.start() &&
                 input_.accepts(item.to)) {
        goal = id;
      }
    }
    return goal;
  }

  std::optional<ParseTree> parse(Nonterminal root, bool stops_at_first) {
    const std::optional<ItemId> goal = search(root, stops_at_first);
    return goal ? std::optional(tree_of(*goal)) : std::nullopt;
  }

 private:
  using ItemId = std::uint32_t;
  /// The characters, and then the productions. Both saturate.
  using Cost = std::pair<std::uint32_t, std::uint32_t>;

  using Task = std::tuple<InputState, Cost, ItemId>;

  // In steps of a budget.
  static constexpr std::size_t kTryWork = 1;
  static constexpr std::size_t kItemWork = 25;

  struct Item {
    std::uint32_t production = 0;
    std::uint32_t dot = 0;
    InputState from = 0;
    InputState to = 0;
    Cost cost{0, 1};
    /// The item with the dot one symbol back, and the character or the complete item that is that symbol.
    ItemId previous = 0;
    std::uint32_t last = 0;
    bool is_finished = false;
    bool is_ambiguous = false;
  };

  /// A nonterminal at a state: the items that need it there, and its complete items from there.
  struct Call {
    /// With a copy of each, so that they are read in order.
    std::vector<std::pair<ItemId, Item>> waiting;
    std::vector<ItemId> complete;
  };

  /// A dot in the grammar, or a nonterminal, between two states.
  struct Span {
    std::uint32_t what;
    InputState from;
    InputState to;

    friend bool operator==(const Span&, const Span&) = default;
  };
  struct SpanHash {
    std::size_t operator()(const Span& span) const noexcept {
      return (((std::uint64_t{span.to} * 0x9E3779B97F4A7C15) + span.what) * 0xD1B54A32D192ED03) + span.from;
    }
  };

  static Cost sum(Cost a, Cost b) {
    const auto add = [](std::uint32_t x, std::uint32_t y) { return x + std::min(y, ~x); };
    return {add(a.first, b.first), add(a.second, b.second)};
  }

  void offer(const Item& item) {
    const auto [entry, is_new] =
        ids_.try_emplace({first_dots_[item.production] + item.dot, item.from, item.to}, items_.size());
    budget_.spend(is_new ? kItemWork : kTryWork);
    if (is_new) items_.push_back(item);
    Item& known = items_[entry->second];
    const bool is_cheaper = item.cost < known.cost && !known.is_finished;
    if (is_cheaper) known = item;
    known.is_ambiguous = !is_new;
    if (is_new || is_cheaper) agenda_.emplace(Input::turn(item.to), item.cost, entry->second);
  }

  void advance(ItemId id, Item item, InputState to, Cost cost, std::uint32_t last) {
    offer({item.production, item.dot + 1, item.from, to, sum(item.cost, cost), id, last});
  }

  Call& predict(Nonterminal left, InputState state) {
    const auto [entry, is_new] = calls_.try_emplace({left, state, state});
    if (is_new) {
      for (const std::uint32_t production : productions_[left]) offer({production, 0, state, state});
    }
    return entry->second;
  }

  void scan(ItemId id, std::uint32_t terminal) {
    input_.for_each_move(items_[id].to, terminal,
                         [&](char32_t code, InputState to) { advance(id, items_[id], to, {1, 0}, code); });
  }

  void wait(ItemId id, Nonterminal next) {
    Call& call = predict(next, items_[id].to);
    call.waiting.emplace_back(id, items_[id]);
    for (const ItemId done : call.complete) advance(id, items_[id], items_[done].to, items_[done].cost, done);
  }

  /// Returns whether it is the first for its nonterminal and its states.
  bool complete(ItemId id, Nonterminal left) {
    const Item item = items_[id];
    if (!input_.may_end(left, item.to)) return false;
    const auto [first, is_new] = completed_.try_emplace({left, item.from, item.to}, id);
    items_[first->second].is_ambiguous |= !is_new;
    if (!is_new) return false;
    Call& call = calls_[{left, item.from, item.from}];
    call.complete.push_back(id);
    for (const auto& [waiting, copy] : call.waiting) advance(waiting, copy, item.to, item.cost, id);
    return true;
  }

  ParseTree tree_of(ItemId goal) {
    struct Pending {
      GrammarSymbol symbol;
      std::uint32_t last;
      std::uint32_t depth;
    };
    ParseTree tree;
    std::vector<std::size_t> open;  // The nodes whose ends are not known yet.
    std::vector<Pending> pending{{{false, grammar_.productions[items_[goal].production].left}, goal, 0}};
    while (!pending.empty()) {
      const auto [symbol, last, depth] = pending.back();
      pending.pop_back();
      budget_.spend(kItemWork);
      for (; open.size() > depth; open.pop_back()) tree.nodes[open.back()].end = tree.word.size();
      open.push_back(tree.nodes.size());
      tree.nodes.push_back(
          {symbol, symbol.is_terminal ? 0 : items_[last].production, depth, tree.word.size()});
      if (symbol.is_terminal) append_char(tree.word, last);
      for (ItemId id = last; !symbol.is_terminal; id = items_[id].previous) {
        const Item& item = items_[id];
        tree.is_ambiguous |= item.is_ambiguous;
        if (item.dot == 0) break;
        pending.push_back({grammar_.productions[item.production].right[item.dot - 1], item.last, depth + 1});
      }
    }
    for (const std::size_t node : open) tree.nodes[node].end = tree.word.size();
    return tree;
  }

  const Grammar& grammar_;
  Input& input_;
  Budget& budget_;
  std::vector<std::vector<std::uint32_t>> productions_;
  std::vector<std::uint32_t> first_dots_;  // For each production.
  std::vector<Item> items_;
  std::unordered_map<Span, ItemId, SpanHash> ids_;
  std::unordered_map<Span, ItemId, SpanHash> completed_;
  std::unordered_map<Span, Call, SpanHash> calls_;
  std::priority_queue<Task, std::vector<Task>, std::greater<>> agenda_;
};

}  // namespace

bool derives(const Grammar& grammar, std::string_view word, const Limits& limits) {
  Budget budget(limits);
  WordInput input(grammar, word, budget);
  return Earley(grammar, input, budget).search(grammar.start, true).has_value();
}

Parse parse_word(const Grammar& grammar, std::string_view word, const Limits& limits) {
  Budget budget(limits);
  WordInput input(grammar, word, budget);
  std::optional<ParseTree> tree = Earley(grammar, input, budget).parse(grammar.start, false);
  return {std::move(tree), input.reach()};
}

std::optional<std::string> shortest_word(const Grammar& grammar, Nonterminal root, const Language& language,
                                         const Limits& limits) {
  Budget budget(limits);
  DfaInput input(grammar, language, budget);
  std::optional<ParseTree> tree = Earley(grammar, input, budget).parse(root, true);
  return tree ? std::optional(std::move(tree->word)) : std::nullopt;
}

}  // namespace rxjit::detail
