#include "automata/minimize.h"

#include <map>

#include <gmock/gmock.h>

#include "rxjit/rxjit.h"
#include "support/random.h"
#include "syntax/parse.h"

namespace rxjit::detail {
namespace {

using ::testing::StartsWith;

TEST(Minimize, GivesTheTextbookSizes) {
  EXPECT_THAT(show("(a|b)*abb", Stage::Dfa), StartsWith("5 live states\n"));
  EXPECT_THAT(show("(a|b)*abb", Stage::MinimalDfa), StartsWith("4 live states\n"));
  EXPECT_THAT(show("(a|b)*a(a|b){9}", Stage::MinimalDfa), StartsWith("1024 live states\n"));
  EXPECT_THAT(show("a^b", Stage::MinimalDfa), StartsWith("0 live states\n"));
}

TEST(Minimize, KeepsAUnicodeClassToOneEdge) {
  EXPECT_EQ(show(R"(\w+)", Stage::MinimalDfa), "2 live states\n> 1:  \\w -> 2\n *2:  \\w -> 2\n");
}

/// By Moore's refinement, which is slow and plainly right.
std::size_t count_distinct_states(const Dfa& dfa) {
  std::vector<std::size_t> blocks(dfa.accepts.begin(), dfa.accepts.end());
  for (StateId state{0}; state < dfa.labels.size(); ++state)
    blocks[state] |= std::size_t{dfa.labels[state]} << kMaxContexts;
  for (std::size_t count = 0;;) {
    std::map<std::vector<std::size_t>, std::size_t> ids;
    std::vector<std::size_t> refined;
    for (StateId state{0}; state < dfa.size(); ++state) {
      std::vector<std::size_t> signature{blocks[state]};
      for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol)
        signature.push_back(blocks[dfa.target(state, symbol)]);
      refined.push_back(ids.try_emplace(signature, ids.size()).first->second);
    }
    if (std::exchange(count, ids.size()) == ids.size()) return count;
    blocks = refined;
  }
}

TEST(Minimize, MergesJustTheStatesThatMooreDoes) {
  unsigned checked = 0;
  for (unsigned seed = 0; seed < testing::rounds(500); ++seed) {
    const std::string source = testing::Random(seed).pattern(testing::Dialect::Common);
    const Pattern pattern = parse({&source, 1}, {});
    const Nfa nfa = thompson(pattern.expr, pattern.encoding);
    const Alphabet alphabet = Alphabet::of(nfa).value();
    if (const auto dfa = determinize(nfa, alphabet, Goal::FirstMatch, 30'000)) {
      EXPECT_EQ(minimize(*dfa).size(), count_distinct_states(*dfa)) << source;
      ++checked;
    }
  }
  EXPECT_GT(checked, 0U);
}

}  // namespace
}  // namespace rxjit::detail
