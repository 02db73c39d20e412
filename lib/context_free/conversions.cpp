#include "context_free/conversions.h"

#include <map>
#include <set>
#include <tuple>

#include "context_free/normal_forms.h"
#include "language/drawing.h"
#include "language/grammar_form.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"

namespace rxjit::detail {
namespace {

using State = Pushdown::State;
using StackSymbol = Pushdown::StackSymbol;

constexpr std::size_t kMoveWork = 40;

/// Puts a new symbol beneath the stack, and returns it.
StackSymbol add_bottom(Pushdown& pushdown) {
  return pushdown.first_stack.emplace_back(pushdown.add_symbol(Namer(pushdown.symbols).fresh("⊥")));
}

State add_state(Pushdown& pushdown, const std::string& name) {
  return pushdown.states.add_node(Namer(pushdown.states.names).fresh(name));
}

/// The triple construction, from the start down, so that only triples that are asked for are made.
class TripleBuilder {
 public:
  TripleBuilder(const Pushdown& given, const Limits& limits)
      : pushdown_(accepting_by(ContextFree::Acceptance::EmptyStack, given, limits)),
        given_moves_(given.moves.size()),
        budget_(limits) {
    // A move that pops nothing can be made on an empty stack, so then there must always be something to pop.
    const bool always_pops =
        std::ranges::all_of(given.moves, [](const auto& move) { return move.pop.has_value(); });
    if (given.acceptance == pushdown_.acceptance && (given.first_stack.empty() || !always_pops)) {
      const StackSymbol bottom = add_bottom(pushdown_);
      const State end = add_state(pushdown_, "end");
      for (State state = 0; state < end; ++state) pushdown_.moves.push_back({state, {}, bottom, {}, end});
    }
    for (std::uint32_t index = 0; index < pushdown_.moves.size(); ++index) {
      const Pushdown::Move& move = pushdown_.moves[index];
      moves_[{move.from, move.pop.value_or(kAnyTop)}].push_back(index);
      if (move.pop && move.push.empty()) landings_.insert(move.to);
    }
  }

  Grammar build() && {
    grammar_.encoding = pushdown_.style.encoding;
    grammar_.start = grammar_.add_nonterminal("S");
    for (const State start : std::set(pushdown_.states.starts.begin(), pushdown_.states.starts.end())) {
      for (const State end : landings_)
        add_productions({grammar_.start}, start, word_of(pushdown_.first_stack), end);
    }
    for (std::size_t next = 0; next < triples_.size(); ++next)
      expand(static_cast<Nonterminal>(next + 1), triples_[next]);
    return std::move(grammar_);
  }

 private:
  static constexpr StackSymbol kAnyTop = ~StackSymbol{0};

  /// A word of stack symbols is an index into `links_`, and 0 is the empty one.
  using Word = std::uint32_t;
  using Link = std::pair<StackSymbol, Word>;
  using Triple = std::tuple<State, Word, State>;

  Word word_of(std::span<const StackSymbol> symbols, Word rest = 0) {
    budget_.spend(4 * symbols.size());
    for (std::size_t i = symbols.size(); i-- > 0;) {
      const auto [entry, is_new] = words_.try_emplace({symbols[i], rest}, links_.size());
      if (is_new) links_.push_back(entry->first);
      rest = entry->second;
    }
    return rest;
  }

  GrammarSymbol nonterminal(State from, Word word, State to) {
    const auto [entry, is_new] = ids_.try_emplace({from, word, to}, grammar_.names.size());
    if (!is_new) return {false, entry->second};
    triples_.push_back(entry->first);
    Pushdown::Stack symbols;
    for (Word rest = word; rest != 0 && symbols.size() < 100; rest = links_[rest].second)
      symbols.push_back(links_[rest].first);
    const std::vector<std::string>& states = pushdown_.states.names;
    const std::string name =
        '<' + states[from] + ',' + pushdown_.stack_text(symbols) + ',' + states[to] + '>';
    budget_.spend(kMoveWork + name.size());
    grammar_.add_nonterminal(namer_.fresh(
        name.size() < 80 && is_nonterminal_name(name) ? name : 'N' + std::to_string(entry->second)));
    return {false, entry->second};
  }

  [[nodiscard]] bool can_move(State state, StackSymbol top) const {
    return moves_.contains({state, top}) || moves_.contains({state, kAnyTop});
  }

  /// Each way to go on from `head` by popping `word`, from one state to another.
  void add_productions(const Grammar::Production& head, State from, Word word, State to) {
    const auto add = [&](std::initializer_list<GrammarSymbol> rest) {
      budget_.spend(kMoveWork);
      std::vector<GrammarSymbol>& right = grammar_.productions.emplace_back(head).right;
      right.insert(right.end(), rest);
    };
    budget_.spend(1);
    if (word == 0 && from == to) add({});
    const auto [top, rest] = links_[word];
    if (word == 0 || !can_move(from, top)) return;
    if (rest == 0) return add({nonterminal(from, word, to)});
    for (const State middle : landings_) {
      budget_.spend(4);
      if (can_move(middle, links_[rest].first))
        add({nonterminal(from, word_of({&top, 1}), middle), nonterminal(middle, rest, to)});
    }
  }

