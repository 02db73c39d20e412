#include "plan/plan.h"

#include <gmock/gmock.h>

#include "support/random.h"
#include "syntax/parse.h"

namespace rxjit::detail {
namespace {

using ::testing::ElementsAre;
using ::testing::UnorderedElementsAre;

Plan plan_of(const std::string& source, Call call = Call::Find, std::string_view text = {},
             bool unicode = false) {
  const Pattern pattern = parse({&source, 1}, {.unicode = unicode});
  return make_plan({pattern.expr, pattern.encoding, call, LineEnd::Lf, Isa::Avx2}, Sample(text));
}

std::string probed_bytes(const Probes& probes) {
  std::string bytes;
  for (const Probe& probe : probes.probes) bytes += static_cast<char>(probe.buckets.front().front());
  return bytes;
}

std::string many_times(std::string_view text) {
  std::string all;
  while (all.size() < 20'000) all += text;
  return all;
}

std::vector<std::string> literals_of(const std::string& source) {
  return required_literals(parse({&source, 1}, {})).choices;
}

TEST(Plan, ALiteralNeedsNoDfaAndNoStepBack) {
  const Plan plan = plan_of("needle");
  EXPECT_EQ(plan.first, Strategy::Probes);
  EXPECT_TRUE(plan.literal);
  EXPECT_EQ(plan.probes->reach.length.min, plan.probes->reach.length.max);
  EXPECT_FALSE(plan_of(R"(needle\b)").literal);
  EXPECT_FALSE(plan_of("(needle)", Call::Groups).literal);
}

TEST(Plan, ProbesAvoidWhatIsCommonInTheSample) {
  EXPECT_THAT(probed_bytes(*plan_of("QZ-eta").probes), ::testing::HasSubstr("Q"));
  const std::string learnt = probed_bytes(*plan_of("QZ-eta", Call::Find, many_times("QZ-QZ-QZ-x")).probes);
  EXPECT_NE(learnt.find_first_of("eta"), std::string::npos) << learnt;
}

TEST(Plan, AnInnerLiteralReachesBackOverEachRunInTurn) {
  const Plan plan = plan_of(R"(\w+\s+Street)");
  const std::string text = "we are at 221b Baker   Street";
  const std::size_t candidate = text.find(probed_bytes(*plan.probes).front(), text.find("   ") + 2);
  EXPECT_EQ(plan.probes->reach.back_up(text.data(), 0, candidate), text.find("Baker"));
  EXPECT_EQ(plan.probes->reach.back_up(text.data(), 17, candidate), 17U);
  EXPECT_TRUE(plan.futile_bytes.contains('a') && !plan.futile_bytes.contains(' '));
  EXPECT_TRUE(plan_of(R"(\w{1,9}\s+Street)").futile_bytes.empty());
}

TEST(Plan, AnchorsSettleWhereToLook) {
  const Plan start = plan_of(R"(^\d{5}\z)");
  EXPECT_TRUE(start.is_anchored && start.ends_with_text && !start.probes);
  const Plan end = plan_of(R"(\w\.\w+\z)");
  const std::string text = "a.b and then file.txt";
  EXPECT_TRUE(end.ends_with_text && !end.is_anchored);
  EXPECT_EQ(end.reach.back_up(text.data(), 0, text.size()), text.find("e.txt"));
  EXPECT_FALSE(plan_of(R"(a\z|b)").ends_with_text);
  EXPECT_FALSE(plan_of(R"(a\z)", Call::Lines).ends_with_text);
}

TEST(Plan, EachCallHasItsOwnStrategies) {
  using enum Strategy;
  const auto strategies = [](const std::string& source, Call call) {
    std::vector<Strategy> all;
    const Plan plan = plan_of(source, call);
    for (std::size_t each = 0; each < kStrategies; ++each) {
      if (plan.has(static_cast<Strategy>(each))) all.push_back(static_cast<Strategy>(each));
    }
    return all;
  };
  EXPECT_THAT(strategies(R"(\d+ms)", Call::Find), ElementsAre(Probes, Streams, Scan, Memoized));
  EXPECT_THAT(strategies(R"(\d+ms)", Call::Lines), ElementsAre(Probes, LineStreams, Lanes, Scan, Simulation));
  EXPECT_THAT(strategies(R"(\d+ms)", Call::FullMatch), ElementsAre(EveryStart, Scan, Simulation));
  EXPECT_THAT(strategies("a*", Call::Find), ElementsAre(EveryStart, Scan, Memoized));
}

TEST(Plan, ALongAlternationGetsAnIndex) {
  std::string words = R"(\d+@first)";
  for (int i = 0; i < 100; ++i) words += "|word" + std::to_string(i * 7919);
  const Plan plan = plan_of(words);
  ASSERT_TRUE(plan.has(Strategy::Index));
  EXPECT_EQ(plan.index->literals.size(), 110U);  // One for each digit before the @.
  EXPECT_EQ(plan.index->reaches.size(), 2U);
}

TEST(Plan, BitStreamsReadWideCharactersOnlyWhereTheSampleHasThem) {
  const std::string pattern = R"(\w{5}:)";
  EXPECT_NE(plan_of(pattern, Call::Lines, many_times("plain text\n"), true).streams->hits, kZeros);
  EXPECT_EQ(plan_of(pattern, Call::Lines, many_times("простой текст\n"), true).streams->hits, kZeros);
}

TEST(Factors, AreTheLongestLiteralsThatEveryMatchHolds) {
  EXPECT_THAT(literals_of(R"(\d+ ms in (\w+) partition \d)"), ElementsAre(" partition "));
  EXPECT_THAT(literals_of(R"(\bA[KS]IA\w+)"), UnorderedElementsAre("AKIA", "ASIA"));
  EXPECT_THAT(literals_of("(?:AKIA|ASIA)_key"), UnorderedElementsAre("AKIA_key", "ASIA_key"));
  EXPECT_THAT(literals_of(R"(\w+failed|\d+refused)"), UnorderedElementsAre("failed", "refused"));
  EXPECT_THAT(literals_of(R"(failed|\d+)"), ElementsAre());
  EXPECT_THAT(literals_of("(?:failed)?"), ElementsAre());
}

}  // namespace
}  // namespace rxjit::detail
