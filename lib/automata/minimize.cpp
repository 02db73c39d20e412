#include "automata/minimize.h"

#include <cassert>
#include <limits>
#include <map>
#include <numeric>
#include <span>
#include <utility>

#include "automata/predecessors.h"

namespace rxjit::detail {
namespace {

/// The states in one array, block by block. Marked states gather at the front of their block.
class Partition {
 public:
  explicit Partition(std::size_t size)
      : states_(size), places_(size), blocks_of_(size), blocks_{{0, 0, static_cast<std::uint32_t>(size)}} {
    std::iota(states_.begin(), states_.end(), StateId{0});
    std::iota(places_.begin(), places_.end(), 0);
  }

  [[nodiscard]] std::size_t size() const { return blocks_.size(); }
  [[nodiscard]] BlockId block_of(StateId state) const { return blocks_of_[state]; }
  [[nodiscard]] std::span<const BlockId> blocks() const { return blocks_of_; }
  [[nodiscard]] std::span<const StateId> members(BlockId id) const {
    return std::span(states_).subspan(blocks_[id].first, blocks_[id].end - blocks_[id].first);
  }

  /// At most once for a state between splits.
  void mark(StateId state) {
    Block& block = blocks_[block_of(state)];
    assert(block.marked_end <= places_[state] && places_[state] < block.end);
    if (block.marked_end == block.first) touched_.push_back(block_of(state));
    const StateId displaced = states_[block.marked_end++];
    std::swap(states_[places_[state]], states_[places_[displaced]]);
    std::swap(places_[state], places_[displaced]);
  }

  /// Parts the marked states of each block from the others. The smaller part becomes a new, last block.
  void split(const auto& watch) {
    for (const BlockId id : touched_) {
      const auto [first, middle, end] = blocks_[id];
      blocks_[id].marked_end = first;
      if (middle == end) continue;
      Block smaller{first, first, middle};
      Block larger{middle, middle, end};
      if (middle - first > end - middle) std::swap(smaller, larger);
      blocks_[id] = larger;
      blocks_.push_back(smaller);
      const auto added = static_cast<BlockId>(size() - 1);
      for (const StateId state : members(added)) blocks_of_[state] = added;
      watch(members(id), members(added));
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::uint32_t first;
    std::uint32_t marked_end;
    std::uint32_t end;
  };

  std::vector<StateId> states_;
  std::vector<std::uint32_t> places_;
  std::vector<BlockId> blocks_of_;
  std::vector<Block> blocks_;
  std::vector<BlockId> touched_;
};

Partition equivalent_states(const Dfa& dfa, const std::function<void(const Split&)>& watch) {
  Partition partition(dfa.size());
  std::vector<StateId> splitter;
  const auto split = [&](Symbol symbol) {
    partition.split([&](std::span<const StateId> larger, std::span<const StateId> smaller) {
      if (watch) watch({splitter, symbol, larger, smaller});
    });
  };
  for (Context context = 0; context < dfa.alphabet->context_count(); ++context) {
    for (StateId state{0}; state < dfa.size(); ++state) {
      if (contains(dfa.accepts[state], context)) partition.mark(state);
    }
    split(0);
  }
  std::map<std::uint32_t, std::vector<StateId>> by_label;
  for (StateId state{0}; state < dfa.labels.size(); ++state) by_label[dfa.labels[state]].push_back(state);
  for (const auto& [label, states] : by_label) {
    for (const StateId state : states) partition.mark(state);
    split(0);
  }
  // New blocks are the smaller halves and come last, so the blocks not yet visited are Hopcroft's worklist.
  const Predecessors predecessors(dfa);
  for (BlockId block = 1; block < partition.size(); ++block) {
    splitter.assign(partition.members(block).begin(), partition.members(block).end());
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
      for (const StateId target : splitter) {
        for (const StateId source : predecessors.of(target, symbol)) partition.mark(source);
      }
      split(symbol);
    }
  }
  return partition;
}

}  // namespace

Dfa minimize(const Dfa& dfa, const std::function<void(const Split&)>& watch) {
  assert(dfa.is_well_formed());
  return quotient(dfa, equivalent_states(dfa, watch).blocks());
}

Dfa quotient(const Dfa& dfa, std::span<const BlockId> block_of) {
  assert(block_of.size() == dfa.size());
  constexpr StateId kUnnumbered{std::numeric_limits<std::uint32_t>::max()};
  std::vector<StateId> numbers(dfa.size(), kUnnumbered);
  std::vector<StateId> representatives;
  const auto number = [&](StateId state) {
    StateId& id = numbers[block_of[state]];
    if (id == kUnnumbered) {
      id = StateId(representatives.size());
      representatives.push_back(state);
    }
    assert(dfa.accepts[state] == dfa.accepts[representatives[id]]);
    assert(dfa.labels.empty() || dfa.labels[state] == dfa.labels[representatives[id]]);
    return id;
  };

  Dfa minimal;
  minimal.alphabet = dfa.alphabet;
  minimal.direction = dfa.direction;
  number(kDeadState);
  for (const StateId start : dfa.starts) minimal.starts.push_back(number(start));
  while (minimal.size() < representatives.size()) {
    const StateId state = representatives[minimal.size()];
    minimal.accepts.push_back(dfa.accepts[state]);
    if (!dfa.labels.empty()) minimal.labels.push_back(dfa.labels[state]);
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
      minimal.targets.push_back(number(dfa.target(state, symbol)));
    }
  }
  assert(minimal.is_well_formed());
  return minimal;
}

}  // namespace rxjit::detail