  void expand(Nonterminal left, Triple triple) {
    const auto [from, word, to] = triple;
    if (links_[word].second != 0) return add_productions({left}, from, word, to);
    for (const StackSymbol top : {links_[word].first, kAnyTop}) {
      const auto found = moves_.find({from, top});
      for (const std::uint32_t index :
           found == moves_.end() ? std::span<const std::uint32_t>() : found->second) {
        const Pushdown::Move& move = pushdown_.moves[index];
        Grammar::Production head{left};
        if (index < given_moves_) head.origin = index;
        if (move.on) head.right.push_back(grammar_.terminal(*move.on));
        add_productions(head, move.to, word_of(move.push, move.pop ? 0 : word), to);
      }
    }
  }

  Pushdown pushdown_;
  std::size_t given_moves_;
  Budget budget_;
  std::map<std::pair<State, StackSymbol>, std::vector<std::uint32_t>> moves_;
  std::set<State> landings_;  // Where it can be just after the stack has shrunk.
  std::vector<Link> links_{Link()};
  std::map<Link, Word> words_;
  std::vector<Triple> triples_;  // Of each nonterminal after the start.
  std::map<Triple, Nonterminal> ids_;
  Namer namer_;
  Grammar grammar_;
};

}  // namespace

Pushdown pushdown_of(const Grammar& grammar, const Style& style, Recorder& recorder) {
  Pushdown pushdown{.states = {{"q"}, {0}},
                    .first_stack = {grammar.start},
                    .acceptance = ContextFree::Acceptance::EmptyStack,
                    .style = style};
  Namer namer;
  const auto add_symbol = [&](const std::string& name) {
    return pushdown.add_symbol(namer.fresh(names_empty_string(name) ? '[' + name + ']' : name));
  };
  for (const std::string& name : grammar.names) add_symbol(name);
  for (const CharSet& chars : grammar.terminals)
    add_symbol(visible_char(chars).value_or(label_text(chars, {style.encoding}).substr(0, 100)));
  const auto symbol_of = [&](GrammarSymbol each) {
    return static_cast<StackSymbol>(each.id + (each.is_terminal ? grammar.names.size() : 0));
  };
  const auto report = [&](const auto& cause) {
    recorder.write([&] { return cause() + "  gives  " + pushdown.move_text(pushdown.moves.back()) + '\n'; });
  };
  const GrammarWriter writer(grammar);
  std::set<GrammarSymbol> used;
  for (const Grammar::Production& production : grammar.productions) {
    pushdown.moves.push_back({.pop = production.left});
    std::ranges::transform(production.right, std::back_inserter(pushdown.moves.back().push), symbol_of);
    used.insert(production.right.begin(), production.right.end());
    report([&] { return writer.production(production); });
  }
  for (const GrammarSymbol& symbol : used) {
    if (!symbol.is_terminal) continue;
    pushdown.moves.push_back({.on = grammar.terminals[symbol.id], .pop = symbol_of(symbol)});
    report([&] { return "the terminal " + writer.symbols({&symbol, 1}); });
  }
  return pushdown;
}

Grammar grammar_of(const Pushdown& pushdown, const Limits& limits, Recorder& recorder) {
  Recorder silent;
  const Grammar grammar = without_useless_symbols(TripleBuilder(pushdown, limits).build(), silent);
  const GrammarWriter writer(grammar);
  recorder.write([] {
    return "<p,X,q> derives what takes the automaton from p to q, and pops X; those that derive nothing are "
           "left out\n";
  });
  for (const Grammar::Production& each : grammar.productions) {
    recorder.write([&] {
      return (each.origin                  ? pushdown.move_text(pushdown.moves[*each.origin])
              : each.left == grammar.start ? "the start"
                                           : "emptying the stack") +
             "  gives  " + writer.production(each) + '\n';
    });
  }
  return grammar;
}

Pushdown accepting_by(ContextFree::Acceptance acceptance, Pushdown pushdown, const Limits& limits) {
  if (std::exchange(pushdown.acceptance, acceptance) == acceptance) return pushdown;
  const StackSymbol bottom = add_bottom(pushdown);
  const State end = add_state(pushdown, "end");
  if (acceptance == ContextFree::Acceptance::FinalState) {
    for (State state = 0; state < end; ++state) pushdown.moves.push_back({state, {}, bottom, {}, end});
    pushdown.states.accepting = {end};
    return pushdown;
  }
  std::vector<State> emptiers = std::exchange(pushdown.states.accepting, {});
  emptiers.push_back(end);
  Budget(limits).spend(kMoveWork * emptiers.size() * pushdown.symbols.size());
  for (const State state : emptiers) {
    for (StackSymbol symbol = 0; symbol <= bottom; ++symbol)
      pushdown.moves.push_back({state, {}, symbol, {}, end});
  }
  return pushdown;
}

}  // namespace rxjit::detail
