// Everything is held to brute force on short words: deriving all of them, or trying every run.

#include <map>
#include <set>

#include <gmock/gmock.h>

#include "rxjit/rxjit.h"
#include "support/random.h"

namespace rxjit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using Words = std::set<std::string>;
using enum ContextFree::NormalForm;
using enum ContextFree::Acceptance;

constexpr std::size_t kLongest = 5;

/// The shortest first.
std::vector<std::string> short_words() {
  std::vector<std::string> words{""};
  for (std::size_t i = 0; words[i].size() < kLongest; ++i)
    words.insert(words.end(), {words[i] + 'a', words[i] + 'b'});
  return words;
}

struct PlainGrammar {
  std::vector<std::pair<char, std::string>> productions;

  explicit PlainGrammar(Random& random) {
    for (const char left : {'S', 'A', 'B', 'C'}) {
      for (std::size_t count = 1 + random.below(3); count > 0; --count) {
        std::string& right = productions.emplace_back(left, "").second;
        for (std::size_t size = random.below(random.one_in(20) ? 10 : 4); size > 0; --size)
          right += "aabbSABC"[random.below(8)];
      }
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    for (const auto& [left, right] : productions) text += left + (" -> " + right) + '\n';
    return text;
  }

  [[nodiscard]] Words derive() const {
    std::map<char, Words> derived{{'a', {"a"}}, {'b', {"b"}}};
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const auto& [left, right] : productions) {
        Words heads{""};
        for (const char symbol : right) heads = joined(heads, derived[symbol]);
        for (const std::string& word : heads) has_grown |= derived[left].insert(word).second;
      }
    }
    return derived['S'];
  }

  static Words joined(const Words& heads, const Words& tails) {
    Words words;
    for (const std::string& head : heads) {
      for (const std::string& tail : tails) {
        if (head.size() + tail.size() <= kLongest) words.insert(head + tail);
      }
    }
    return words;
  }
};

struct PlainPushdown {
  struct Move {
    std::size_t from;
    std::string on, pop, push;
    std::size_t to;
  };
  std::vector<Move> moves;
  std::string stack;
  bool is_by_state;

  explicit PlainPushdown(Random& random) : stack(random.pick({"Z", "Z", ""})), is_by_state(random.one_in(2)) {
    for (std::size_t count = 3 + random.below(6); count > 0; --count)
      moves.push_back({random.below(3), random.pick({"a", "b", ""}), random.pick({"Z", "Z", "Y", ""}),
                       random.pick({"", "", "Z", "Y", "YZ", "ZYY"}), random.below(3)});
  }

  [[nodiscard]] std::string json() const {
    std::string text;
    for (const auto& [from, on, pop, push, to] : moves)
      text += std::string(text.empty() ? "" : ",") + "{\"from\":" + std::to_string(from) + R"(,"on":")" + on +
              R"(","pop":")" + pop + R"(","push":")" + push + R"(","to":)" + std::to_string(to) + '}';
    return R"({"version":1,"states":[0,1,2],"start":0,"stack":")" + stack + "\"," +
           (is_by_state ? R"("accepting":1)" : R"("accept_by":"empty stack")") + ",\"transitions\":[" + text +
           "]}";
  }

  /// Of the runs whose stack stays within `height`.
  [[nodiscard]] Words run(std::size_t height) const {
    using Configuration = std::tuple<std::size_t, std::string, std::string>;
    std::set<Configuration> seen;
    Words accepted;
    for (std::vector<Configuration> pending{{0, "", stack}}; !pending.empty();) {
      const auto [state, word, now] = pending.back();
      pending.pop_back();
      if (word.size() > kLongest || now.size() > height || !seen.emplace(state, word, now).second) continue;
      if (is_by_state ? state == 1 : now.empty()) accepted.insert(word);
      for (const Move& move : moves) {
        if (move.from == state && now.starts_with(move.pop))
          pending.emplace_back(move.to, word + move.on, move.push + now.substr(move.pop.size()));
      }
    }
    return accepted;
  }

  /// Whether `trace` starts at the start, follows the moves, and ends where the automaton accepts.
  [[nodiscard]] bool is_accepting_run(const std::string& trace, const std::string& word) const {
    std::set<std::tuple<std::size_t, std::string, std::string>> allowed{{0, word, stack}};
    bool accepts = false;
    for (const Captures& found : Regex(R"(\((\d), ε?([ab]*), ε?([YZ]*)\))").captures_all(trace)) {
      const std::size_t state = found[1]->str().front() - '0';
      const std::string rest(found[2]->str());
      const std::string now(found[3]->str());
      if (!std::exchange(allowed, {}).contains({state, rest, now})) return false;
      accepts = rest.empty() && (is_by_state ? state == 1 : now.empty());
      for (const Move& move : moves) {
        if (move.from == state && now.starts_with(move.pop) && rest.starts_with(move.on))
          allowed.emplace(move.to, rest.substr(move.on.size()), move.push + now.substr(move.pop.size()));
      }
    }
    return accepts;
  }
};

