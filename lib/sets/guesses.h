// Guessing which rule a line matches, before searching it for the literals of all.
//
// A log's lines of one length mostly come from one template. Checking the rule that the last such line
// matched costs a fraction of a search, so where any rule will do, that comes first.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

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

  /// Whether to guess in the next stretch of lines. After poor scores it rests, for longer each time.
  [[nodiscard]] bool take_turn() {
    if (resting_ > 0) --resting_;
    return resting_ == 0;
  }
  void score(std::size_t right, std::size_t lines) {
    poor_turns_ = right * kBreakEvenLines >= lines ? 0 : std::min(poor_turns_ + 1, kMaxPoorTurns);
    resting_ = (1U << poor_turns_) / 2;
  }

 private:
  static constexpr std::size_t kLengths = 256;
  // Guessing pays if it is right for one of this many lines.
  static constexpr std::size_t kBreakEvenLines = 3;
  static constexpr unsigned kMaxPoorTurns = 7;

  std::array<Guess, kLengths> guesses_;
  std::array<std::string, kLengths> literals_;
  unsigned poor_turns_ = 0;
  unsigned resting_ = 0;
};

}  // namespace rxjit::detail
