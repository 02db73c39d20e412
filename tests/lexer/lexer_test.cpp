#include <gmock/gmock.h>

#include "engine/nfa_simulation.h"
#include "lexer/specification.h"
#include "support/guarded_text.h"
#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// As "rule:text ...", and then any error's offset.
std::string tokens_of(const Lexer& lexer, std::string_view text) {
  std::string result;
  try {
    for (const Token token : lexer.tokens(text))
      result += std::to_string(token.rule) + ':' + std::string(token.str()) + ' ';
  } catch (const Error& error) {
    result += "stuck at " + std::to_string(error.offset());
  }
  return result;
}

std::vector<Lexer> on_each_engine(const std::vector<LexerRule>& rules, Options options = {}) {
  std::vector<Lexer> lexers{Lexer(rules, options)};
  options.engine = Engine::Jit;
  if (has_jit()) lexers.emplace_back(rules, options);
  return lexers;
}

TEST(Lexer, TakesTheLongestMatchAndThenTheEarliestRule) {
  for (const Lexer& lexer : on_each_engine({{"1", "a"}, {"2", "abb"}, {"3", "a*b+"}})) {
    EXPECT_EQ(tokens_of(lexer, "abb"), "1:abb ");
    EXPECT_EQ(tokens_of(lexer, "aabbb"), "2:aabbb ");
    EXPECT_EQ(tokens_of(lexer, "abba"), "1:abb 0:a ");
    EXPECT_EQ(tokens_of(lexer, {}), "");
  }
}

TEST(Lexer, NestsCommentsToAnyDepth) {
  const std::vector<LexerRule> rules{
      {"word", R"(\w+)"},
      {.pattern = R"(/\*)", .skips = true, .modes = {"*"}, .change = ModeChange::Push, .target = "comment"},
      {.pattern = R"(\*/)", .skips = true, .modes = {"*"}, .change = ModeChange::Pop},
      {.pattern = "(?s).", .skips = true, .modes = {"comment"}}};
  std::string deep;
  for (int i = 0; i < 5000; ++i) deep = "/*" + deep + "x*/";
  for (const Lexer& lexer : on_each_engine(rules)) {
    EXPECT_EQ(tokens_of(lexer, "é/* b /* c */ d */e" + deep + "f"), "0:é 0:e 0:f ");
    EXPECT_EQ(tokens_of(lexer, "a*/"), "0:a stuck at 1");
  }
}

TEST(Lexer, SaysWhereNoRuleMatches) {
  const Lexer lexer({{"word", R"(\w*)"}, {.pattern = R"(\s)", .skips = true}});
  EXPECT_THAT([&] { return std::ranges::distance(lexer.tokens("one\nä b?c")); },
              ::testing::ThrowsMessage<Error>("line 2, column 4: no rule matches \"?c\""));
  Locator locator("ä\n\nb");
  EXPECT_EQ(locator.at(4), (Location{3, 1}));
  EXPECT_EQ(locator.at(2), (Location{1, 2}));
}

TEST(Lexer, NamesTheRulesThatHideOne) {
  const Lexer lexer({{"word", "[a-z]+"},
                     {"digit", "[0-9]"},
                     {"hidden", "if|7"},
                     {"empty", "(?:)"},
                     {.pattern = "x+", .followed_by = "x*;"}});
  ASSERT_EQ(lexer.warnings().size(), 3U);
  EXPECT_EQ(lexer.warnings()[0].rule, 2U);
  EXPECT_THAT(lexer.warnings()[0].hidden_by, ElementsAre(0, 1));
  EXPECT_THAT(lexer.warnings()[1].message, HasSubstr("matches no text"));
  EXPECT_THAT(lexer.warnings()[2].message, HasSubstr("trailing context"));
}

TEST(Lexer, GivesTheIndexOfABadRule) {
  for (const LexerRule& bad : std::vector<LexerRule>{
           {"", "("}, {"", "a(?=bc)"}, {.pattern = "a", .change = ModeChange::Begin, .target = "nowhere"}}) {
    try {
      const Lexer lexer({{"", "b"}, bad});
      ADD_FAILURE() << bad.pattern;
    } catch (const Error& error) {
      EXPECT_EQ(error.pattern_index(), 1U);
    }
  }
}

// With a scan of the rest for each token, each of these would take hours.
TEST(Lexer, DoesNotRescanALongRun) {
  const std::string text = std::string(2'000'000, 'a') + 'c';
  for (const std::vector<LexerRule>& rules :
       std::vector<std::vector<LexerRule>>{{{"", "[ac]"}, {"", "a*b"}},
                                           {{"", "[ac]"}, {"", "(aaa)*b"}},
                                           {{"", "c"}, {.pattern = "a", .followed_by = "a*c"}}}) {
    for (const Lexer& lexer : on_each_engine(rules))
      EXPECT_EQ(std::ranges::distance(lexer.tokens(text)), std::ssize(text));
  }
}

/// Each rule on its own, by NFA simulation.
class Reference {
 public:
  Reference(const std::vector<LexerRule>& rules, const Options& options)
      : specification_(detail::parse_rules(rules, options)) {
    using namespace detail;
    for (const auto& [head, tail] : specification_.patterns) {
      heads_.push_back(thompson(head, specification_.encoding));
      wholes_.push_back(thompson(concat({head, tail.value_or(Expr())}), specification_.encoding));
    }
  }

