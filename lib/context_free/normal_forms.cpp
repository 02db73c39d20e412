#include "context_free/normal_forms.h"

#include <map>
#include <set>

#include "context_free/analysis.h"
#include "language/grammar_form.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

using Production = Grammar::Production;

/// Each nullable symbol doubles its production, so one with more than this many is cut in pairs first.
constexpr std::size_t kMaxNullables = 6;
constexpr std::size_t kProductionWork = 30;

std::string members_text(const Grammar& grammar, const std::vector<bool>& flags, bool wanted) {
  std::vector<std::string> names;
  for (Nonterminal id = 0; id < flags.size(); ++id) {
    if (flags[id] == wanted) names.push_back(printable(grammar.names[id]));
  }
  return set_text(names, std::identity());
}

bool is_unit(const Production& production) {
  return production.right.size() == 1 && !production.right[0].is_terminal;
}

bool has_start_on_right(const Grammar& grammar) {
  return std::ranges::any_of(grammar.productions, [&](const Production& each) {
    return std::ranges::count(each.right, GrammarSymbol{false, grammar.start}) > 0;
  });
}

class Normalizer {
 public:
  Normalizer(Grammar grammar, const Limits& limits, Recorder& recorder)
      : grammar_(std::move(grammar)), budget_(limits), recorder_(recorder), namer_(grammar_.names) {}

  Grammar run(ContextFree::NormalForm form) && {
    using enum ContextFree::NormalForm;
    if (form == Reduced) return without_useless_symbols(grammar_, recorder_);
    if (form >= EpsilonFree) remove_empty_rules();
    if (form >= UnitFree) {
      show_grammar();
      remove_unit_rules();
    }
    if (form == Chomsky) {
      show_grammar();
      const std::size_t before = grammar_.productions.size();
      grammar_ = without_useless_symbols(grammar_, recorder_);
      if (grammar_.productions.size() != before) show_grammar();
      separate_terminals();
      cut_in_pairs([](const Production&) { return true; });
    }
    return std::move(grammar_);
  }

 private:
  void show_grammar() {
    recorder_.write([&] { return "which gives\n" + grammar_text(grammar_) + '\n'; });
  }

  /// The productions so far, which are then to be added again.
  std::vector<Production> take_productions() {
    known_.clear();
    return std::exchange(grammar_.productions, {});
  }

  void add(Production production) {
    budget_.spend(kProductionWork + (4 * production.right.size()));
    if (known_.insert(production).second) grammar_.productions.push_back(std::move(production));
  }

  void remove_empty_rules() {
    std::vector<bool> nullable = nullable_set(grammar_);
    const auto is_nullable = [&](GrammarSymbol symbol) { return !symbol.is_terminal && nullable[symbol.id]; };
    cut_in_pairs([&](const Production& each) {
      return std::cmp_greater(std::ranges::count_if(each.right, is_nullable), kMaxNullables);
    });
    nullable = nullable_set(grammar_);
    recorder_.write([&] { return "nullable: " + members_text(grammar_, nullable, true) + '\n'; });
    const GrammarWriter writer(grammar_);
    for (const Production& production : take_productions()) {
      std::vector<std::vector<GrammarSymbol>> variants(1);
      for (const GrammarSymbol symbol : production.right) {
        const std::vector<std::vector<GrammarSymbol>> without =
            is_nullable(symbol) ? variants : decltype(variants)();
        for (std::vector<GrammarSymbol>& variant : variants) variant.push_back(symbol);
        variants.insert(variants.end(), without.begin(), without.end());
      }
      std::erase(variants, std::vector<GrammarSymbol>());
      for (const std::vector<GrammarSymbol>& variant : variants) add({production.left, variant});
      if (variants.size() == 1) continue;
      recorder_.write([&] {
        const auto text = [&](const std::vector<GrammarSymbol>& each) { return writer.symbols(each); };
        return writer.production(production) +
               (variants.empty() ? "  is dropped" : "  gives  " + list_text(variants, text, " | ")) + '\n';
      });
    }
    if (nullable[grammar_.start]) keep_empty_string();
  }

  void keep_empty_string() {
    if (const Nonterminal old = grammar_.start; has_start_on_right(grammar_)) {
      grammar_.start = grammar_.add_nonterminal(namer_.fresh("S0"));
      add({grammar_.start, {{false, old}}});
    }
    add({grammar_.start});
    recorder_.write([&] {
      return "the language has ε, which only " + printable(grammar_.names[grammar_.start]) + " now derives\n";
    });
  }

  void remove_unit_rules() {
    const std::vector<std::vector<std::uint32_t>> by_left = productions_by_left(grammar_);
    const std::vector<Production> productions = take_productions();
    for (Nonterminal left = 0; left < by_left.size(); ++left) {
      std::vector<Nonterminal> reached{left};
      std::set<Nonterminal> seen{left};
      for (std::size_t next = 0; next < reached.size(); ++next) {
        for (const std::uint32_t index : by_left[reached[next]]) {
          const Production& each = productions[index];
          budget_.spend(4);
          if (!is_unit(each)) add({left, each.right});
          if (is_unit(each) && seen.insert(each.right[0].id).second) reached.push_back(each.right[0].id);
        }
      }
      if (reached.size() == 1) continue;
      recorder_.write([&] {
        const auto name = [&](Nonterminal id) { return printable(grammar_.names[id]); };
        return name(left) + " reaches " + set_text(std::span(reached).subspan(1), name) +
               " by unit rules, and takes their other productions\n";
      });
    }
  }

