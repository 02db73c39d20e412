#include <ranges>

#include <gmock/gmock.h>

#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<std::string> strings(const auto& range) {
  std::vector<std::string> all;
  for (const auto& each : range) {
    if constexpr (requires { each.str(); }) {
      all.emplace_back(each.str());
    } else {
      all.emplace_back(each);
    }
  }
  return all;
}

class EachEngine : public ::testing::TestWithParam<Variant> {
 protected:
  [[nodiscard]] static Regex compile(std::string_view pattern, const Options& options = {}) {
    return GetParam().compile(pattern, options);
  }
};

TEST_P(EachEngine, PrefersTheFirstAlternativeUnlessAskedForTheLongest) {
  EXPECT_EQ(compile("a|ab").find("xab")->str(), "a");
  EXPECT_EQ(compile("a|ab", {.match_kind = MatchKind::Longest}).find("xab")->str(), "ab");
  EXPECT_TRUE(compile("a|ab").full_match("ab"));
}

TEST_P(EachEngine, FindsFromAnOffsetAndStillSeesWhatIsBeforeIt) {
  const Regex word = compile(R"(\b\w+)");
  EXPECT_EQ(word.find("abc de", 1)->start(), 4U);
  EXPECT_EQ(word.find("abc", 4), std::nullopt);
  EXPECT_EQ(compile("").find("é", 1)->start(), 2U);
  EXPECT_TRUE(compile("^$").is_match(std::string_view()));
}

TEST_P(EachEngine, MatchesEachLineOnItsOwn) {
  const std::string_view buffer = "a\r\nb a\n\na\r";
  EXPECT_THAT(strings(compile("a$").matching_lines(buffer)), ElementsAre("a", "b a"));
  EXPECT_THAT(strings(compile("^a", {.line_end = LineEnd::Lf}).matching_lines(buffer)),
              ElementsAre("a\r", "a\r"));
  EXPECT_EQ(compile(R"(a\s+b)").count_lines(buffer), 0U);
  EXPECT_EQ(compile("").count_lines("\n\n"), 2U);
  EXPECT_EQ(compile("").count_lines(""), 0U);
}