Words members(const ContextFree& language) {
  Words words;
  for (const std::string& word : language.examples(short_words().size())) {
    if (word.size() <= kLongest) words.insert(word);
  }
  return words;
}

void check_pumping(const ContextFree& language, const ContextFree::Split& split) {
  EXPECT_NE(split.left_loop + split.right_loop, "");
  std::string middle = split.middle;
  for (int times = 0; times < 3; ++times, middle = split.left_loop + middle + split.right_loop)
    EXPECT_TRUE(language.accepts(split.prefix + middle + split.suffix)) << times;
}

void check_comparisons(const ContextFree& language, const Words& expected, const Automaton& regular) {
  for (const bool is_inside : {true, false}) {
    const std::optional<std::string> witness =
        (is_inside ? language.overlaps(regular) : language.is_subset_of(regular)).witness;
    std::size_t shortest = kLongest + 1;
    for (const std::string& word : expected)
      shortest = std::min(shortest, regular.accepts(word) == is_inside ? word.size() : shortest);
    EXPECT_EQ(std::min(witness ? witness->size() : kLongest + 1, kLongest + 1), shortest);
    EXPECT_TRUE(!witness || (language.accepts(*witness) && regular.accepts(*witness) == is_inside));
  }
}

void check_language(const ContextFree& language, const Words& expected, Random& random) {
  EXPECT_EQ(members(language), expected);
  for (const ContextFree::NormalForm form : {None, Reduced, EpsilonFree, UnitFree, Chomsky}) {
    Working working;
    const std::string text = language.to_grammar(form, &working);
    const ContextFree normal = ContextFree::grammar(text);
    EXPECT_EQ(members(normal), expected) << text;
    EXPECT_FALSE(form >= EpsilonFree && Regex("\n.*ε").is_match(text)) << text;
    EXPECT_FALSE(form >= UnitFree && Regex(R"((?m)(->|\|) ([A-Z]\S*|<[^>]*>)( \||$))").is_match(text))
        << text;
    EXPECT_FALSE(form == Chomsky && normal.kind() == ContextFree::Kind::Grammar) << text;
  }
  for (const ContextFree::Acceptance way : {EmptyStack, FinalState})
    EXPECT_EQ(members(ContextFree::pushdown(language.to_pushdown(Notation::Json, way))), expected);

  const std::optional<ContextFree::Split> split = language.pump();
  if (split) check_pumping(language, *split);
  EXPECT_TRUE(split || language.examples(100'000).size() < 100'000);
  for (const std::string& word : expected) {
    if (const std::optional<ContextFree::Split> own = language.pump(word)) check_pumping(language, *own);
  }
  EXPECT_EQ(language.is_empty().holds, language.examples(1).empty());
  check_comparisons(language, expected,
                    Automaton(random.pick({"a*b*", "(ab)*", "[ab]*bb[ab]*", "(b*ab*a)*b*", "..."})));
}

TEST(ContextFree, AgreesWithDerivingEveryShortWord) {
  for (unsigned seed = 0; seed < rounds(200); ++seed) {
    Random random(seed);
    const PlainGrammar plain(random);
    SCOPED_TRACE(plain.text());
    const ContextFree language = ContextFree::grammar(plain.text());
    const Words expected = plain.derive();
    for (const std::string& word : short_words()) {
      ASSERT_EQ(language.accepts(word), expected.contains(word)) << word;
      if (!expected.contains(word)) continue;
      // Each line of a derivation replaces the leftmost nonterminal.
      const std::string trace = Regex("[ ε]").replace_all(language.trace(word), "");
      std::string form = "S";
      for (const Captures& line : Regex("=>(.*)").captures_all(trace)) {
        const std::size_t at = form.find_first_of("SABC");
        EXPECT_TRUE(std::ranges::any_of(plain.productions, [&](const auto& each) {
          return each.first == form.at(at) && std::string(form).replace(at, 1, each.second) == line[1]->str();
        })) << trace;
        form = line[1]->str();
      }
      EXPECT_EQ(form, word);
    }
    check_language(language, expected, random);
  }
}

TEST(ContextFree, AgreesWithTryingEveryRun) {
  for (unsigned seed = 0; seed < rounds(200); ++seed) {
    Random random(seed);
    const PlainPushdown plain(random);
    SCOPED_TRACE(plain.json());
    const ContextFree language = ContextFree::pushdown(plain.json());
    Words expected = plain.run(6);
    for (const std::string& word : short_words()) {
      // A run that needs a higher stack is its own proof.
      if (!language.accepts(word)) continue;
      EXPECT_TRUE(plain.is_accepting_run(language.trace(word), word)) << language.trace(word);
      expected.insert(word);
    }
    check_language(language, expected, random);
    EXPECT_TRUE(seed % 8 != 0 || language.trace("ab").ends_with("rejected\n") != expected.contains("ab"));
  }
}

// This text must open in every later release.
TEST(ContextFree, ReadsVersionOneOfAPushdownAutomaton) {
  const ContextFree language = ContextFree::pushdown(R"({
    "format": "rxjit-pushdown", "version": 1, "alphabet": "unicode",
    "states": ["p", "q", 3], "start": "p", "stack": "Z0", "accept_by": "final state", "accepting": [3],
    "transitions": [
      {"from": "p", "on": "[aα]", "pop": "Z0", "push": "AZ0", "to": "p"},
      {"from": "p", "on": "a", "pop": "A", "push": ["A", "A"], "to": "p"},
      {"from": "p", "on": "c", "to": "q"},
      {"from": "q", "on": "b", "pop": "A", "push": "ε", "to": "q"},
      {"from": "q", "on": null, "pop": "Z0", "push": null, "to": 3}
    ]})");
  EXPECT_THAT(language.examples(4), ::testing::ElementsAre("c", "acb", "αcb", "aacbb"));
  EXPECT_EQ(language.kind(), ContextFree::Kind::DeterministicPushdown);
  EXPECT_TRUE(language.notes().empty());
}