  /// The nonterminal that stands for `right` and nothing else.
  GrammarSymbol stand_in(const std::vector<GrammarSymbol>& right, const std::string& name) {
    const auto [entry, is_new] = stand_ins_.try_emplace(right, grammar_.names.size());
    if (is_new) {
      add({grammar_.add_nonterminal(namer_.fresh(name)), right});
      recorder_.write(
          [&] { return "add " + GrammarWriter(grammar_).production(grammar_.productions.back()) + '\n'; });
    }
    return {false, entry->second};
  }

  void separate_terminals() {
    stand_ins_.clear();
    for (Production& production : take_productions()) {
      for (GrammarSymbol& symbol : production.right) {
        if (!symbol.is_terminal || production.right.size() == 1) continue;
        const std::string name = "T_" + visible_char(grammar_.terminals[symbol.id]).value_or(" ");
        symbol = stand_in({symbol}, is_nonterminal_name(name) && !name.ends_with('\'')
                                        ? name
                                        : 'T' + std::to_string(stand_ins_.size() + 1));
      }
      add(std::move(production));
    }
  }

  /// `A -> B C D` becomes `A -> B X1` and `X1 -> C D`.
  void cut_in_pairs(const auto& is_chosen) {
    stand_ins_.clear();
    for (Production& production : take_productions()) {
      std::vector<GrammarSymbol>& right = production.right;
      for (const bool cuts = is_chosen(production); cuts && right.size() > 2; right.pop_back())
        right.end()[-2] =
            stand_in({right.end() - 2, right.end()}, 'X' + std::to_string(stand_ins_.size() + 1));
      add(std::move(production));
    }
  }

  Grammar grammar_;
  Budget budget_;
  Recorder& recorder_;
  Namer namer_;
  std::set<Production> known_;
  std::map<std::vector<GrammarSymbol>, Nonterminal> stand_ins_;
};

}  // namespace

Grammar normal_form(Grammar grammar, ContextFree::NormalForm form, const Limits& limits, Recorder& recorder) {
  recorder.next_part();
  return Normalizer(std::move(grammar), limits, recorder).run(form);
}

Grammar without_useless_symbols(const Grammar& grammar, Recorder& recorder) {
  const std::vector<bool> generating = generating_set(grammar);
  const auto generates = [&](const Production& each) {
    return std::ranges::all_of(
        each.right, [&](GrammarSymbol symbol) { return symbol.is_terminal || generating[symbol.id]; });
  };
  const std::vector<std::vector<std::uint32_t>> by_left = productions_by_left(grammar);
  std::vector<bool> is_reached(by_left.size());
  for (std::vector<Nonterminal> pending{grammar.start}; !pending.empty();) {
    const Nonterminal left = pending.back();
    pending.pop_back();
    if (is_reached[left]) continue;
    is_reached[left] = true;
    for (const std::uint32_t index : by_left[left]) {
      if (!generates(grammar.productions[index])) continue;
      for (const GrammarSymbol symbol : grammar.productions[index].right) {
        if (!symbol.is_terminal) pending.push_back(symbol.id);
      }
    }
  }
  recorder.write([&] {
    std::vector<bool> is_lost(is_reached.size());
    for (Nonterminal id = 0; id < is_lost.size(); ++id) is_lost[id] = generating[id] && !is_reached[id];
    return "deriving no string: " + members_text(grammar, generating, false) +
           "; then not reached: " + members_text(grammar, is_lost, true) + '\n';
  });

  Grammar result = grammar;
  result.names.clear();
  std::vector<Nonterminal> ids(by_left.size());
  for (Nonterminal id = 0; id < ids.size(); ++id) {
    if (is_reached[id]) ids[id] = result.add_nonterminal(grammar.names[id]);
  }
  result.start = ids[grammar.start];
  std::erase_if(result.productions,
                [&](const Production& each) { return !is_reached[each.left] || !generates(each); });
  for (Production& each : result.productions) {
    each.left = ids[each.left];
    for (GrammarSymbol& symbol : each.right) symbol.id = symbol.is_terminal ? symbol.id : ids[symbol.id];
  }
  return result;
}

bool is_in_chomsky_form(const Grammar& grammar) {
  const bool may_be_empty = !has_start_on_right(grammar);
  return std::ranges::all_of(grammar.productions, [&](const Production& each) {
    const auto terminals = std::ranges::count_if(each.right, &GrammarSymbol::is_terminal);
    return each.right.empty() ? each.left == grammar.start && may_be_empty
                              : each.right.size() == (terminals == 0 ? 2 : 1);
  });
}

}  // namespace rxjit::detail
