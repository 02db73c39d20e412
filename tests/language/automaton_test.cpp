#include <bitset>

#include <gmock/gmock.h>

#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Options kBoolean{.boolean = true};

TEST(Automaton, ProvesTheTextbookEquivalences) {
  EXPECT_TRUE(Automaton("b*(abb*)*a?").equals(Automaton("(a|b)*&~((a|b)*aa(a|b)*)", kBoolean)));
  EXPECT_TRUE(Automaton(R"((?s)/\*~(.*\*/.*)\*/)", kBoolean).equals(Automaton(R"(/\*([^*]|\*+[^*/])*\*+/)")));
  EXPECT_EQ(Automaton("a+").equals(Automaton("a*")).witness, "");
}

TEST(Automaton, AcceptsTheBinaryMultiplesOfThreeInThreeStates) {
  const Automaton threes("(0|1(01*0)*1)*");
  EXPECT_EQ(threes.state_count(), 3U);
  for (unsigned number = 0; number < 1024; ++number)
    EXPECT_EQ(threes.accepts(std::bitset<10>(number).to_string()), number % 3 == 0);
  EXPECT_TRUE(threes.equals(Automaton(Description::grammar("S -> 0S | 1A | ε\nA -> 0B | 1S\nB -> 0A | 1B"))));
}

TEST(Automaton, IntersectsEvenWithOddInFourStates) {
  EXPECT_EQ((Automaton("b*(ab*ab*)*") & Automaton("a*ba*(ba*ba*)*")).state_count(), 4U);
}

TEST(Automaton, ComplementsAmongCharactersOrBytes) {
  EXPECT_EQ((~Automaton("a")).count(1), "1112063");
  EXPECT_FALSE((~Automaton("a")).accepts("\xFF"));
  EXPECT_EQ((~Automaton("a", {.unicode = false})).count(1), "255");
  EXPECT_TRUE(Automaton("é").equals(Automaton(R"(\xC3\xA9)", {.unicode = false})));
}

TEST(Automaton, CountsListsAndPumps) {
  EXPECT_EQ(Automaton("[ab]*").count(100), "1267650600228229401496703205376");
  EXPECT_THAT(Automaton("b*(abb*)*a?").examples(6), ElementsAre("", "a", "b", "ab", "ba", "bb"));
  EXPECT_THAT(Automaton("[0a]|xyz").examples(9), ElementsAre("a", "0", "xyz"));
  EXPECT_TRUE(Automaton("a{3}|b{0,9}").is_finite());
  EXPECT_EQ(Automaton("x(abcde)*|yyy+z").is_finite().witness, "yyyyz");
  const Pumping parts = Automaton("é(ab)*c").pump("éababc").value();
  EXPECT_EQ(parts.prefix + '|' + parts.loop + '|' + parts.suffix, "é|ab|abc");
  EXPECT_FALSE(Automaton("é(ab)*c").pump("éc"));
}

TEST(Automaton, WritesPatternsThatCanBeRead) {
  for (const char* const pattern : {"[ab]*abb", R"(\d{1,3}\.\d{4})", R"([\w.]+@\w+)", "colou?r", R"("[^"]*")",
                                    "(ab)+", R"([^\s\S])", "()"})
    EXPECT_EQ(Automaton(pattern).to_regex(), pattern);
}

TEST(Automaton, AcceptsTheLinesThatASearchMatches) {
  EXPECT_TRUE(Automaton::of_lines(R"(\berror\b)").is_subset_of(Automaton::of_lines("err")));
  EXPECT_TRUE(Automaton::of_lines("(?<=id=)7").equals(Automaton::of_lines(".*id=7x*")));
  EXPECT_TRUE(Automaton::of_lines("a\nb").is_empty());
}

TEST(Automaton, StopsAtTheStateLimitAndSaysHowToRaiseIt) {
  for (const Route route : {Route::Hopcroft, Route::Derivatives}) {
    EXPECT_THAT([&] { return Automaton("[ab]*a[ab]{40}", {.limits = {.states = 5000}}, route); },
                ThrowsMessage<Error>(::testing::AllOf(HasSubstr("5000 states"), HasSubstr("--max-states"))));
  }
  EXPECT_EQ(Automaton("a{9}", {.limits = {.states = 10}}).state_count(), 10U);
}

/// Reversed, such a pattern may need exponentially many states.
bool has_long_count(const std::string& pattern) { return Regex(R"(\{\d*,?\d\d)").is_match(pattern); }

/// Calls `check(random, pattern, options)` for seeded patterns whose DFAs are small.
void for_random_patterns(unsigned count, const auto& check) {
  unsigned checked = 0;
  for (unsigned seed = 0; checked < rounds(count) && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const Options options{.engine = Engine::Nfa, .unicode = !random.one_in(4), .limits = {.states = 2000}};
    const std::string pattern = random.pattern(Dialect::Full, 3);
    SCOPED_TRACE(pattern + (options.unicode ? "" : " on bytes"));
    try {
      if (Automaton(pattern, options).state_count() > 14) continue;
    } catch (const Error&) {
      continue;
    }
    check(random, pattern, options);
    ++checked;
  }
}

