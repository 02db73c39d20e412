// Seeded patterns and texts. They share a small alphabet, so that they often match.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>

#include "rxjit/options.h"

namespace rxjit::testing {

/// `usual`, times the environment's RXJIT_TEST_EFFORT.
[[nodiscard]] unsigned rounds(unsigned usual);

/// Which syntax a generated pattern may use.
enum class Dialect : std::uint8_t {
  Common,      ///< What RE2 and PCRE2 read as rxjit does.
  Lookaround,  ///< That, with the lookaround and `\K` that PCRE2 has.
  Full,
};

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  [[nodiscard]] std::size_t below(std::size_t limit) { return engine_() % limit; }
  [[nodiscard]] bool one_in(std::size_t times) { return below(times) == 0; }
  template <class T = std::string>
  [[nodiscard]] T pick(std::initializer_list<std::type_identity_t<T>> choices) {
    return choices.begin()[below(choices.size())];
  }

  [[nodiscard]] std::string pattern(Dialect dialect = Dialect::Full, unsigned depth = 3);
  /// About `size` bytes. For `Dialect::Common` it is valid UTF-8, and its word characters are ASCII.
  [[nodiscard]] std::string text(std::size_t size, Dialect dialect = Dialect::Full);
  [[nodiscard]] Options options();
  /// Lines in the style of common servers.
  [[nodiscard]] std::string log(std::size_t size);

 private:
  std::string atom(Dialect dialect);
  std::string number(std::size_t limit, int width = 1);
  std::string hex(std::size_t digits);
  std::string log_message();

  std::mt19937 engine_;  // Its output is the same everywhere, unlike that of the standard distributions.
};

}  // namespace rxjit::testing
