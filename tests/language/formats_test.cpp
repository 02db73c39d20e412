#include <gmock/gmock.h>

#include "rxjit/rxjit.h"

namespace rxjit {
namespace {

using ::testing::HasSubstr;

void expect_error(Description (*read)(std::string_view, const Options&), std::string_view text,
                  std::size_t line, const std::string& cause) {
  try {
    read(text, {});
    ADD_FAILURE() << "accepted " << text;
  } catch (const Error& error) {
    EXPECT_EQ(error.pattern_index() + 1, line) << error.what();
    EXPECT_THAT(error.message(), HasSubstr(cause));
  }
}

// This text must open in every later release.
TEST(JsonForm, ReadsVersionOne) {
  const Automaton automaton(Description::json(R"({
    "format": "rxjit-automaton", "version": 1, "alphabet": "unicode",
    "states": [1, "two", "q3"], "start": [1, "two"], "accepting": ["q3"],
    "transitions": [
      {"from": 1, "on": "+", "to": "two"},
      {"from": "two", "on": "[0-9\\x{3B1}]", "to": "q3"},
      {"from": "q3", "on": null, "to": "two"},
      {"from": "q3", "on": "ab*", "to": "q3"}
    ]})"));
  EXPECT_TRUE(automaton == Automaton(R"(\+?([0-9α](ab*)*)+)"));
}

TEST(JsonForm, GivesTheLineAndCauseOfAFault) {
  const std::string head =
      "{\"version\": 1,\n\"states\": [1],\n\"start\": 1, \"accepting\": [1],\n\"transitions\": [\n";
  const std::string good = "{\"from\": 1, \"on\": \"a\", \"to\": 1},\n";
  expect_error(Description::json, head + good + "]}", 6, "not valid JSON");
  expect_error(Description::json, head + good + R"({"from": 1, "on": "a", "to": 2}]})", 6,
               "state 2 is not among");
  expect_error(Description::json, head + good + R"({"from": 1, "on": "[a", "to": 1}]})", 6,
               "in the pattern [a");
  expect_error(Description::json, head + R"({"from": 1, "to": 1}]})", 5, "\"on\" is missing");
  expect_error(Description::json, "{\n\"version\": 2}", 2, "reads version 1");
  expect_error(Description::json, "{\"version\": 1,\n\"accept\": []}", 2, "unknown key \"accept\"");
  expect_error(Description::json, std::string(100'000, '['), 1, "holds no list");
  expect_error(Description::json, head + R"({"from": 1, "on": "a", "on": "b", "to": 1}]})", 5, "twice");
  expect_error(Description::json, R"({"version": 1, "start": "q", "transitions": [], "accepting": "Q"})", 1,
               "nowhere else");
}

TEST(Grammar, TakesUnitAndEmptyProductionsInEachNotation) {
  const Automaton expected("(ab)*(c|[0-9]+ x)?");
  for (const char* const text : {"S -> abS | A\nA -> c | N | ε\nN -> [0-9]N | [0-9] \" x\"",
                                 "\uFEFF# A comment.\r\n<start> ::= 'ab' <start> | tail\r\ntail → c\r\n  | "
                                 "eps | num\r\nnum -> [0-9] num | [0-9] \\x20 x # More.\r\nnum -> num\r\n"})
    EXPECT_TRUE(Automaton(Description::grammar(text)) == expected) << text;
}

TEST(Grammar, ReadsTheTextbooksNotations) {
  for (const char* const text : {"q0 -> 0q0 | 1q1\nq1 -> ε", "S₀ --> 0S₀ | 1Ä\nÄ => \\epsilon | ∅",
                                 "my-rule -> 0 my-rule\u00A0| ε1 λ"})
    EXPECT_TRUE(Automaton(Description::grammar(text)) == Automaton("0*1")) << text;
}

// These must keep their meaning in every later release.
TEST(Grammar, ReadsLookalikesAsItAlwaysHas) {
  EXPECT_TRUE(Automaton(Description::grammar("S -> ⟨a⟩ S | [S]#x\nS -> a ∣ b | ø | e")) ==
              Automaton("(⟨a⟩)*(S|a∣b|ø|e)"));
}

TEST(Grammar, RefusesWhatItWouldMisread) {
  expect_error(Description::grammar, "start -> a rest\nrets -> b", 1, "rest has no production");
  expect_error(Description::grammar, "s -> asb | ε", 1, "not right-linear");
  for (const char* const text :
       {"S -> (a|b)S", "S -> a*", "S -> b+", "S -> b;", "S -> b // comment", "S -> “a”"})
    expect_error(Description::grammar, text, 1, "no operator");
}

TEST(Grammar, HasTheStatesThatAStudentWouldDraw) {
  EXPECT_THAT(show(Description::grammar("S -> aS | b"), Stage::Dfa), ::testing::StartsWith("2 live states"));
  EXPECT_EQ(trace(Description::grammar("S -> abS | ε"), "ab", Stage::Nfa),
            "start\t{S}\na\t{S.1}\nb\t{S}\naccepted\n");
}

TEST(Grammar, NamesTheProductionThatIsNotRightLinear) {
  expect_error(Description::grammar, "S -> A\nA -> b | aAb", 2, "A -> aAb is not right-linear");
  expect_error(Description::grammar, "S -> S S", 1, "S -> S S is not right-linear");
  expect_error(Description::grammar, "S -> a\na S -> b", 2, "a S -> b is not right-linear");
  expect_error(Description::grammar, "S -> a B", 1, "B has no production");
  expect_error(Description::grammar, "S -> a\n\nS a", 3, "expected a nonterminal, an arrow");
}

TEST(Dot, KeepsLabelsAsText) {
  EXPECT_THAT(show(Description::pattern(R"("\\&\e)"), Stage::MinimalDfa, Notation::Dot),
              ::testing::AllOf(HasSubstr(R"(label="\"")"), HasSubstr(R"(label="\\\\")"),
                               HasSubstr(R"(label="&amp;")"), HasSubstr(R"(label="\\x1B")")));
}

}  // namespace
}  // namespace rxjit