TEST(Automaton, AcceptsWhatTheMatcherDoes) {
  for_random_patterns(300, [](Random& random, const std::string& pattern, const Options& options) {
    const Regex regex(pattern, options);
    const Automaton automaton(pattern, options);
    const Automaton lines = Automaton::of_lines(pattern, options);
    const std::vector<std::string> members = automaton.examples(5);
    EXPECT_EQ(members.empty(), !automaton.is_empty().witness);
    for (const std::string& member : members) EXPECT_TRUE(regex.full_match(member)) << member;
    for (int round = 0; round < 30; ++round) {
      const std::string text = random.text(random.below(5), Dialect::Common);
      EXPECT_EQ(automaton.accepts(text), regex.full_match(text)) << text;
      if (options.unicode && lines.reads_bytes()) continue;
      EXPECT_EQ(lines.accepts(text), regex.is_match(text) && text.find('\n') == std::string::npos) << text;
    }
    if (const std::optional<std::string> member = automaton.is_finite().witness) {
      const auto [prefix, loop, suffix] = automaton.pump(*member).value();
      EXPECT_TRUE(regex.full_match(prefix + suffix) &&
                  regex.full_match(prefix + loop + loop + loop + suffix));
    }
  });
}

TEST(Automaton, IsTheSameByEveryRoute) {
  for_random_patterns(200, [](Random&, const std::string& pattern, const Options& options) {
    const Automaton usual(pattern, options);
    for (const Route route : {Route::Derivatives, Route::Moore, Route::TableFilling, Route::DoubleReversal}) {
      if (route == Route::DoubleReversal && has_long_count(pattern)) continue;
      // As bytes, a Unicode class has too many states to fill a table of their pairs.
      if (route == Route::TableFilling && options.unicode && usual.reads_bytes()) continue;
      EXPECT_EQ(Automaton(pattern, {.unicode = options.unicode}, route).to_json(), usual.to_json())
          << static_cast<int>(route);
    }
  });
}

TEST(Automaton, SurvivesEachRoundTrip) {
  for_random_patterns(200, [](Random&, const std::string& pattern, const Options& options) {
    const Automaton automaton(pattern, options);
    EXPECT_TRUE(automaton == Automaton(automaton.to_regex())) << automaton.to_regex();
    EXPECT_TRUE(automaton == Automaton(Description::grammar(automaton.to_grammar())))
        << automaton.to_grammar();
    EXPECT_EQ(Automaton(Description::json(automaton.to_json())).to_json(), automaton.to_json());
    const std::string nfa = show(Description::pattern(pattern, options), Stage::Nfa, Notation::Json);
    EXPECT_TRUE(automaton == Automaton(Description::json(nfa))) << nfa;
  });
}

/// The shortest string over a few characters for which `holds`, if one has at most three.
std::optional<std::size_t> shortest_by_trial(const auto& holds) {
  std::vector<std::string> texts{""};
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (holds(texts[i])) return texts[i].size();
    for (const char next : std::string_view(texts[i].size() < 3 ? "ab0 " : ""))
      texts.push_back(texts[i] + next);
  }
  return std::nullopt;
}

void expect_witness(const Verdict& verdict, const auto& shows) {
  const std::optional<std::size_t> length = shortest_by_trial(shows);
  ASSERT_TRUE(verdict.witness || !length);
  if (!verdict.witness) return;
  EXPECT_TRUE(shows(*verdict.witness)) << *verdict.witness;
  EXPECT_LE(std::ranges::distance(Regex("(?s).").find_all(*verdict.witness)), length.value_or(1000));
}

TEST(Automaton, ObeysTheLawsAndItsWitnessesConvinceTheMatcher) {
  for (unsigned seed = 0, checked = 0; checked < rounds(150) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string first = "(?:" + random.pattern(Dialect::Common, 2) + ')';
    const std::string second = "(?:" + random.pattern(Dialect::Common, 2) + ')';
    SCOPED_TRACE(first + " and " + second);
    if (has_long_count(first + second)) continue;
    ++checked;
    const Automaton a(first);
    const Automaton b(second);
    EXPECT_TRUE(~(a | b) == (~a & ~b));
    EXPECT_TRUE(~(a & b) == (~a | ~b));
    EXPECT_TRUE((a - b) == Automaton(first + "&~" + second, kBoolean));
    EXPECT_TRUE((a + b).reversed() == b.reversed() + a.reversed());
    const std::string plain_a = "(?:" + a.to_regex() + ')';
    EXPECT_TRUE(a.star() + b == Automaton(plain_a + "*(?:" + b.to_regex() + ')'));

    const auto in_a = [regex = Regex(first, {.engine = Engine::Nfa})](const std::string& text) {
      return regex.full_match(text);
    };
    const auto in_b = [regex = Regex(second, {.engine = Engine::Nfa})](const std::string& text) {
      return regex.full_match(text);
    };
    expect_witness(a.is_empty(), in_a);
    expect_witness(a.equals(b), [&](const std::string& text) { return in_a(text) != in_b(text); });
    expect_witness(a.is_subset_of(b), [&](const std::string& text) { return in_a(text) && !in_b(text); });
    expect_witness(a.overlaps(b), [&](const std::string& text) { return in_a(text) && in_b(text); });
  }
}

}  // namespace
}  // namespace rxjit::testing
