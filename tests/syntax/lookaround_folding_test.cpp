#include "syntax/lookaround_folding.h"

#include <gtest/gtest.h>

#include "support/random.h"
#include "support/variants.h"
#include "syntax/parse.h"

namespace rxjit::testing {
namespace {

bool folds(const std::string& source) {
  return detail::fold_lookarounds(detail::parse({&source, 1}, {}).exact_expr()).has_value();
}

TEST(LookaroundFolding, TakesOnlyWhatIsShort) {
  for (const char* pattern :
       {R"(status=(?!200)\d+)", R"(\b\d+\b(?! m))", "(?<!not )found", "a(?=b+c)|(?<=d+)e"})
    EXPECT_TRUE(folds(pattern)) << pattern;
  for (const char* pattern :
       {"^(?!.*INFO)", "(?:(?!ab).)*c", "(?!ab)(?:a?)*b", R"((?!ab)\w{900})", "(?!ab)(?>a|ab)c"})
    EXPECT_FALSE(folds(pattern)) << pattern;
}

std::string random_part(Random& random) {
  if (!random.one_in(3)) {
    return random.pick({"a", "b", "é", ".", "[ab]", "[^a]", "a*", "b+", "(a|bb)", "(?:ab)?", ".{1,3}?",
                        "(?:a|bé)+", "\\b", "^", "$", "(?!a)", "(?:|a)"});
  }
  std::string part = random.pick({"(?=", "(?!", "(?!", "(?<=", "(?<!", "(?<!"});
  for (std::size_t i = 1 + random.below(4); i > 0; --i)
    part += random.pick({"a", "b", "é", ".", "[^b]", "|", "ab"});
  return part + ')';
}

TEST(LookaroundFolding, KeepsTheTextsAndLinesThatMatch) {
  unsigned folded = 0;
  const unsigned count = rounds(1500);
  for (unsigned seed = 0; seed < count; ++seed) {
    Random random(seed);
    std::string pattern;
    for (std::size_t i = 2 + random.below(4); i > 0; --i) pattern += random_part(random);
    if (!folds(pattern)) continue;
    ++folded;
    const Regex reference(pattern, {.engine = Engine::Nfa});
    const Regex regex =
        Variant{"planned", Engine::Auto, InstructionSet::Best, {.backtracking_factor = 0}}.compile(pattern);
    std::string lines;
    std::size_t matching = 0;
    for (int round = 0; round < 200; ++round) {
      std::string text;
      for (std::size_t i = random.below(7); i > 0; --i)
        text += random.pick({"a", "a", "b", "b", "é", " ", "\xC3"});
      const bool matches = reference.is_match(text);
      ASSERT_EQ(regex.is_match(text), matches) << pattern << " on " << text;
      matching += matches ? 1 : 0;
      lines += text + '\n';
    }
    ASSERT_EQ(regex.count_lines(lines), matching) << pattern;
  }
  EXPECT_GT(folded, count / 2);
}

}  // namespace
}  // namespace rxjit::testing
