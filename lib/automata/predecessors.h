// A DFA read backwards.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "automata/dfa.h"

namespace rxjit::detail {

/// The edges of a DFA, looked up by target and symbol.
class Predecessors {
 public:
  explicit Predecessors(const Dfa& dfa)
      : width_(dfa.alphabet->size()), firsts_(dfa.targets.size() + 1), sources_(dfa.targets.size()) {
    const auto slot = [&](std::size_t edge) { return (dfa.targets[edge] * width_) + (edge % width_); };
    for (std::size_t edge = 0; edge < sources_.size(); ++edge) ++firsts_[slot(edge)];
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    for (std::size_t edge = 0; edge < sources_.size(); ++edge) {
      sources_[--firsts_[slot(edge)]] = StateId(edge / width_);
    }
  }

  [[nodiscard]] std::span<const StateId> of(StateId target, std::size_t symbol) const {
    const std::size_t slot = (target * width_) + symbol;
    return std::span(sources_).subspan(firsts_[slot], firsts_[slot + 1] - firsts_[slot]);
  }

 private:
  std::size_t width_;
  std::vector<std::uint32_t> firsts_;
  std::vector<StateId> sources_;
};

}  // namespace rxjit::detail