  [[nodiscard]] std::string tokens(std::string_view text) const {
    std::string result;
    std::vector<std::string> modes{"INITIAL"};
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
      const std::optional<std::size_t> winner = longest(text, at, modes.back(), end);
      if (!winner) return result + "stuck at " + std::to_string(at);
      const LexerRule& rule = specification_.rules[*winner];
      if (rule.change == ModeChange::Pop && modes.size() == 1)
        return result + "stuck at " + std::to_string(at);
      if (rule.change == ModeChange::Pop || rule.change == ModeChange::Begin) modes.pop_back();
      if (rule.change == ModeChange::Push || rule.change == ModeChange::Begin) modes.push_back(rule.target);
      // The test's contexts cannot be taken for a part of their heads.
      if (!rule.followed_by.empty())
        end = detail::NfaSimulation(heads_[*winner]).search(text, at, detail::Goal::LongestHere)->end;
      if (!rule.skips) result += std::to_string(*winner) + ':' + std::string(text.substr(at, end - at)) + ' ';
    }
    return result;
  }

 private:
  std::optional<std::size_t> longest(std::string_view text, std::size_t at, const std::string& mode,
                                     std::size_t& end) const {
    std::optional<std::size_t> winner;
    for (std::size_t rule = 0; rule < wholes_.size(); ++rule) {
      const std::string& own_mode = specification_.rules[rule].modes.front();
      if (own_mode != mode && own_mode != "*") continue;
      const auto match = detail::NfaSimulation(wholes_[rule]).search(text, at, detail::Goal::LongestHere);
      if (match && match->end > end) std::tie(winner, end) = std::pair(rule, match->end);
    }
    return winner;
  }

  detail::Specification specification_;
  std::vector<detail::Nfa> heads_;
  std::vector<detail::Nfa> wholes_;
};

std::vector<LexerRule> random_rules(Random& random) {
  std::vector<LexerRule> rules(2 + random.below(5));
  for (LexerRule& rule : rules) {
    rule = {"",
            random.pattern(Dialect::Full, 2),
            random.one_in(4),
            "",
            {random.pick({"*", "*", "INITIAL", "other"})}};
    if (random.one_in(5)) rule.pattern = random.pick({"[a-k]+", "ab*", "a", "abc|k0", "[^\n]*\n", "^a+"});
    if (random.one_in(5))
      std::tie(rule.pattern, rule.followed_by) =
          std::pair(random.pick({"a", "[ab]+", "ab|c"}), random.pick({"0", "[01 ].*", "-.*1"}));
    rule.change =
        random.one_in(3) ? static_cast<ModeChange>(random.below(random.one_in(5) ? 4 : 3)) : ModeChange::None;
    rule.target = random.pick({"INITIAL", "other"});
  }
  rules.push_back({.pattern = "(?s).", .modes = {"other"}});
  rules.push_back({.pattern = "(?s).", .modes = {"INITIAL"}});
  return rules;
}

void check_random_lexers(Engine engine, unsigned count) {
  for (unsigned seed = 0, checked = 0; checked < rounds(count) && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<LexerRule> rules = random_rules(random);
    const Options options{.engine = engine,
                          .unicode = !random.one_in(4),
                          .match_invalid_utf8 = true,
                          .instruction_set = instruction_sets()[seed % instruction_sets().size()],
                          .limits = {.states = 3000}};
    std::optional<Lexer> lexer;
    try {
      lexer.emplace(rules, options);
    } catch (const Error& error) {
      ASSERT_NE(error.code(), ErrorCode::JitUnavailable) << error.what();
      continue;
    }
    ++checked;
    const Reference reference(rules, options);
    for (int round = 0; round < 6; ++round) {
      const GuardedText text(random.text(random.below(round < 3 ? 40 : 700)),
                             round % 3 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
      ASSERT_EQ(tokens_of(*lexer, text.view()), reference.tokens(text.view()));
    }
  }
}

TEST(Lexer, AgreesWithNfaSimulation) { check_random_lexers(Engine::Table, 200); }

TEST(Lexer, AgreesWithNfaSimulationWhenCompiled) {
  if (!has_jit()) GTEST_SKIP() << "there is no JIT";
  check_random_lexers(Engine::Jit, 60);
}

TEST(Lexer, CrossesRunsNearTheEndOfATextOfEachLength) {
  if (!has_jit()) GTEST_SKIP() << "there is no JIT";
  const std::vector<LexerRule> rules{{.pattern = "[a-k]+", .modes = {"*"}},
                                     {.pattern = "[0-9]+", .modes = {"*"}}};
  const Reference reference(rules, {});
  Random random(0);
  std::string runs;
  for (int i = 0; runs.size() < 200; ++i) runs.append(1 + random.below(12), i % 2 == 0 ? 'c' : '7');
  for (const InstructionSet instruction_set : instruction_sets()) {
    const Lexer lexer(rules, {.engine = Engine::Jit, .instruction_set = instruction_set});
    for (std::size_t size = 0; size <= runs.size(); ++size) {
      for (const auto edge : {GuardedText::Edge::Start, GuardedText::Edge::End}) {
        const GuardedText text(runs.substr(0, size), edge);
        ASSERT_EQ(tokens_of(lexer, text.view()), reference.tokens(text.view()));
      }
    }
  }
}

}  // namespace
}  // namespace rxjit::testing
