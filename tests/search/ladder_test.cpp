#include "search/ladder.h"

#include <gtest/gtest.h>

namespace rxjit::detail {
namespace {

constexpr Ladder<3>::Costs kCosts{0.05, 0.2, 1.2};

TEST(Meter, RunsOutOnlyWhereWasteOutgrowsWhatWasSaved) {
  Progress progress{.rate = meter::kFalseCandidate / 100};
  for (std::size_t at = 0; at < 1'000'000; at += 110)
    ASSERT_TRUE(meter::charge(progress, at, meter::kFalseCandidate));
  // What was saved long ago is no excuse.
  std::size_t at = 2'000'000;
  while (meter::charge(progress, at, meter::kFalseCandidate)) at += 10;
  EXPECT_LT(at, 2'005'000U);
}

TEST(Ladder, AStrategyThatGivesWayComesBackAfterAPause) {
  Ladder<3> ladder;
  const auto first = ladder.choose(kCosts);
  EXPECT_EQ(first.rung, 0U);
  EXPECT_EQ(first.rival_cost, 0.2);
  ladder.advance(first, 100'000);
  ladder.give_way(first, 400, 0);
  const auto second = ladder.choose(kCosts);
  EXPECT_EQ(second.rung, 1U);
  EXPECT_LT(second.rival_cost, 1.2) << "the first is still the next best";
  ladder.advance(second, second.bytes);
  EXPECT_EQ(ladder.choose(kCosts).rung, 0U);
}

TEST(Ladder, TrialsThatKeepFailingTakeLittleOfTheText) {
  Ladder<3> ladder;
  std::size_t trials = 0;
  for (std::size_t passed = 0; passed < 10'000'000;) {
    const auto choice = ladder.choose(kCosts);
    const std::size_t bytes = choice.rung == 2 ? choice.bytes : 0;
    ladder.advance(choice, bytes);
    passed += bytes;
    if (choice.rung == 2) continue;
    ladder.give_way(choice, 400, 0);
    ASSERT_LT(++trials, 400U);
  }
  EXPECT_GT(trials, 100U);
}

}  // namespace
}  // namespace rxjit::detail
