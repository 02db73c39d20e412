// `&` and `~` in searches.

#include <gmock/gmock.h>

#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::HasSubstr;

constexpr Options kBoolean{.boolean = true};

TEST(Boolean, BindsAsDocumentedAndMatchesLongest) {
  EXPECT_TRUE(Automaton("ab&a.|c", kBoolean) == Automaton("ab|c"));
  EXPECT_TRUE(Automaton("~ab", kBoolean) == ~Automaton("a") + Automaton("b"));
  EXPECT_TRUE(Automaton("~a*", kBoolean) == (~Automaton("a")).star());
  EXPECT_TRUE(Automaton(R"(~~a[&~]\&)", kBoolean) == Automaton("a[&~]&"));
  EXPECT_EQ(Regex("a|ab", kBoolean).find("ab")->str(), "ab");
  EXPECT_EQ(Regex(R"(<(?<tag>\w+&~(b|i))>)", kBoolean).replace_all("<b><em><i>", "$tag"), "<b>em<i>");
  EXPECT_EQ(Regex("[a-z]+&.{2}", {.syntax = Syntax::Extended, .boolean = true}).find("1abc")->str(), "ab");
  EXPECT_TRUE(Regex("a&~b").full_match("a&~b"));
}

TEST(Boolean, NamesWhatIsWrong) {
  for (const auto& [pattern, cause] : {std::pair("a&", "each side"),
                                       {"&a", "each side"},
                                       {"a&&b", "each side"},
                                       {"a~", "nothing follows"},
                                       {"(~)", "nothing follows"},
                                       {"a~*", "nothing before"},
                                       {"(?<n>a)&b", "named group"},
                                       {"~(?=ab)", "lookaround"}})
    EXPECT_THAT(Regex::compile(pattern, kBoolean).error().message(), HasSubstr(cause)) << pattern;
  const std::vector<std::string> rules{"a", "~(.*a.{30})"};
  EXPECT_EQ(RegexSet::compile(rules, {.boolean = true, .limits = {.states = 100}}).error().pattern_index(),
            1U);
}

/// Whether `pattern` matches from `start` to `end`, seeing the text around them.
bool spans(const std::string& pattern, const std::string& text, std::size_t start, std::size_t end) {
  const auto skipping = [](std::size_t bytes) { return "(?s:.{" + std::to_string(bytes) + "})"; };
  return Regex(skipping(start) + pattern + skipping(text.size() - end), {.engine = Engine::Nfa})
      .full_match(text);
}

TEST(Boolean, FindsWhatItsOperandsSayOnEveryEngine) {
  std::vector<Variant> variants = engines();
  using enum detail::Strategy;
  for (const detail::Strategy strategy : {Probes, Streams, LineStreams, Lanes, Index})
    variants.push_back(forcing(strategy).front());
  for (unsigned seed = 0; seed < std::max(rounds(40), 10U) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string a = "(?:" + random.pattern(Dialect::Common, 2) + "|ab.?)";
    const std::string b = "(?:" + random.pattern(Dialect::Common, 2) + ".*)";
    const bool negates = random.one_in(2);
    const std::string pattern = a + (negates ? "&~" : "&") + b;
    SCOPED_TRACE(pattern);
    const Regex reference(pattern, {.engine = Engine::Nfa, .boolean = true});
    for (int round = 0; round < 8; ++round) {
      std::string text;
      while (text.size() < 5) text += random.pick({"a", "b", "ab", "0", " ", "\n"});
      Spans expected;
      for (std::size_t start = 0; start <= text.size() && expected.empty(); ++start) {
        for (std::size_t end = start; end <= text.size(); ++end) {
          if (spans(a, text, start, end) && spans(b, text, start, end) != negates) expected = {{start, end}};
        }
      }
      EXPECT_EQ(spans_of(reference.find_all(text) | std::views::take(1)), expected) << text;
    }
    const std::string text = random.text(3000);
    for (const Variant& variant : variants) {
      const Regex regex = variant.compile(pattern, kBoolean);
      EXPECT_EQ(spans_of(regex.find_all(text)), spans_of(reference.find_all(text))) << variant;
      EXPECT_EQ(spans_of(regex.matching_lines(text)), spans_of(reference.matching_lines(text))) << variant;
    }
    EXPECT_EQ(RegexSet({pattern, "abc0&~(abc0)"}, kBoolean).count_lines(text), reference.count_lines(text));
  }
  for (const Variant& variant : variants)
    EXPECT_TRUE(!variant.tuning.strategy || variant.has_run_its_strategy()) << variant;
}

}  // namespace
}  // namespace rxjit::testing
