// What the comparison with flex's own scanners, in tools/lex_test.py, cannot show.

#include <gmock/gmock.h>

#include "rxjit/rxjit.h"

namespace rxjit {
namespace {

using ::testing::HasSubstr;

TEST(Flex, ReadsWhatAnActionDoesAndRunsNoC) {
  const Lexer lexer = Lexer::from_flex(R"(%x STRING
%%
a  { /* return NO; */ puts("} REJECT"); if (verbose) { count++; }
     return (yy::token::A); }
b  for (i = 0; i < 2; i++) if (i) break; yy_push_state(STRING, scanner); return '+';
c  |
d  %{ input = 1; BEGIN 0; %}
<<EOF>> yyterminate();
)");
  const std::span<const LexerRule> rules = lexer.rules();
  ASSERT_EQ(rules.size(), 4U);
  EXPECT_EQ(rules[0].name, "yy::token::A");
  EXPECT_TRUE(rules[1].name == "'+'" && rules[1].change == ModeChange::Push && rules[1].target == "STRING");
  EXPECT_TRUE(rules[2].skips && rules[2].change == ModeChange::Begin && rules[2].line == 6);
  EXPECT_EQ(lexer.warnings().front().line, 8U);
}

TEST(Flex, ReportsWhatItCannotHonourWithItsLine) {
  for (const auto& [rule, cause] : std::initializer_list<std::pair<std::string, std::string>>{
           {"a REJECT;", "REJECT"},
           {"a { yymore(); }", "yymore"},
           {"a if (x) return A; else return B;", "conditional"},
           {"a { if (x) { BEGIN(INITIAL); } }", "conditional"},
           {"a { if (x) break; return A; }", "conditional"},
           {"a return x ? A : B;", "names no token"},
           {"a return lookup(yytext);", "names no token"},
           {"a BEGIN(saved);", "no start condition saved"},
           {"<X>a ;", "no start condition X"},
           {"{MISSING} ;", "no definition"},
           {"{LOOP} ;", "by itself"},
           {"[a ;", "never closed"},
           {"a/b/c ;", "only one trailing context"},
           {"a return YY_NULL;", "names no token"},
           {"a { int t = B; return t; }", "names no token"},
           {"a {", "never closed"}}) {
    try {
      static_cast<void>(Lexer::from_flex("LOOP x{LOOP}\n%%\nz ;\n" + rule + '\n'));
      ADD_FAILURE() << rule;
    } catch (const Error& error) {
      EXPECT_THAT(error.message(), HasSubstr(cause));
      EXPECT_EQ(error.pattern_index(), 3U) << error.what();
    }
  }
}

TEST(Flex, TakesTheStylesThatPeopleWrite) {
  const Lexer lexer = Lexer::from_flex(R"(%top{
struct point {
  int x;
};
}
%option nocase-sensitive
%x S
%%
  int seen = 0;
<S>
{
  [[:ALPHA:]] return (unsigned char)*yytext;
}
/* A comment. */
a {
#ifdef DEBUG
  puts("a");
#endif
  BEGIN((S)); return yy::parser::make_A(place); }
b { YY_BREAK; return B; }
c return -1;
)");
  std::vector<std::string> names;
  for (const Token token : lexer.tokens("cBAx")) names.push_back(lexer.rules()[token.rule].name);
  EXPECT_THAT(names, ::testing::ElementsAre("-1", "A", kFirstByteToken));
}

TEST(Flex, NamesWhatIsMissingAtTheEndOfTheFile) {
  EXPECT_THAT([] { return Lexer::from_flex("%x S\n%%\n<S>"); },
              ::testing::ThrowsMessage<Error>(HasSubstr("the file ends after")));
}

TEST(Flex, RefusesEffectsThatAreHiddenInOtherC) {
  for (const char* const text :
       {"%{\n#define GIVE(x) \\\n  return x\n%}\n%%\na GIVE(A);",
        "%%\na comment();\n%%\nvoid comment(void) { skip(); }\nvoid skip() { input(); }",
        "%%\na p();\n%%\np(){q();} q(){r();} r(){s();} s(){t();} t(){u();} u(){p(); input();}",
        "%x S\n%%\n  BEGIN(S);\na ;", "%{\n#define YY_USER_INIT BEGIN(0)\n%}\n%%\na ;"})
    EXPECT_THAT([&] { return Lexer::from_flex(text); },
                ::testing::ThrowsMessage<Error>(HasSubstr("cannot be honoured")));
  EXPECT_EQ(
      Lexer::from_flex("%%\na count();\n%%\nint count() { return 1; }\nint main() { yyrestart(stdin); }")
          .rules()
          .size(),
      1U);
}

std::vector<std::size_t> lines_warned_of(std::string_view text, std::string_view words) {
  const Lexer lexer = Lexer::from_flex(text);
  std::vector<std::size_t> lines;
  for (const LexerWarning& warning : lexer.warnings()) {
    EXPECT_THAT(warning.message, HasSubstr(words));
    lines.push_back(warning.line);
  }
  return lines;
}

TEST(Flex, TellsAMemberFromAVariableOfTheSameName) {
  const Lexer lexer =
      Lexer::from_flex("%%\na { yylval->NUM = 1; return NUM; }\nb { f(ID == 2); v.ID = 0; return ID; }");
  EXPECT_TRUE(lexer.rules()[0].name == "NUM" && lexer.rules()[1].name == "ID");
}

TEST(Flex, WarnsOfUnknownCallsThatMayChangeTheMode) {
  EXPECT_THAT(lines_warned_of(R"(%x Q
%%
a { count();
    yybegin(Q); }
b enter(scanner, Q);
c POP_STATE;
d { lexer->pop_state(); return D; }
e { list.push_back(1); list.pop(); if (YY_START == Q) note(); reset_mode(); }
f leave();
%%
void reset_mode() {}
void leave() { yybegin(0); }
)",
                              "may change the start condition"),
              ::testing::ElementsAre(4, 5, 6, 7, 9));
}

TEST(Flex, WarnsIfTheActionsOnlyPrint) {
  EXPECT_THAT(lines_warned_of("%%\n\" \" ;\n[a-z]+ printf(\"word\");\n. ECHO;", "only print"),
              ::testing::ElementsAre(3));
  EXPECT_TRUE(lines_warned_of("%%\n[a-z]+ return WORD;\n. ECHO;", "").empty());
}

TEST(Flex, ReportsAllSuchActionsTogether) {
  EXPECT_THAT([] { return Lexer::from_flex("%%\na REJECT;\nb {\n  yyless(1);\n}\n"); },
              ::testing::ThrowsMessage<Error>(HasSubstr("line 4: yyless")));
}

}  // namespace
}  // namespace rxjit
