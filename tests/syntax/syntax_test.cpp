#include <gmock/gmock.h>

#include "rxjit/rxjit.h"

namespace rxjit {
namespace {

using ::testing::HasSubstr;

struct Reading {
  std::string pattern;
  std::string text;
  /// The text with each match between angle brackets.
  std::string marked;
};

void expect_readings(const Options& options, const std::vector<Reading>& readings) {
  ASSERT_FALSE(readings.empty());
  for (const auto& [pattern, text, marked] : readings) {
    const Result<Regex> regex = Regex::compile(pattern, options);
    EXPECT_EQ(regex ? regex->replace_all(text, "<$0>") : regex.error().what(), marked) << pattern;
  }
}

TEST(PerlSyntax, ReadsEscapes) {
  expect_readings({}, {{R"(\/\h\e)", "/\t\x1B", "</\t\x1B>"},
                       {R"(\x41\x{e9}\u0448\U0001F600\u{20AC})", "Aéш😀€", "<Aéш😀€>"},
                       {R"(\uD83D\uDE00)", "😀", "<😀>"},
                       {R"(\101\o{102}\cI)", "AB\t", "<AB\t>"},
                       {R"(\Qa.*\E+)", "a.** ab", "<a.**> ab"},
                       {R"(a(?#no)b)", "ab", "<ab>"},
                       {R"(\C)", "é", "<\xC3><\xA9>"}});
}

TEST(PerlSyntax, TakesABraceThatStartsNoRepetitionAsACharacter) {
  expect_readings({}, {{R"({"a":\d})", R"({"a":1})", R"(<{"a":1}>)"},
                       {"a{x}|b{", "a{x}b{", "<a{x}><b{>"},
                       {"ba{,2}", "baaa", "<baa>a"}});
}

TEST(PerlSyntax, ReadsClasses) {
  expect_readings({}, {{"[^[]+", "a[b", "<a>[<b>"},
                       {"[]a]+", "a]b", "<a]>b"},
                       {R"([\w-.]+)", "a-b.c d", "<a-b.c> <d>"},
                       {"[[:upper:][:digit:]]+", "aB1É", "a<B1>É"},
                       {"[[:^alpha:]]", "a1", "a<1>"},
                       {"[a-z&&[^aeiou]]+", "street", "<str>ee<t>"},
                       {"[a-f--cd]", "bcde", "<b>cd<e>"},
                       {"[a-c~~b-d]", "abcd", "<a>bc<d>"},
                       {R"(\p{Greek}\pN\p{Lu}\P{L})", "α٣É!", "<α٣É!>"},
                       {R"(\p{sc=Cyrillic}\p{Emoji}\p{White_Space})", "ш😀\u00A0", "<ш😀\u00A0>"}});
}

TEST(PerlSyntax, ReadsFlagsAndAssertions) {
  expect_readings({}, {{"(?i)straße|k", "STRAẞE \u212A", "<STRAẞE> <\u212A>"},
                       {"(?i:a)b", "Ab AB", "<Ab> AB"},
                       {"(?m)^a$", "a\na", "<a>\n<a>"},
                       {"(?mR)a$", "a\r\na", "<a>\r\n<a>"},
                       {"(?s)a.b", "a\nb", "<a\nb>"},
                       {"(?U)a+", "aa", "<a><a>"},
                       {"(?x) a b # comment\n c", "abc", "<abc>"},
                       {R"((?-u)\w+)", "aé", "<a>é"},
                       {R"(a\Z)", "a\na\n", "a\n<a>\n"},
                       {R"(a$)", "a\n", "a\n"},
                       {R"(\bé\b)", "é aé", "<é> aé"},
                       {R"(\b{start}.|.\b{end})", "abc d", "<a>b<c> <d>"},
                       {"", "é", "<>é<>"}});
}

TEST(PerlSyntax, ReadsQuotationsAndRareEscapes) {
  expect_readings({}, {{R"([\Qabc\E-z]+)", "a-cdz", "<a>-<cdz>"},
                       {R"([a-\Qz\E]+)", "a-mz", "<a>-<mz>"},
                       {R"([\Qa-c]\E]+)", "ab-]", "<a>b<-]>"},
                       {R"(\N{2})", "a\nbc", "a\n<bc>"},
                       {R"(\N{U+E9})", "é", "<é>"},
                       {R"(\V+)", "a\vb\u2028", "<a>\v<b>\u2028"},
                       {R"(a\E+[b\E])", "aab", "<aab>"},
                       {R"(\p{gcb=Other}\p{wb=Other}\p{sb=Other})", "\na#%", "\n<a#%>"}});
}

TEST(PerlSyntax, AppliesClassOperatorsFromLeftToRight) {
  std::string chain = R"([\w)";
  for (int i = 0; i < 3000; ++i) chain += "--a~~b~~b";
  expect_readings({}, {{"[a-f--b~~a-c&&[^d]]", "abcde", "a<b>cd<e>"}, {chain + ']', "ab", "a<b>"}});
}

TEST(PerlSyntax, ReadsWhatNoDfaRuns) {
  expect_readings({}, {{"(?>a|ab)c", "abc ac", "abc <ac>"},
                       {"a*+a|b?+c|d{1,2}+d", "aa bc dd ddd", "aa <bc> dd <ddd>"},
                       {"^(?!.*(INFO|DEBUG)).", "an ERROR", "<a>n ERROR"},
                       {R"((\()?\d(?(1)\)))", "(1) (2", "<(1)> (<2>"},
                       {R"((?(?=a)ab|\d))", "ab a1", "<ab> a<1>"},
                       {R"(\G\d)", "12 3", "<1><2> 3"},
                       {R"(\R)", "\r\n\n\u2028", "<\r\n><\n><\u2028>"},
                       {R"(\R\n)", "\r\n", "\r\n"},
                       {R"(\X)", "e\u0301🇩🇪🇫🇷\r\n", "<e\u0301><🇩🇪><🇫🇷><\r\n>"}});
  EXPECT_EQ(Regex(R"((?<=(\d+))x(?=(\w)))").replace_all("12xy", "[$1 $2]"), "12[12 y]y");
  EXPECT_EQ(Regex("(?|(a)|(b)(c))(d)").replace_all("ad bcd", "$1.$2.$3"), "a..d b.c.d");
}

TEST(PerlSyntax, ReadsBackreferencesAndRecursionByConsent) {
  expect_readings({.allow_backtracking = true},
                  {{R"(\b(\w+) \1\b)", "is this this it", "is <this this> it"},
                   {R"((?i)(?<x>é)\k<x>\g{-1})", "éÉé", "<éÉé>"},
                   {R"(\((?:[^()]|(?R))*\))", "((a)(b)", "(<(a)><(b)>"},
                   {R"((?(DEFINE)(?<n>\d+))(?&n)-(?&n))", "1-23", "<1-23>"},
                   {R"("[^"]*"(*SKIP)(*FAIL)|\d)", R"(1 "2" 3)", R"(<1> "2" <3>)"}});
  expect_readings({.syntax = Syntax::Extended, .allow_backtracking = true},
                  {{R"((a|b)\1)", "abba", "a<bb>a"}});
  expect_readings({.syntax = Syntax::Basic, .allow_backtracking = true},
                  {{R"(\(a*\)-\1$)", "aa-a", "a<a-a>"}});
}

// The differential tests need the home engines. These hold the rows of docs/dialects.md without them.
TEST(Dialects, DifferAsTheirTableSays) {
  struct Row {
    std::string pattern;
    std::string text;
    std::array<std::string, 5> marked;
  };
  const std::array syntaxes{Syntax::Perl, Syntax::Pcre, Syntax::Oniguruma, Syntax::EcmaScript, Syntax::Re2};
  for (const auto& [pattern, text, marked] :
       std::vector<Row>{{"a$", "a\na\n", {"a\na\n", "a\n<a>\n", "<a>\n<a>\n", "a\na\n", "a\na\n"}},
                        {"(?m:a.)", "a\n", {"a\n", "a\n", "<a\n>", "a\n", "a\n"}},
                        {R"(\<a)", "<a", {"<<a>", "<<a>", "<<a>", "<<a>", "<<a>"}},
                        {R"(\<a)", "a", {"<a>", "a", "a", "a", "a"}},
                        {R"(\h)", "a ", {"a< >", "a< >", "<a> ", "refused", "refused"}},
                        {R"(\v)", "\n", {"\n", "<\n>", "\n", "\n", "\n"}},
                        {"ba{,2}", "ba", {"<ba>", "<ba>", "<ba>", "ba", "ba"}},
                        {"[[a]b]", "ab]", {"<a><b>]", "<ab]>", "<a><b>]", "<ab]>", "<ab]>"}},
                        {R"(\w)", "é", {"<é>", "<é>", "<é>", "é", "é"}},
                        {"[[:alpha:]]", "é", {"é", "<é>", "<é>", "é", "é"}},
                        {R"(\p{Katakana})", "ー", {"ー", "<ー>", "ー", "ー", "ー"}},
                        {"a*", "ab", {"<a>b<>", "<a><>b<>", "<a><>b<>", "<a><>b<>", "<a>b<>"}},
                        {"|a", "a", {"<>a<>", "<><a><>", "<>a<>", "<>a<>", "<>a<>"}},
                        {"(?:|a)*", "a", {"<>a<>", "<><a><>", "<>a<>", "<a><>", "<>a<>"}}}) {
    for (std::size_t i = 0; i < syntaxes.size(); ++i) {
      const Result<Regex> regex = Regex::compile(pattern, {.syntax = syntaxes[i]});
      EXPECT_EQ(regex ? regex->replace_all(text, "<$0>") : "refused", marked[i])
          << pattern << " in " << to_string(syntaxes[i]);
      EXPECT_EQ(parse_syntax(to_string(syntaxes[i])), syntaxes[i]);
    }
  }
}

TEST(PosixSyntax, ReadsExtendedPatterns) {
  expect_readings({.syntax = Syntax::Extended, .match_kind = MatchKind::Longest},
                  {{"a|ab|abc", "abc", "<abc>"},
                   {R"([\d]+)", R"(1\d)", R"(1<\d>)"},
                   {"a+?", "aab", "<aa>b<>"},
                   {R"(\<a\w*\>)", "ab cab", "<ab> cab"},
                   {"[[:alpha:]]{2}", "éa1", "<éa>1"},
                   {"a)", "a)", "<a)>"}});
}

TEST(PosixSyntax, ReadsBasicPatterns) {
  expect_readings({.syntax = Syntax::Basic}, {{R"(\(a\|b\)\{2\}c\+)", "abcc", "<abcc>"},
                                              {"a|b+(c){1}", "a|b+(c){1}", "<a|b+(c){1}>"},
                                              {"*a", "*a", "<*a>"},
                                              {"a^b$c", "a^b$c", "<a^b$c>"}});
}

TEST(LiteralSyntax, TakesEveryCharacterAsItself) {
  expect_readings({.syntax = Syntax::Literal, .ignore_case = true},
                  {{R"(a.\É()", R"(A.\é( ab\é()", R"(<A.\é(> ab\é()"}});
}

TEST(InvalidUtf8, IsCrossedOnlyWhereThatWasAskedFor) {
  expect_readings({}, {{"a.*b",
                        "a\xE9"
                        "b",
                        "a\xE9"
                        "b"},
                       {R"((?-u:\xE9))", "é\xE9", "é<\xE9>"}});
  expect_readings({.match_invalid_utf8 = true}, {{"a.*b",
                                                  "a\xE9"
                                                  "b",
                                                  "<a\xE9"
                                                  "b>"},
                                                 {"[^a]", "é\xE9", "<é><\xE9>"}});
}

TEST(Errors, NameTheCauseAndPointAtIt) {
  struct Case {
    std::string pattern;
    ErrorCode code;
    std::size_t offset;
    std::string cause;
  };
  using enum ErrorCode;
  for (const auto& [pattern, code, offset, cause] :
       std::vector<Case>{{R"((a)\1)", Unsupported, 3, "backreferences"},
                         {R"((?<n>a)\k<n>)", Unsupported, 7, "backreferences"},
                         {"a(?R)", Unsupported, 1, "recursion"},
                         {"(a(?1))", Unsupported, 2, "recursion"},
                         {"a(*PRUNE)", Unsupported, 1, "verbs"},
                         {"a(b", Syntax, 1, "never closed"},
                         {"a)", Syntax, 1, "closes no group"},
                         {"[a", Syntax, 0, "never closed"},
                         {"[z-a]", Syntax, 1, "backwards"},
                         {"*a", Syntax, 0, "nothing before"},
                         {"a{3,2}", Syntax, 1, "least count"},
                         {R"(a\y)", Syntax, 1, "unknown escape"},
                         {R"(\p{Nope})", Syntax, 0, "unknown Unicode property"},
                         {"(?<a>x)(?<a>y)", Syntax, 7, "two groups"},
                         {"a\xFF", Syntax, 1, "not valid UTF-8"}}) {
    const Result<Regex> regex = Regex::compile(pattern);
    ASSERT_FALSE(regex) << pattern;
    EXPECT_EQ(regex.error().code(), code) << pattern;
    EXPECT_EQ(regex.error().offset(), offset) << pattern;
    EXPECT_THAT(regex.error().message(), HasSubstr(cause));
    EXPECT_NE(regex.error().hint(), "") << pattern;
  }
}

TEST(Errors, PlaceTheCaretByColumnsAndEscapeControls) {
  EXPECT_THAT(Regex::compile("é\x1B)").error().what(), HasSubstr("\n  é\\x1B)\n       ^\n"));
}

}  // namespace
}  // namespace rxjit
