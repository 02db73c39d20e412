// `Regex::line_filter`, which must never lose a text.

#include <gtest/gtest.h>

#include "rxjit/rxjit.h"
#include "support/dialect_patterns.h"
#include "support/random.h"

namespace rxjit::testing {
namespace {

/// Whether the regex matched. A recursion that would never end gives no answer.
bool check_filter(const Regex& regex, const Regex& filter, const std::string& text) try {
  if (!regex.is_match(text)) return false;
  EXPECT_GT(filter.count_lines(text + '\n'), 0U)
      << regex.pattern() << " in " << ::testing::PrintToString(text);
  return true;
} catch (const Error&) {
  return false;
}

TEST(LineFilter, KeepsTheRarestPartThatLiesInOneLine) {
  const Regex filter = Regex(R"(\AERROR\s+disk (full|gone)\n.*at)").line_filter();
  EXPECT_EQ(filter.count_lines("ERROR\nat\n"), 0U);
  EXPECT_EQ(filter.count_lines("ERROR\n disk gone\n"), 1U);
  EXPECT_EQ(Regex(R"(a(?!b)\b)").line_filter().pattern(), R"(a(?!b)\b)");
}

TEST(LineFilter, MatchesALineWhereverTheRegexMatches) {
  unsigned matches = 0;
  for (unsigned seed = 0; seed < rounds(600) && !HasFailure(); ++seed) {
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
      matches += check_filter(*regex, filter, text) ? 1U : 0U;
    }
  }
  EXPECT_GT(matches, 0U);
}

}  // namespace
}  // namespace rxjit::testing
