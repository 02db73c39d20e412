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

TEST(Flex, ReportsAllSuchActionsTogether) {
  EXPECT_THAT([] { return Lexer::from_flex("%%\na REJECT;\nb {\n  yyless(1);\n}\n"); },
              ::testing::ThrowsMessage<Error>(HasSubstr("line 4: yyless")));
}

}  // namespace
}  // namespace rxjit
