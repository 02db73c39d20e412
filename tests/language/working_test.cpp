// Each construction of the course is held to the language that it started from.

#include <iomanip>
#include <sstream>

#include <gmock/gmock.h>

#include "rxjit/rxjit.h"
#include "support/random.h"

namespace rxjit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;
using Form = Description::Form;

Description textbook(std::string_view pattern, const std::string& alphabet = "") {
  return {Form::Pattern, pattern, {}, {.textbook = true, .alphabet = alphabet}};
}

/// In the textbook's notation, and in Perl's.
std::pair<std::string, std::string> random_pair(Random& random, std::size_t depth) {
  using Pair = std::pair<std::string, std::string>;
  if (depth == 0)
    return random.pick<Pair>({{"a", "a"},
                              {"b", "b"},
                              {"a", "a"},
                              {"b", "b"},
                              {"\\+", "\\+"},
                              {"ε", "()"},
                              {"λ", "()"},
                              {"∅", "[^\\s\\S]"},
                              {"{a, b}", "[ab]"}});
  const auto [left, perl_left] = random_pair(random, depth - 1);
  const auto [right, perl_right] = random_pair(random, random.below(depth));
  return random.pick<Pair>(
      {{'(' + left + random.pick({" + ", "|", "∪"}) + right + ')', '(' + perl_left + '|' + perl_right + ')'},
       {left + random.pick({"", " ", "·"}) + right, perl_left + perl_right},
       {left + right, perl_left + perl_right},
       {'(' + left + ")*", '(' + perl_left + ")*"},
       {'(' + left + ")^+", '(' + perl_left + ")+"},
       {'(' + left + ")²", '(' + perl_left + "){2}"},
       {"(¬(" + left + ") ∩ " + right + ')', "(~(" + perl_left + ")&" + perl_right + ')'}});
}

