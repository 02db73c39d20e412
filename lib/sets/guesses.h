// Guessing which rule a line matches, before searching it for the literals of all.
//
// A log's lines of one length mostly come from one template. So where any rule will do, a line is first
// checked against the rule that the last line of its length matched: for `Received .* from .*`, by looking
// for those two literals in order. That costs a fraction of a search of the index.
//
// A guess only ever adds a match that it has checked, and a line that it fails on is searched in full. Where
// too few are right, guessing gives way, as any strategy does.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "search/ladder.h"

namespace rxjit::detail {

class Guesses {
 public:
  /// A line of ASCII matches `rule` if it holds `chain` in order. With an empty chain, there is no guess.
  struct Guess {
    std::uint32_t rule = 0;
    std::span<const std::string> chain;
  };

  Guesses() = default;
  Guesses(const Guesses&) = delete;
  Guesses& operator=(const Guesses&) = delete;

  [[nodiscard]] const Guess& about(std::string_view line) const { return guesses_[line.size() % kLengths]; }

  /// `chain` must outlive this.
  void learn(std::string_view line, std::uint32_t rule, std::span<const std::string> chain) {
    guesses_[line.size() % kLengths] = {rule, chain};
  }
  void learn(std::string_view line, std::uint32_t rule, std::string_view literal) {
    learn(line, rule, {&literals_[line.size() % kLengths].assign(literal), 1});
  }

  /// Whether to guess in the next `bytes` of lines. If so, `score` is to follow.
  [[nodiscard]] bool is_on(std::size_t bytes) {
    choice_ = ladder_.choose(kCosts);
    ladder_.advance(choice_, bytes);
    return choice_.rung == 0;
  }
  void score(std::size_t right, std::size_t lines) {
    if (right * kBreakEvenLines < lines)
      ladder_.give_way(choice_, kWrongGuessCost * static_cast<double>(lines), 0);
  }

 private:
  static constexpr std::size_t kLengths = 256;
  // Guessing pays if it is right for one of this many lines.
  static constexpr std::size_t kBreakEvenLines = 3;
  // In nanoseconds. The first pause is then short, as a stretch of new templates is also what teaches them.
  static constexpr double kWrongGuessCost = 25;
  // With guesses, and without.
  static constexpr Ladder<2>::Costs kCosts{cost::kIndex / 2, cost::kIndex};

  std::array<Guess, kLengths> guesses_;
  std::array<std::string, kLengths> literals_;
  Ladder<2> ladder_;
  Ladder<2>::Choice choice_;
};

}  // namespace rxjit::detail
