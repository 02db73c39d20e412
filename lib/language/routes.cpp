#include "language/routes.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "automata/budget.h"
#include "automata/minimize.h"
#include "language/names.h"
#include "language/operations.h"
#include "language/table_form.h"

namespace rxjit::detail {
namespace {

class Minimizer {
 public:
  Minimizer(const NamedDfa& named, Recorder& recorder)
      : named_(named),
        language_(named.language),
        dfa_(language_.dfa),
        recorder_(recorder),
        budget_(language_.limits) {
    if (!recorder.is_listening()) return;
    recorder.next_part();
    for (StateId state{1}; state < dfa_.size(); ++state) shown_.push_back(state);
    // The algorithms always have a dead state, and a book's total DFA has none.
    const bool is_bookish = named.style.is_textbook || named.style.alphabet;
    hides_dead_ = is_bookish && named.is_total();
    if (!hides_dead_) shown_.insert(is_bookish ? shown_.end() : shown_.begin(), kDeadState);
  }

  Dfa hopcroft() {
    if (!recorder_.is_listening()) return minimize(dfa_);
    const std::vector<CharSet> members = language_.alphabet->members();
    std::vector<BlockId> blocks(dfa_.size());
    BlockId count = 0;
    return minimize(dfa_, [&](const Split& split) {
      ++count;
      for (const StateId state : split.smaller) blocks[state] = count;
      const std::string smaller = block_text(split.smaller);
      const std::string larger = block_text(split.larger);
      if (smaller == "{}" || larger == "{}") return;
      const std::string reason = split.splitter.empty() ? "accepting"
                                                        : "going to " + block_text(split.splitter) + " on " +
                                                              label_text(members[split.symbol], named_.style);
      report(reason + " splits " + smaller + " from " + larger, blocks);
    });
  }

  /// Each round parts the states of a block whose edges lead to different blocks.
  Dfa moore() {
    constexpr std::size_t kStateWork = 16;
    std::vector<BlockId> blocks(dfa_.size());
    std::string last;
    for (std::size_t round = 0, count = 0;; ++round) {
      std::map<std::vector<BlockId>, BlockId> ids;
      std::vector<BlockId> refined;
      for (StateId state{0}; state < dfa_.size(); ++state) {
        std::vector<BlockId> signature{dfa_.accepts[state]};
        for (Symbol symbol = 0; symbol < dfa_.alphabet->size(); ++symbol)
          signature.push_back(blocks[dfa_.target(state, symbol)]);
        budget_.spend(kStateWork + signature.size());
        refined.push_back(
            ids.try_emplace(std::move(signature), static_cast<BlockId>(ids.size())).first->second);
      }
      if (std::exchange(count, ids.size()) == ids.size()) return quotient(dfa_, blocks);
      blocks = std::move(refined);
      if (const std::string text = partition_text(blocks); std::exchange(last, text) != text)
        report("round " + std::to_string(round) + ':' + text, blocks);
    }
  }

  /// Round k marks the pairs of states that a string of k characters tells apart. The pairs left are
  /// equivalent.
  Dfa table_filling() {
    budget_.spend(dfa_.size() * dfa_.size());
    rounds_.assign(dfa_.size() * (dfa_.size() + 1) / 2, kUnmarked);
    std::vector<Pair> unmarked;
    for (StateId a{0}; a < dfa_.size(); ++a) {
      for (StateId b{a + 1}; b < dfa_.size(); ++b) unmarked.emplace_back(a, b);
    }
    for (std::uint32_t round = 0;; ++round) {
      budget_.spend(unmarked.size() * dfa_.alphabet->size());
      std::vector<Pair> marked;
      std::ranges::copy_if(unmarked, std::back_inserter(marked), [&](Pair pair) { return differ(pair); });
      if (marked.empty()) break;
      for (const Pair& pair : marked) round_of(pair) = round;
      std::erase_if(unmarked, [&](Pair pair) { return round_of(pair) != kUnmarked; });
      report_marks(round, std::move(marked));
    }
    std::vector<BlockId> blocks(dfa_.size());
    std::iota(blocks.begin(), blocks.end(), 0);
    for (const auto& [a, b] : unmarked) blocks[b] = blocks[a];
    if (shown_.size() > 1) {
      recorder_.write([&] { return '\n' + aligned(triangle("=")) + '\n'; });
      recorder_.draw(
          [&] { return dot_of(triangle("="), "the round that marks each pair; = is equivalence"); });
    }
    report("which leaves" + partition_text(blocks), blocks);
    return quotient(dfa_, blocks);
  }