std::string random_json(Random& random) {
  const std::vector<std::string> names{
      R"("q0")", "1", random.pick({R"("A")", R"("{q0,1}")", R"("a b")", R"("dead")"}),
      random.pick({R"("S")", R"("∅")", R"("-")", R"("x\"y\\")", R"("*")", R"("")"})};
  const auto state = [&] { return names[random.below(names.size())]; };
  std::string moves;
  for (std::size_t count = 2 + random.below(8); count > 0; --count) {
    moves += std::string(moves.empty() ? "" : ",") + "{\"from\":" + state() + ",\"to\":" + state() +
             ",\"on\":" +
             random.pick({"null", R"("a")", R"("b")", R"("a")", R"("b")", R"("|")", R"(" ")", R"("[ε]")",
                          R"("ab*")", R"("any")", R"("[a-z]")"}) +
             '}';
  }
  return R"({"version":1,"states":[)" + names[0] + ',' + names[1] + ',' + names[2] + ',' + names[3] +
         "],\"start\":[" + state() + ',' + names[0] + "],\"accepting\":[" + state() + ',' + state() +
         "],\"transitions\":[" + moves + "]}";
}

void expect_same(const Automaton& expected, Form form, const std::string& text, bool is_textbook = false) {
  EXPECT_EQ(Automaton(Description(form, text, {}, {.textbook = is_textbook})).equals(expected).witness,
            std::nullopt)
      << text;
}

void check_constructions(const Description& description, const Automaton& expected, bool is_textbook,
                         Random& random) {
  const auto route =
      random.pick<Route>({Route::Hopcroft, Route::Moore, Route::TableFilling, Route::DoubleReversal});
  for (const Stage stage : {Stage::Nfa, Stage::Thompson, Stage::EpsilonFree, Stage::Dfa, Stage::MinimalDfa}) {
    Working working{.draws = expected.state_count() < 4 && random.one_in(8)};
    const std::string table = work_out_stage(description, stage, Notation::Table, route, &working);
    EXPECT_EQ(table, show(description, stage));
    expect_same(expected, Form::Table, table);
    const std::string json = show(description, stage, Notation::Json);
    expect_same(expected, Form::Json, json);
    EXPECT_TRUE(stage != Stage::EpsilonFree || json.find("null") == std::string::npos) << json;
    for (const Linearity side : {Linearity::Right, Linearity::Left}) {
      const std::string grammar =
          work_out_grammar(description, side, stage, stage == Stage::EpsilonFree ? nullptr : &working);
      expect_same(expected, Form::Grammar, grammar);
      const ContextFree::Kind kind = ContextFree::grammar(grammar).kind();
      EXPECT_LE(kind, side == Linearity::Right ? ContextFree::Kind::RightLinearGrammar
                                               : ContextFree::Kind::LeftLinearGrammar);
    }
    const std::string word = random.pick({"", "a", "ab", "ba", "abb", "aa"});
    EXPECT_EQ(trace(description, word, stage).ends_with("accepted\n"), expected.accepts(word));
    EXPECT_EQ(accepts(description, word), expected.accepts(word));
  }
  if (expected.state_count() > 6) return;
  for (const RegexMethod method : {RegexMethod::Shortest, RegexMethod::Elimination, RegexMethod::Arden}) {
    Working working;
    const auto from = random.pick<Stage>({Stage::Nfa, Stage::MinimalDfa});
    const std::string pattern = work_out_regex(description, method, from, {}, &working);
    EXPECT_EQ(pattern, work_out_regex(description, method, from));
    expect_same(expected, Form::Pattern, pattern, is_textbook);
  }
}

TEST(Working, KeepsTheLanguageOfAPattern) {
  for (unsigned seed = 0; seed < rounds(150); ++seed) {
    Random random(seed);
    const auto [bookish, perl] = random_pair(random, 1 + (seed % 3));
    SCOPED_TRACE(bookish);
    const Conventions conventions{.textbook = random.one_in(2), .alphabet = random.one_in(2) ? "ab+" : ""};
    const Automaton expected(conventions.alphabet.empty() ? perl : '(' + perl + ")&[ab+]*",
                             {.boolean = true});
    check_constructions(
        {Form::Pattern, conventions.textbook ? bookish : perl, {.boolean = true}, conventions}, expected,
        conventions.textbook, random);
  }
}

TEST(Working, KeepsTheLanguageOfAnAutomaton) {
  for (unsigned seed = 0; seed < rounds(150); ++seed) {
    Random random(seed);
    const std::string json = random_json(random);
    SCOPED_TRACE(json);
    const bool is_textbook = random.one_in(2);
    check_constructions({Form::Json, json, {}, {.textbook = is_textbook}}, Automaton(Description::json(json)),
                        is_textbook, random);
  }
}

TEST(Working, TablesOfAnyPatternReadBack) {
  for (unsigned seed = 0; seed < rounds(200); ++seed) {
    Random random(seed);
    const std::string pattern = random.pattern(Dialect::Common, 2);
    SCOPED_TRACE(pattern);
    const Options options{.unicode = !random.one_in(3), .limits = {.states = 2000}};
    std::optional<Automaton> expected;
    try {
      expected.emplace(pattern, options);
    } catch (const Error&) {
      continue;
    }
    for (const Stage stage : {Stage::Nfa, Stage::Thompson, Stage::Dfa}) {
      // An automaton that is read under --textbook has its table as a grid.
      const std::string json = show(Description::pattern(pattern, options), stage, Notation::Json);
      expect_same(*expected, Form::Json, json);
      expect_same(*expected, Form::Table, show({Form::Json, json, {}, {.textbook = true}}, Stage::Nfa));
      const std::string table = show(pattern, stage, options);
      if (table.find("...") == std::string::npos) expect_same(*expected, Form::Table, table);
    }
  }
}

TEST(Working, TheProductHasTheWordsThatItsOperationKeeps) {
  for (unsigned seed = 0; seed < rounds(60); ++seed) {
    Random random(seed);
    const Description first = textbook(random_pair(random, 2).first);
    const Description second = Description::json(random_json(random));
    for (unsigned operation = 0; operation < 4; ++operation) {
      const Description product(Form::Table,
                                work_out_product(first, second, static_cast<SetOperation>(operation)));
      for (const char* const word : {"", "a", "b", "aa", "ab", "ba", "bb", "aab", "abb", "+", "c"}) {
        const bool a = accepts(first, word);
        const bool b = accepts(second, word);
        EXPECT_EQ(accepts(product, word), (std::array{a && b, a || b, a && !b, a != b}[operation]))
            << seed << ' ' << word;
      }
    }
  }
}

TEST(Working, BuildsTheClassicNfa) {
  EXPECT_THAT(show(textbook("(a|b)*abb"), Stage::Nfa), StartsWith("11 states\n"));
  EXPECT_THAT(show("(a|b)*abb", Stage::Thompson), StartsWith("11 states\n"));
  EXPECT_THAT(show(textbook("a + a + ε"), Stage::Nfa), StartsWith("10 states\n"));
}

TEST(Working, ComparesSubsetsAfterTheirClosure) {
  const Description nfa(Form::Table, "x y ε\n→0 - - 1\n*1 0 {0,1} -");
  EXPECT_EQ(show(nfa, Stage::Dfa), "1 live state\n>*{0,1}:  [xy] -> {0,1}\n");
  EXPECT_EQ(show_steps(nfa, Stage::Dfa),
            "{0,1} = closure of {0}, which accepts\n    x -> {0}, which gives {0,1}\n    y -> {0, 1}, which "
            "gives {0,1}\n");
}

TEST(Working, KeepsTheNamesOfStates) {
  const Description dfa(Form::Table, "a\n→even odd\n*odd again\nagain odd\nlost odd");
  EXPECT_EQ(show(dfa, Stage::MinimalDfa),
            "2 live states\n> [even,again]:  a -> odd\n *odd:  a -> [even,again]\n");
  EXPECT_EQ(trace(dfa, "aa", Stage::Dfa), "start\teven\na\todd\na\tagain\nrejected\n");
  EXPECT_THAT(show(dfa, Stage::Dfa, Notation::Dot), HasSubstr("label=\"again\""));
}

TEST(Textbook, HasAnAlphabet) {
  EXPECT_TRUE(Automaton(textbook("~(.*00.*)", "01")) == Automaton("(1|01)*0?"));
  for (const char* const alphabet : {"abc", "a-c", "a,b,c", "{a, b, c}", "[a-c]"})
    EXPECT_TRUE(Automaton(textbook("Σ", alphabet)) == Automaton("[abc]")) << alphabet;
  EXPECT_THAT([] { return textbook("0+2", "01"); },
              ThrowsMessage<Error>(HasSubstr("2 is not in the alphabet")));
}

TEST(Textbook, RefusesWhatItWouldMisread) {
  for (const auto& [pattern, cause] :
       std::initializer_list<std::pair<const char*, const char*>>{{"aⁿ", "must be a number"},
                                                                  {"0^21", "one power"},
                                                                  {"(0,1)", "members of a set"},
                                                                  {"a+", "on each side"},
                                                                  {"(a+)b", "on each side"},
                                                                  {"a+*", "on each side"},
                                                                  {"·a", "on each side"},
                                                                  {"a{3}", "a count or a set"},
                                                                  {"a^n", "needs a grammar"},
                                                                  {"(a}", "closes no group"}})
    EXPECT_THAT([text = pattern] { return textbook(text); }, ThrowsMessage<Error>(HasSubstr(cause)))
        << pattern;
}

TEST(Table, IsReadAsBooksAndSpreadsheetsHaveIt) {
  for (const char* const table :
       {"   0  1\n→ p  {p, q}  p\n* q  ∅  -", "δ\t0\t1\r\n->p\tp,q\tp\r\nq*\t\t\r\n",
        "| Present state | 0 | 1 |\n|---|:-:|---|\n| → | p | {p,q} | {p} |\n| * | q | | |",
        "┌───┬─┬─┐\n│ S │0│0,...,1│\n│→p│q│p│\n│*q│-│-│", "\uFEFFstate,0,1\n>p,\"p,q\",p\n*q,,",
        ";0;1\n→p;{p,q};p\n*q;;", "# NFA\n 0,1  0  eps\n→p  p  r  {}\nr - - q\n*q - - -"})
    EXPECT_TRUE(Automaton(Description(Form::Table, table)) == Automaton("[01]*0")) << table;
}

TEST(Table, ReadsBackWithAnySignAsASymbolOrAState) {
  // Latin, Greek, and from punctuation to arrows.
  for (const auto& [first, last] : {std::pair(0x20, 0xFF), {0x391, 0x404}, {0x2000, 0x27FF}}) {
    for (int code = first; code <= last; ++code) {
      std::ostringstream escape;
      escape << "\\u" << std::hex << std::setfill('0') << std::setw(4) << code;
      const std::string sign = '"' + escape.str() + '"';
      const std::string json = R"({"version": 1, "start": 0, "accepting": )" + sign +
                               R"(, "transitions": [{"from": 0, "on": )" + sign + R"(, "to": )" + sign +
                               "}]}";
      for (const bool textbook : {false, true}) {
        const Description description(Form::Json, json, {}, {.textbook = textbook});
        expect_same(Automaton(description), Form::Table,
                    work_out_stage(description, Stage::Nfa, Notation::Table, Route::Hopcroft, nullptr));
      }
    }
  }
}

TEST(Table, RefusesWhatItWouldMisread) {
  for (const auto& [table, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"a b\n→p p\n*q q", "1 move, and the table 2 symbols"},
           {"a\n→p r", "r has no row"},
           {"a a\n→p p p", "two columns"},
           {"a\n**→p** p", "bold"},
           {"a\np p", "no start state"},
           {"a\n→p p\np p", "two rows"},
           {"digit\n→p p", "not by digit"},
           {"> 1:  [acegikmo...] -> 1", "cut short"}})
    EXPECT_THAT([text = table] { return Description(Form::Table, text); },
                ThrowsMessage<Error>(HasSubstr(cause)))
        << table;
  EXPECT_THAT([] { return Description(Form::Table, "a\n→p q\nq r\nr p", {.limits = {.states = 2}}); },
              ThrowsMessage<Error>(HasSubstr("--max-states")));
}

TEST(JsonForm, KeepsTheMeaningOfLookalikesAndSaysSo) {
  const Description description =
      Description::json(R"({"version": 1, "start": 0, "accepting": 2, "transitions": [
    {"from": 0, "on": "ϵ", "to": 1},
    {"from": 1, "on": "0,1", "to": 2}]})");
  EXPECT_TRUE(Automaton(description) == Automaton("ϵ0,1"));
  ASSERT_EQ(description.notes().size(), 2U);
  EXPECT_THAT(description.notes()[0].message, HasSubstr("write null"));
  EXPECT_THAT(description.notes()[1].message, HasSubstr("[01]"));
  EXPECT_EQ(description.notes()[1].line, 3U);
}

}  // namespace
}  // namespace rxjit::testing
