// `Regex::line_filter`, which must never lose a text.

#include <gtest/gtest.h>

#include "rxjit/rxjit.h"
#include "support/dialect_patterns.h"
#include "support/random.h"

namespace rxjit::testing {
namespace {

bool surely_matches(const Regex& regex, const std::string& text) try {
  return regex.is_match(text);
} catch (const Error&) {
  return false;  // It would never end.
}

TEST(LineFilter, KeepsTheRarestPartThatLiesInOneLine) {
  const Regex filter = Regex(R"(\AERROR\s+disk (full|gone)\n.*at)").line_filter();
  EXPECT_EQ(filter.count_lines("ERROR\nat\n"), 0U);
  EXPECT_EQ(filter.count_lines("ERROR\n disk gone\n"), 1U);
  EXPECT_EQ(Regex(R"(a(?!b)\b)").line_filter().pattern(), R"(a(?!b)\b)");
}

TEST(LineFilter, MatchesALineWhereverTheRegexMatches) {
  unsigned matches = 0;
  for (unsigned seed = 0; seed < rounds(1500) && !HasFailure(); ++seed) {
    Random random(seed);
    const auto syntax =
        random.pick<Syntax>({Syntax::Perl, Syntax::Pcre, Syntax::Oniguruma, Syntax::EcmaScript});
    const auto part = [&] {
      return "(?:" + (syntax == Syntax::Perl ? random.pattern() : dialect_pattern(random, syntax, false)) +
             ")";
    };
    std::string pattern = part();
    pattern += random.pick({"", R"(\n)", R"(\s*)"});
    pattern += random.one_in(2) ? part() : "";
    const Options options{.syntax = syntax,
                          .engine = Engine::Nfa,
                          .multi_line = random.one_in(2),
                          .line_end = LineEnd::Lf,
                          .allow_backtracking = true};
    const Result<Regex> regex = Regex::compile(pattern, options);
    if (!regex) continue;
    const Regex filter = regex->line_filter();
    for (int round = 0; round < 10; ++round) {
      std::string text = dialect_text(random, 5) + '\n';
      text += dialect_text(random, 5);
      if (!surely_matches(*regex, text)) continue;
      ++matches;
      EXPECT_GT(filter.count_lines(text + '\n'), 0U) << pattern << " in " << ::testing::PrintToString(text);
    }
  }
  EXPECT_GT(matches, 0U);
}

}  // namespace
}  // namespace rxjit::testing