  Dfa double_reversal() {
    const NamedDfa reversed{reversal(language_), named_.style};
    const std::string title = "reversed and determinized once";
    recorder_.write(
        [&] { return table_of(reversed.graph(), title + ": " + reversed.heading(), reversed.style); });
    recorder_.draw([&] { return dot_of(sketch_of(reversed.graph(), reversed.style).captioned(title)); });
    return reversal(reversed.language).dfa;
  }

 private:
  using Pair = std::pair<StateId, StateId>;
  static constexpr std::uint32_t kUnmarked = ~std::uint32_t{0};

  std::uint32_t& round_of(Pair pair) {
    const std::size_t row = std::max(pair.first, pair.second);
    return rounds_[(row * (row + 1) / 2) + std::min(pair.first, pair.second)];
  }

  bool differ(Pair pair) {
    for (Symbol symbol = 0; symbol < dfa_.alphabet->size(); ++symbol) {
      if (round_of({dfa_.target(pair.first, symbol), dfa_.target(pair.second, symbol)}) != kUnmarked)
        return true;
    }
    return language_.accepts(pair.first) != language_.accepts(pair.second);
  }

  /// Each pair once: the states but the first down the side, and those but the last along the bottom.
  Grid triangle(const std::string& unmarked) {
    Grid grid;
    std::vector<std::string> bottom{""};
    for (std::size_t row = 1; row < shown_.size(); ++row) {
      grid.push_back({named_.name(shown_[row])});
      bottom.push_back(named_.name(shown_[row - 1]));
      for (const StateId other : std::span(shown_).first(row)) {
        const std::uint32_t round = round_of({shown_[row], other});
        grid.back().push_back(round == kUnmarked ? unmarked : 'x' + std::to_string(round));
      }
    }
    grid.push_back(std::move(bottom));
    return grid;
  }

  void report_marks(std::uint32_t round, std::vector<Pair> marked) {
    if (hides_dead_) std::erase_if(marked, [](Pair pair) { return pair.first == kDeadState; });
    if (marked.empty()) return;
    const std::string title = "round " + std::to_string(round);
    recorder_.write([&] {
      const auto text = [&](Pair pair) {
        return '(' + named_.name(pair.first) + ", " + named_.name(pair.second) + ')';
      };
      return title + " marks " + list_text(marked, text, " ") + '\n';
    });
    recorder_.draw([&] { return dot_of(triangle(""), "after " + title); });
  }

  [[nodiscard]] std::string block_text(std::span<const StateId> block) const {
    std::vector<StateId> sorted(block.begin(), block.end());
    if (hides_dead_) std::erase(sorted, kDeadState);
    std::ranges::sort(sorted);
    return set_text(sorted, [&](StateId state) { return named_.name(state); });
  }

  /// The blocks that are shown, in the order of their first states.
  [[nodiscard]] std::vector<std::vector<StateId>> partition(std::span<const BlockId> block_of) const {
    std::map<BlockId, std::size_t> places;
    std::vector<std::vector<StateId>> blocks;
    for (const StateId state : shown_) {
      if (places.emplace(block_of[state], blocks.size()).second) blocks.emplace_back();
      blocks[places[block_of[state]]].push_back(state);
    }
    return blocks;
  }

  [[nodiscard]] std::string partition_text(std::span<const BlockId> block_of) const {
    std::string text;
    for (const std::vector<StateId>& block : partition(block_of)) text += ' ' + block_text(block);
    return text;
  }

  /// Its picture has a colour for each block.
  void report(const std::string& step, std::span<const BlockId> block_of) {
    recorder_.write([&] { return step + '\n'; });
    recorder_.draw([&] {
      Sketch sketch = sketch_of(named_.graph(), named_.style).captioned(step);
      for (std::size_t colour = 0; const std::vector<StateId>& block : partition(block_of)) {
        for (const StateId state : block) {
          const auto node = static_cast<Graph::Node>(state == kDeadState ? dfa_.size() - 1 : state - 1);
          if (node < sketch.names.size()) sketch.colours[node] = colour;
        }
        ++colour;
      }
      return dot_of(sketch);
    });
  }

  const NamedDfa& named_;
  const Language& language_;
  const Dfa& dfa_;
  Recorder& recorder_;
  Budget budget_;
  bool hides_dead_ = false;
  std::vector<StateId> shown_;
  std::vector<std::uint32_t> rounds_;  // In which each pair was marked.
};

}  // namespace

NamedDfa minimal_by(Route route, const NamedDfa& dfa, Recorder& recorder) {
  Minimizer minimizer(dfa, recorder);
  return merged(dfa, dfa.language.with(route == Route::Moore            ? minimizer.moore()
                                       : route == Route::TableFilling   ? minimizer.table_filling()
                                       : route == Route::DoubleReversal ? minimizer.double_reversal()
                                                                        : minimizer.hopcroft()));
}

}  // namespace rxjit::detail
