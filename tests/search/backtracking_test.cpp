// What `Options::allow_backtracking` admits, and the limit on it.

#include <gmock/gmock.h>

#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Options kConsent{.allow_backtracking = true};

TEST(Backtracking, NeedsConsentOnlyForWhatIsNotLinear) {
  for (const char* pattern : {R"((a)\1)", "a(?R)?b", "a(*SKIP)(*FAIL)|b"}) {
    EXPECT_THAT(Regex::compile(pattern).error().hint(), HasSubstr("allow_backtracking")) << pattern;
    EXPECT_FALSE(Regex(pattern, kConsent).is_linear()) << pattern;
  }
  for (const char* pattern : {"a", "(?>a|ab)c", "(?=(a))", "(a)?(?(1)b)", R"(\G\R\X)"})
    EXPECT_TRUE(Regex(pattern, kConsent).is_linear()) << pattern;
}

TEST(Backtracking, PastItsLimitIsAnErrorAndLeavesTheRegexUsable) {
  const std::string text = std::string(60, 'a') + "cb";
  for (Variant variant : engines()) {
    variant.limits.backtrack_steps = 100'000;
    const Regex regex = variant.compile(R"(^(a*)*\1.?.?b?!)", kConsent);
    const auto names_the_limit = ThrowsMessage<Error>(HasSubstr("--max-backtrack-steps"));
    const Regex hostile = variant.compile(R"(^(a|aa?)*(.)\2b)", kConsent);
    EXPECT_THAT([&] { return hostile.is_match(text); }, names_the_limit) << variant;
    EXPECT_THAT([&] { return hostile.count_lines(text); }, names_the_limit) << variant;
    EXPECT_TRUE(hostile.is_match("accb")) << variant;
    // The DFA for a looser pattern settles this one.
    EXPECT_TRUE(variant.engine == Engine::Nfa || !regex.is_match(text)) << variant;
  }
}

TEST(Backtracking, ALongTextDoesNotPassTheLimitByItsLength) {
  std::string text;
  for (int i = 0; i < 20'000; ++i) text += "one two three ";
  text += "a a";
  for (Variant variant : engines()) {
    variant.limits.backtrack_steps = 10'000;
    EXPECT_EQ(spans_of(variant.compile(R"(\b(\w+) \1\b)", kConsent).find_all(text)),
              (Spans{{text.size() - 3, text.size()}}))
        << variant;
  }
}

TEST(Backtracking, LinearPatternsAnswerOnHostileTextsWhateverTheLimit) {
  const std::string text = std::string(20'000, 'a') + "-ab";
  for (Variant variant : engines()) {
    variant.limits.backtrack_steps = 1;
    for (const char* pattern : {"(?>a|aa)*b", "(?=(a*))a*b", "(a*+)*b", "(?:(?=a)a|a)+b"}) {
      EXPECT_EQ(spans_of(variant.compile(pattern).captures(text).value()).front(),
                std::pair(text.size() - 2, text.size()))
          << variant << " with " << pattern;
    }
  }
}

// Each attempt here is deferred by machine code, and then given up by the interpreter.
TEST(Backtracking, ADeferredAttemptThatGivesUpLeadsToTheLastResort) {
  if (!has_jit()) GTEST_SKIP() << "the JIT cannot run";
  const Variant variant{"no tagged DFA", Engine::Jit, InstructionSet::Best, {.uses_tagged_dfa = false}};
  const Regex regex = variant.compile("(?:c+?|( ){0,2})*(b|^)");
  for (int i = 0; i < 1000; ++i) ASSERT_EQ(regex.captures("b").value()[2]->str(), "b");
}

TEST(Backtracking, FindsWordBoundariesAsItsDialectDoes) {
  // To Python, "²" is a word character and a combining accent is not. By default it is the other way round.
  const std::string text = "² e\u0301";
  for (const Variant& variant : engines()) {
    SCOPED_TRACE(variant.name);
    EXPECT_EQ(spans_of(variant.compile(R"(\b(?=.))", {.syntax = Syntax::Python}).find_all(text)),
              (Spans{{0, 0}, {2, 2}, {3, 3}, {4, 4}}));
    EXPECT_EQ(spans_of(variant.compile(R"(\b(?=.))").find_all(text)), (Spans{{3, 3}}));
  }
}

TEST(Backtracking, NamesWhatCannotWork) {
  EXPECT_THAT([] { return Regex("((?1))", kConsent).is_match("b"); },
              ThrowsMessage<Error>(HasSubstr("never end")));
  EXPECT_THAT([] { return Regex("(?1)|a|(a(*SKIP)(*F))", kConsent); },
              ThrowsMessage<Error>(HasSubstr("is called")));
  for (const char* pattern : {R"((a\1))", R"(\1(a))"}) {
    EXPECT_THAT([&] { return Regex(pattern, {.syntax = Syntax::Extended, .allow_backtracking = true}); },
                ThrowsMessage<Error>(HasSubstr("ends before")));
  }
  Grok grok;
  grok.load(R"(TWICE (\w)\1)");
  EXPECT_THAT([&] { return grok.expand("%{TWICE:field}"); },
              ThrowsMessage<Error>(HasSubstr("by its number")));
}

TEST(Backtracking, RecursesDeeperThanAStackWould) {
  const std::string text = std::string(100'000, '(') + std::string(100'000, ')');
  EXPECT_TRUE(Regex(R"((\((?1)?\)))", kConsent).full_match(text));
}

TEST(Backtracking, WorksInSetsAndAlternations) {
  const std::vector<std::string> rules{R"((\w)\1)", "(?>a|ab)c", R"((\d)-(?!\1))", "x++y"};
  const RegexSet set(rules, kConsent);
  std::vector<std::size_t> ids;
  set.matches("abc 1-1 xxy", ids);
  EXPECT_THAT(ids, ::testing::ElementsAre(0, 3));
  EXPECT_EQ(Regex::any_of(rules, kConsent).replace_all("abc ac 1-1 1-2 bb", "<$0>"),
            "abc <ac> 1-1 <1->2 <bb>");
  EXPECT_THROW(Stream(Regex(rules[0], kConsent)), Error);
}

}  // namespace
}  // namespace rxjit::testing
