// Matches at an offset, full matches with groups, prefixes of matches, and groups as numbers.

#include <gmock/gmock.h>

#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

Spans groups_of(const std::optional<Captures>& groups) { return groups ? spans_of(*groups) : Spans(); }

TEST(Anchored, AgreesWithNfaSimulationOnEveryEngine) {
  for (unsigned seed = 0; seed < rounds(200) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string pattern = random.pattern(random.one_in(2) ? Dialect::Common : Dialect::Lookaround);
    SCOPED_TRACE(pattern);
    const Options options{.match_kind = random.one_in(4) ? MatchKind::Longest : MatchKind::First,
                          .engine = Engine::Nfa};
    if (pattern.find("\\K") != std::string::npos || !Regex::compile(pattern, options)) continue;
    const Regex anywhere(pattern, options);
    const Regex whole("\\A(?:" + pattern + ")\\z", options);
    const std::vector<Variant> variants = engines();
    const Regex regex = variants[seed % variants.size()].compile(pattern, options);
    for (int round = 0; round < 12; ++round) {
      const std::string text = random.text(random.below(7), Dialect::Common);
      SCOPED_TRACE(text);
      EXPECT_EQ(groups_of(regex.full_captures(text)), groups_of(whole.captures(text)));
      for (std::size_t offset = 0; offset <= text.size() + 1; ++offset) {
        std::optional<Captures> expected = anywhere.captures(text, offset);
        if (expected && (*expected)[0]->start() != offset) expected.reset();
        EXPECT_EQ(groups_of(regex.captures_at(text, offset)), groups_of(expected)) << offset;
        EXPECT_EQ(regex.match_at(text, offset), expected ? (*expected)[0] : std::nullopt) << offset;
        if (whole.is_match(text)) {
          EXPECT_TRUE(regex.is_prefix_of_match(text.substr(0, offset))) << offset;
        }
      }
    }
  }
}

TEST(Anchored, WorksForManyPatternsAndForIntersections) {
  std::vector<std::string> patterns{"(a)"};
  for (int number = 0; number < 50; ++number) patterns.push_back("a(" + std::to_string(number) + ")");
  const Regex many = Regex::any_of(patterns);
  EXPECT_EQ(many.match_at("-a12", 1)->str(), "a");
  EXPECT_EQ((*many.full_captures("a12"))[14]->str(), "12");
  EXPECT_EQ(Regex::any_of(patterns, {.match_kind = MatchKind::Longest}).match_at("-a12", 1)->str(), "a12");
  EXPECT_TRUE(many.is_prefix_of_match("") && !many.is_prefix_of_match("a50"));

  const Regex word("([a-z]+&~(if))!", {.boolean = true});
  EXPECT_FALSE(word.match_at("if! go!", 0));
  EXPECT_EQ((*word.full_captures("go!"))[1]->str(), "go");
  EXPECT_TRUE(word.is_prefix_of_match("if") && !word.is_prefix_of_match("i-"));
  EXPECT_EQ(Regex(R"(a\Kb)").match_at("-ab", 1)->start(), 2U);
}

TEST(Anchored, APrefixIsOneThatMoreTextCanComplete) {
  const Regex date(R"(\d{4}-\d\d(?:é|\b-x)$)");
  for (const char* const text : {"", "20", "2024-", "2024-03", "2024-03\xC3", "2024-03é", "2024-03-"})
    EXPECT_TRUE(date.is_prefix_of_match(text)) << text;
  for (const char* const text : {"x", "202-", "2024-033", "2024-03éé"})
    EXPECT_FALSE(date.is_prefix_of_match(text)) << text;
}

TEST(Captures, GiveNumbersAndTheTextAround) {
  const Captures groups = Regex(R"((?<n>\S+) (\S+) (\S+)( x)?;)").captures("\n+300 -1.5e3 ff; rest").value();
  EXPECT_EQ(groups.as<int>("n"), 300);
  EXPECT_EQ(groups.as<std::uint8_t>("n"), std::nullopt);
  EXPECT_EQ(groups.as<double>(2), -1500);
  EXPECT_EQ(groups.as<int>(2), std::nullopt);
  EXPECT_EQ(groups[3]->as<unsigned>(16), 255U);
  EXPECT_EQ(groups.as<int>(4), std::nullopt);
  EXPECT_EQ(groups.before(), "\n");
  EXPECT_EQ(groups.after(), " rest");
  EXPECT_EQ(Captures().after(), "");
}

TEST(Captures, AGenericVisitorMayTakeAReference) {
  std::size_t bytes = 0;
  Captures groups;
  Regex("a+").for_each_match("aa a", [&](auto& match) { bytes += match.size(); });
  Regex("(a)").for_each_match("aa a", groups, [&](auto& found) { bytes += found[1]->size(); });
  EXPECT_EQ(bytes, 6U);
}

}  // namespace
}  // namespace rxjit::testing
