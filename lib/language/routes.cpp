#include "language/routes.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "automata/budget.h"
#include "automata/minimize.h"
#include "language/drawing.h"
#include "language/operations.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

std::string name_of(StateId state) { return state == kDeadState ? "dead" : std::to_string(state); }

std::string block_text(std::span<const StateId> block) {
  std::vector<StateId> sorted(block.begin(), block.end());
  std::ranges::sort(sorted);
  return set_text(sorted, name_of);
}

std::string partition_text(std::span<const BlockId> block_of) {
  std::map<BlockId, std::vector<StateId>> blocks;
  for (StateId state{0}; state < block_of.size(); ++state) blocks[block_of[state]].push_back(state);
  std::string text;
  for (const auto& [id, members] : blocks) text += ' ' + block_text(members);
  return text + '\n';
}

/// Text is work too: the working for a large DFA can be far larger than the DFA.
void note(std::string& working, const std::string& text, Budget& budget) {
  budget.spend(text.size());
  working += text;
}

Dfa hopcroft(const Language& language, std::string* working) {
  if (working == nullptr) return minimize(language.dfa);
  const std::vector<CharSet> members = language.alphabet->members();
  Budget budget(language.limits);
  return minimize(language.dfa, [&](const Split& split) {
    const std::string reason = split.splitter.empty() ? "accepting"
                                                      : "going to " + block_text(split.splitter) + " on " +
                                                            label_text(members[split.symbol]);
    note(*working,
         reason + " splits " + block_text(split.smaller) + " from " + block_text(split.larger) + '\n',
         budget);
  });
}

/// Each round parts the states of a block whose edges lead to different blocks.
Dfa moore(const Language& language, std::string* working) {
  constexpr std::size_t kStateWork = 16;
  const Dfa& dfa = language.dfa;
  Budget budget(language.limits);
  std::vector<BlockId> blocks(dfa.size());
  for (std::size_t round = 0, count = 0;; ++round) {
    std::map<std::vector<BlockId>, BlockId> ids;
    std::vector<BlockId> refined;
    for (StateId state{0}; state < dfa.size(); ++state) {
      std::vector<BlockId> signature{dfa.accepts[state]};
      for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol)
        signature.push_back(blocks[dfa.target(state, symbol)]);
      budget.spend(kStateWork + signature.size());
      refined.push_back(
          ids.try_emplace(std::move(signature), static_cast<BlockId>(ids.size())).first->second);
    }
    if (std::exchange(count, ids.size()) == ids.size()) return quotient(dfa, blocks);
    blocks = std::move(refined);
    if (working != nullptr)
      note(*working, "round " + std::to_string(round) + ':' + partition_text(blocks), budget);
  }
}

/// Round k marks the pairs of states that a string of k characters tells apart. The pairs left are
/// equivalent.
Dfa table_filling(const Language& language, std::string* working) {
  const Dfa& dfa = language.dfa;
  Budget budget(language.limits);
  budget.spend(dfa.size() * dfa.size());
  std::vector<bool> marks(dfa.size() * dfa.size());
  const auto cell = [&](StateId a, StateId b) { return (std::max(a, b) * dfa.size()) + std::min(a, b); };
  const auto differ = [&](StateId a, StateId b) {
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
      if (marks[cell(dfa.target(a, symbol), dfa.target(b, symbol))]) return true;
    }
    return language.accepts(a) != language.accepts(b);
  };
  std::vector<std::pair<StateId, StateId>> unmarked;
  for (StateId a{0}; a < dfa.size(); ++a) {
    for (StateId b{a + 1}; b < dfa.size(); ++b) unmarked.emplace_back(a, b);
  }
  for (std::size_t round = 0;; ++round) {
    budget.spend(unmarked.size() * dfa.alphabet->size());
    std::vector<std::pair<StateId, StateId>> marked;
    std::ranges::copy_if(unmarked, std::back_inserter(marked),
                         [&](auto pair) { return differ(pair.first, pair.second); });
    if (marked.empty()) break;
    if (working != nullptr) *working += "round " + std::to_string(round) + " marks";
    for (const auto& [a, b] : marked) {
      marks[cell(a, b)] = true;
      if (working != nullptr) note(*working, " (" + name_of(a) + ", " + name_of(b) + ')', budget);
    }
    if (working != nullptr) *working += '\n';
    std::erase_if(unmarked, [&](auto pair) { return marks[cell(pair.first, pair.second)]; });
  }
  std::vector<BlockId> blocks(dfa.size());
  std::iota(blocks.begin(), blocks.end(), 0);
  for (const auto& [a, b] : unmarked) blocks[b] = blocks[a];
  if (working != nullptr) *working += "which leaves" + partition_text(blocks);
  return quotient(dfa, blocks);
}

Dfa double_reversal(const Language& language, std::string* working) {
  const Language reversed = reversal(language);
  if (working != nullptr)
    *working += "reversed and determinized once: " + table_of(graph_of(reversed.dfa), "live state");
  return reversal(reversed).dfa;
}

}  // namespace

Language minimal_by(Route route, const Language& language, std::string* working) {
  switch (route) {
    case Route::Moore: return language.with(moore(language, working));
    case Route::TableFilling: return language.with(table_filling(language, working));
    case Route::DoubleReversal: return language.with(double_reversal(language, working));
    default: return language.with(hopcroft(language, working));
  }
}

}  // namespace rxjit::detail
