#include "engine/engines.h"

#include <gmock/gmock.h>

#include "engine/backtracker.h"
#include "engine/memoized_walk.h"
#include "syntax/parse.h"

namespace rxjit::detail {
namespace {

using ::testing::ElementsAre;
using Slots = std::vector<std::size_t>;

/// The automata of a pattern, for its leftmost match.
struct Subject {
  explicit Subject(const std::string& source, const Limits& limits = {})
      : options{.limits = limits},
        pattern(parse({&source, 1}, options)),
        automata(pattern.expr, pattern.encoding, Goal::FirstMatch, pattern.slot_count(), options) {}

  /// The slots of an attempt at the start: none if it fails, and nothing if it passes its budget.
  [[nodiscard]] std::optional<Slots> attempt(const Question& question) const {
    Slots slots(pattern.slot_count());
    const BacktrackProgram program = backtrack_program(pattern, {.finds_groups = true});
    const Answer answer = Backtracker().attempt(program, question, slots);
    if (answer.verdict == Verdict::Unknown) return std::nullopt;
    slots[0] = question.start;
    slots[1] = answer.end;
    return answer.verdict == Verdict::Match ? slots : Slots();
  }

  Options options;
  Pattern pattern;
  Automata automata;
};

Walk walk_over(std::string_view text, std::size_t yield = kNoOffset) {
  return {.at = text.data(),
          .limit = text.data() + text.size(),
          .yield = text.data() + std::min(yield, text.size())};
}

TEST(Backtracker, FindsThePreferredMatchOrTheLongest) {
  const Subject subject("(a|ab)(c|bcd)?");
  EXPECT_EQ(subject.attempt({.text = "-abc", .start = 1, .budget = 100}),
            (Slots{1, 2, 1, 2, kNoOffset, kNoOffset}));
  EXPECT_EQ(subject.attempt({.text = "-abc", .start = 1, .wants_longest = true, .budget = 100}),
            (Slots{1, 4, 1, 3, 3, 4}));
  EXPECT_EQ(subject.attempt({.text = "bcd", .budget = 100}), Slots());
}

TEST(Backtracker, CountsOnlyWastedStepsAgainstItsBudget) {
  EXPECT_EQ(Subject("(x+x+)+y").attempt({.text = std::string(40, 'x'), .budget = 100'000}), std::nullopt);
  EXPECT_EQ(Subject("a{900}").attempt({.text = std::string(900, 'a'), .budget = 10}), (Slots{0, 900}));
}

TEST(Backtracker, MakesEachChoiceOnceWhenMemoized) {
  for (const char* source : {"(x+x+)+y", "(?=(x*))x*y", "(?>x|xx)*y", "(x*+)*y", "(?:(?!x*y)x)*y"}) {
    const Subject subject(source);
    const BacktrackProgram program =
        backtrack_program(subject.pattern, {.finds_groups = true, .is_memoized = true});
    const auto waste_of_all_attempts = [&](std::size_t size) {
      const std::string text(size, 'x');
      Slots slots(subject.pattern.slot_count());
      BacktrackMemo memo;
      std::size_t waste = 0;
      for (std::size_t start = 0; start <= size; ++start) {
        memo.begin_attempt(start, false);
        const Answer answer =
            Backtracker().attempt(program, {.text = text, .start = start, .budget = kNoOffset}, slots, &memo);
        EXPECT_EQ(answer.verdict, Verdict::NoMatch);
        waste += answer.waste;
      }
      return waste;
    };
    EXPECT_THAT(waste_of_all_attempts(5000),
                ::testing::AllOf(::testing::Gt(0U), ::testing::Le(12 * waste_of_all_attempts(500))))
        << source;
  }
}

TEST(TableWalk, IsIdleOnlyWhereNoMatchIsUnderWay) {
  const std::string_view text = "aaaa-aab";
  for (const bool builds_tables : {false, true}) {
    Subject subject("a*b");
    Engines engines(subject.automata, builds_tables);
    Walk walk = walk_over(text, 1);
    EXPECT_EQ(engines.walk<DfaKind::Unanchored>(text, walk), Stop::Idle);
    EXPECT_EQ(walk.at - text.data(), 5);
  }
}

TEST(LazyDfa, GivesUpWhenItsCacheFillsTooFast) {
  std::string text;
  for (unsigned i = 0; i < 4000; ++i) text += "ab"[(i * i * 2654435761U) >> 31];
  Subject small("[ab]*a[ab]{14}c", {.automaton_bytes = 2000});
  Walk walk = walk_over(text);
  EXPECT_EQ(Engines(small.automata, false).walk<DfaKind::Anchored>(text, walk), Stop::Slow);
  Subject roomy("[ab]*a[ab]{14}c");
  walk = walk_over(text);
  EXPECT_EQ(Engines(roomy.automata, false).walk<DfaKind::Anchored>(text, walk), Stop::Limit);
}

TEST(TaggedWalk, KeepsTheGroupsOfItsLastMatch) {
  Subject subject("(a+)(?:(b)c)?");
  const std::string_view text = "aabx";
  std::array<std::size_t, 6> slots{};
  Walk walk = walk_over(text);
  ASSERT_TRUE(Engines(subject.automata, false).walk_for_groups(text, walk, slots.data()));
  EXPECT_EQ(walk.accepted - text.data(), 2);
  EXPECT_THAT(std::vector(slots.begin() + 2, slots.end()), ElementsAre(0, 2, kNoOffset, kNoOffset));
}

TEST(MemoizedWalk, CarriesEachFailedStateOnce) {
  Subject subject("A(?:(?:AAA)*B)?");
  const DfaTable& dfa = *subject.automata.build_table(DfaKind::Anchored);
  const std::string text = std::string(101, 'A') + "B";
  FailedStates failed;
  std::size_t bytes_read = 0;
  EXPECT_EQ(MemoizedWalk(dfa, text, failed, bytes_read).end_from(0), 1U);
  EXPECT_EQ(MemoizedWalk(dfa, text, failed, bytes_read).end_from(1), text.size());

  const std::string_view only_capitals(text.data(), 100);
  failed = {};
  for (std::size_t at = 0; at < only_capitals.size(); ++at) {
    EXPECT_EQ(MemoizedWalk(dfa, only_capitals, failed, bytes_read).end_from(at), at + 1);
    EXPECT_LT(failed.count, dfa.size());
  }
}

TEST(MemoizedWalk, CarriesNoStateInsideACount) {
  Subject subject("A{1,300}B|A");
  const DfaTable& dfa = *subject.automata.build_table(DfaKind::Anchored);
  const std::string text(1000, 'A');
  FailedStates failed;
  std::size_t bytes_read = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    EXPECT_EQ(MemoizedWalk(dfa, text, failed, bytes_read, 301).end_from(at), at + 1);
    EXPECT_EQ(failed.count, 0U);
  }
}

TEST(NfaSimulation, CarriesOnlyThreadsThatOutliveTheDelay) {
  for (const auto& [pattern, carried] : {std::pair("A{1,30}B|A", 0U), std::pair("A{30,}B|A", 2U)}) {
    Subject subject(pattern);
    NfaSimulation simulation(subject.automata.nfa());
    const std::string text(200, 'A');
    FailedThreads failed{.delay = 31};
    for (std::size_t at = 0; at < 100; ++at) {
      EXPECT_EQ(simulation.search(text, at, Goal::FirstMatch, &failed), (Span{at, at + 1}));
      EXPECT_LE(failed.states.size(), carried) << pattern;
    }
  }
}

}  // namespace
}  // namespace rxjit::detail
