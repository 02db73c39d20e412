/* The tokens of JSON, as in RFC 8259. Both flex and `rxjit lex` read this file. */
%option noyywrap nounput noinput 8bit

%{
enum {
  BEGIN_OBJECT = 258, END_OBJECT, BEGIN_ARRAY, END_ARRAY, COLON, COMMA, TRUE, FALSE, NIL, NUMBER, STRING, OTHER
};
%}

ESCAPE  \\(["\\/bfnrt]|u[0-9A-Fa-f]{4})

%%

[ \t\r\n]+                                       /* Nothing. */
"{"                                              return BEGIN_OBJECT;
"}"                                              return END_OBJECT;
"["                                              return BEGIN_ARRAY;
"]"                                              return END_ARRAY;
":"                                              return COLON;
","                                              return COMMA;
true                                             return TRUE;
false                                            return FALSE;
null                                             return NIL;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?   return NUMBER;
\"([^"\\\x00-\x1F]|{ESCAPE})*\"                  return STRING;
.                                                return OTHER;
