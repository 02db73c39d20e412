/* The scanner of calculator.y, through the bridge to a pure parser. */
%option reentrant bison-bridge bison-locations noyywrap nounput noinput yylineno header-file="tokens.h"
%{
#include "calculator.tab.h"
#define YY_INPUT(into, count, room) \
  count = (int)fread(into, 1, (size_t)(atoi(getenv("PIECE")) < room ? atoi(getenv("PIECE")) : room), yyin)
#define YY_USER_ACTION yylloc->first_line = yylloc->last_line = yylineno;
%}
DIGITS [0-9]+
%%
{DIGITS}("."{DIGITS})?([Ee][-+]?{DIGITS})?  { yylval->NUM = atof(yytext); return NUM; }
"**"                                        return POWER;
"//".*                                      |
[ \t]+                                      ;
.|\n                                        return (unsigned char)yytext[0];