TEST_P(EachEngine, RunsPatternsWhoseDfaIsTooLargeToBuild) {
  Random random(1);
  std::string text;
  while (text.size() < 100'000) text += random.pick({"a", "b"});
  text += "a" + std::string(30, 'b') + "c";
  EXPECT_EQ(spans_of(compile("(a|b)*a(a|b){30}").find_all(text)), (Spans{{0, text.size() - 1}}));
  EXPECT_EQ(compile(R"("[^"]*id[^"]{0,300})").find(R"(x "an id, and an id" y)")->str(),
            R"("an id, and an id)");
}

TEST_P(EachEngine, LooksAroundAtAnyLengthAndDepth) {
  EXPECT_EQ(compile(R"((?<=id=\d+;)\w)").replace_all("id=12;ab id=;c", "_"), "id=12;_b id=;c");
  EXPECT_EQ(compile(R"((?<=a(?!b).*)c)").replace_all("abc ac", "_"), "abc a_");
  EXPECT_EQ(compile("(?<=aa)a").replace_all("aaaa", "_"), "aa__");
  EXPECT_EQ(compile(R"((\w+)=\K\d+)").replace_all("a=1 b=2", "$1"), "a=a b=b");
  EXPECT_EQ(compile("^(?!.*debug)(?=.*disk)").count_lines("disk debug\ndisk full\nnet\n"), 1U);
}

INSTANTIATE_TEST_SUITE_P(, EachEngine, ::testing::ValuesIn(engines()));

TEST(Captures, AreFoundByNumberAndByName) {
  const Regex regex(R"((?<user>\w+)@(?P<host>\w+)(:\d+)?)");
  Captures groups;
  ASSERT_TRUE(regex.captures("to ann@example", groups));
  EXPECT_EQ(groups.size(), 4U);
  EXPECT_EQ(groups[1]->str(), "ann");
  EXPECT_EQ(groups["host"]->start(), 7U);
  EXPECT_FALSE(groups[3] || groups[4] || groups["port"] || groups[""]);
  EXPECT_FALSE(regex.captures("nobody", groups));
  EXPECT_EQ(groups.size(), 0U);
  EXPECT_EQ(regex.group_index("host"), 2U);
}

TEST(Replace, ExpandsTemplatesAndCallsBack) {
  const Regex regex(R"((?<key>\w)=(\d)?)");
  EXPECT_EQ(regex.replace_all("a=1 b=", "$2${key}x$$"), "1ax$ bx$");
  EXPECT_EQ(regex.replace("a=1 b=2", "[$&$1_]"), "[a=1a_] b=2");
  EXPECT_EQ(
      regex.replace_all("a=1 b=", [](const Captures& groups) { return std::to_string(groups[0]->size()); }),
      "3 2");
  EXPECT_EQ(Regex(R"((?J)(?:(?<n>\d)|-) (?<n>\d))").replace_all("3 4, - 5", "$n"), "3, 5");
  for (const char* const bad : {"$3", "${nope}", "$keyx", "${key", "$"})
    EXPECT_THROW(static_cast<void>(regex.replace("", bad)), Error) << bad;
}

TEST(Split, GivesOneMorePieceThanThereAreMatches) {
  EXPECT_THAT(strings(Regex(", *").split(",a, b,")), ElementsAre("", "a", "b", ""));
  EXPECT_THAT(strings(Regex(",").split("")), ElementsAre(""));
}

TEST(Escape, MatchesExactlyTheText) {
  Random random(1);
  for (unsigned round = 0; round < rounds(300); ++round) {
    const std::string text = random.one_in(2) ? random.pattern() : random.text(12);
    EXPECT_TRUE(Regex(escape(text)).full_match(text)) << text;
  }
  EXPECT_FALSE(Regex(escape("a.c")).is_match("abc"));
}

TEST(AnyOf, ReadsEachPatternOnItsOwn) {
  const std::vector<std::string> patterns{"(?i)a", "b", "c)"};
  EXPECT_THAT(strings(Regex::any_of(std::span(patterns).first(2)).find_all("A B b")), ElementsAre("A", "b"));
  EXPECT_FALSE(Regex::any_of({}).is_match(""));
  EXPECT_THAT([&] { return Regex::any_of(patterns); },
              ::testing::Throws<Error>(::testing::Property(&Error::pattern_index, 2)));
}

TEST(Ranges, ComposeWithTheStandardOnesAndOutliveTheirRegex) {
  static_assert(std::ranges::forward_range<MatchRange> && std::ranges::view<CapturesRange>);
  auto sizes =
      Regex(R"(\d+)").find_all("1 22 333") | std::views::transform(&Match::size) | std::views::drop(1);
  EXPECT_TRUE(std::ranges::equal(sizes, std::array{2U, 3U}));
}

template <class Text>
concept Findable = requires(const Regex& regex) { regex.find(std::declval<Text>()).has_value(); };
static_assert(Findable<std::string&> && Findable<std::string_view> && Findable<const char*>);
static_assert(!Findable<std::string> && !Findable<const std::string>);

TEST(Stats, SayWhichEngineRunsAndWhy) {
  EXPECT_EQ(Regex("a+b", {.engine = Engine::Table}).stats().engine, Engine::Table);
  const Stats stats = Regex("a[ab]{30}c", {.engine = Engine::Table}).stats();
  EXPECT_EQ(stats.engine, Engine::LazyDfa);
  EXPECT_THAT(stats.reason, HasSubstr("too large"));
}

TEST(Explain, NamesTheStrategiesOfThePlan) {
  EXPECT_THAT(Regex("[0-9a-f]{8}-[0-9a-f]{4}-").explain(),
              ::testing::AllOf(HasSubstr("- at +"), HasSubstr("bit streams"), HasSubstr("lanes")));
  EXPECT_THAT(Regex(R"(\w*)").explain(), ::testing::AllOf(HasSubstr("find:\n  1. an attempt at every start"),
                                                          ::testing::Not(HasSubstr("probes"))));
}

}  // namespace
}  // namespace rxjit::testing
