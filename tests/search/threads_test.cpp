#include <latch>
#include <thread>

#include <gtest/gtest.h>

#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

TEST(Threads, ShareOneRegexWhileItMovesFromInterpreterToJit) {
  constexpr int kThreads = 18;
  const std::string pattern = R"((\d+)\.(\d+) port (\d+))";
  const std::string log = Random(1).log(40'000);
  const Regex reference(pattern, {.engine = Engine::Nfa});
  const Spans matches = spans_of(reference.find_all(log));
  const std::string replaced = reference.replace_all(log, "$3");

  const Regex regex = Variant{.tuning = {.compile_cost_factor = 0.002}}.compile(pattern);
  std::latch start(kThreads);
  const auto search = [&] {
    start.arrive_and_wait();
    for (int round = 0; round < 10; ++round) {
      EXPECT_EQ(regex.count_lines(log), matches.size());
      EXPECT_EQ(spans_of(regex.find_all(log)), matches);
      EXPECT_EQ(regex.replace_all(log, "$3"), replaced);
    }
  };
  std::array<std::jthread, kThreads> threads;
  for (std::jthread& thread : threads) thread = std::jthread(search);
  threads = {};
  EXPECT_EQ(regex.stats().engine == Engine::Jit, has_jit());
}

TEST(Threads, ShareOneSetWhileItsRulesAreBuilt) {
  const std::string log = Random(1).log(40'000);
  const RegexSet set({R"(port \d+ ssh2)", R"(status: 5\d\d)", R"(\d{5}$)"});
  const std::size_t expected = Regex(R"(port \d+ ssh2|status: 5\d\d|\d{5}$)").count_lines(log);
  std::array<std::jthread, 4> threads;
  for (std::jthread& thread : threads)
    thread = std::jthread([&] { EXPECT_EQ(set.count_lines(log), expected); });
}

TEST(Threads, TakeOverTheMemoryOfThoseThatHaveExited) {
  const Regex regex("a[ab]{3}c", {.engine = Engine::LazyDfa});
  for (int round = 0; round < 50; ++round) {
    const std::jthread first([&] { EXPECT_TRUE(regex.is_match("aababc")); });
    const std::jthread second([&] { EXPECT_FALSE(regex.is_match("abbbbc")); });
  }
}

}  // namespace
}  // namespace rxjit::testing