TEST(ContextFree, TakesOperatorsAsTerminalsWhereNothingElseCanBeMeant) {
  const ContextFree sums = ContextFree::grammar("E -> E + E | E * E | ( E ) | a");
  EXPECT_TRUE(sums.accepts("(a+a)*a") && sums.notes().size() == 1);
  EXPECT_THAT(sums.trace("a+a*a"), HasSubstr("another parse tree"));
  EXPECT_THAT(sums.trace("a+a"), ::testing::Not(HasSubstr("another parse tree")));
  EXPECT_THAT([] { return ContextFree::grammar("E -> T ('+' T)*\nT -> a"); },
              ThrowsMessage<Error>(HasSubstr("no operator")));
}

TEST(ContextFree, ReadsABooksSignsOrNotesThatItDoesNot) {
  for (const auto& [text, word] :
       std::initializer_list<std::pair<const char*, const char*>>{{"A → 0A1\nA → B\nB → #", "0#1"},
                                                                  {"S -> a#S | b", "a#b"},
                                                                  {"S -> [S] | SS | ε", "[[]]"},
                                                                  {"S -> aSb ∣ ε", "ab"}}) {
    EXPECT_TRUE(ContextFree::grammar(text, {}, {.textbook = true}).accepts(word)) << text;
    const ContextFree plain = ContextFree::grammar(text);
    EXPECT_TRUE(!plain.accepts(word) && plain.notes().size() == 1) << text;
  }
  for (const char* const text : {"S -> aSb / ε", "S -> aSb | ∈", "S -> aSb | e", "D -> 0 | ... | 9",
                                 "S -> AB\nAB -> BA\nA -> a\nB -> b"})
    EXPECT_EQ(ContextFree::grammar(text, {}, {.textbook = true}).notes().size(), 1U) << text;
  EXPECT_TRUE(
      ContextFree::grammar("1. ⟨A b⟩ ⟶ if ⟨A b⟩ | x # Or so.", {}, {.textbook = true}).accepts("ififx"));
  EXPECT_THAT([] { return ContextFree::grammar("S -> aSBC | abC\nCB -> BC\nbB -> bb\nC -> c"); },
              ThrowsMessage<Error>(HasSubstr("not context-free")));
  const ContextFree typo = ContextFree::pushdown(R"({"version": 1, "start": 0, "stack": "Z", "accepting": 0,
    "transitions": [{"from": 0, "on": "a", "pop": "Z", "push": "Z,Z", "to": 0}]})");
  ASSERT_EQ(typo.notes().size(), 1U);
  EXPECT_THAT(typo.notes().front().message, HasSubstr(R"("," is pushed)"));
}

TEST(ContextFree, TakesLongWordsWhereTheGrammarNeedsLittleLookahead) {
  std::string word;
  for (int i = 0; i < 5000; ++i) word += "(())";
  EXPECT_TRUE(ContextFree::grammar("S -> '(' S ')' S | ε").accepts(word));
  EXPECT_TRUE(
      ContextFree::grammar("S -> aSb | ε").accepts(std::string(20'000, 'a') + std::string(20'000, 'b')));
}

TEST(ContextFree, StopsAtItsLimits) {
  std::string doubling;
  for (int i = 0; i < 40; ++i)
    doubling +=
        'A' + std::to_string(i) + " -> A" + std::to_string(i + 1) + " A" + std::to_string(i + 1) + '\n';
  const ContextFree language = ContextFree::grammar(doubling + "A40 -> a");
  EXPECT_FALSE(language.accepts("aaaa") || language.pump());
  EXPECT_TRUE(ContextFree::grammar(doubling + "A40 -> ε").accepts(""));
  EXPECT_THAT([&] { return language.is_empty(); }, ThrowsMessage<Error>(HasSubstr("--max-states")));
  EXPECT_THAT([] { return ContextFree::grammar("S -> aSbS | ε", {.limits = {.nfa_states = 4}}); },
              ThrowsMessage<Error>(HasSubstr("--max-nfa-states")));
  EXPECT_THAT([] { return ContextFree::pushdown("{          }", {.limits = {.pattern_bytes = 10}}); },
              ThrowsMessage<Error>(HasSubstr("--max-pattern-bytes")));
}

}  // namespace
}  // namespace rxjit::testing
