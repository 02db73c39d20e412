/* The default input and the default rule, anchors, trailing context, line numbers, and a second file through yywrap. */
%top{
#include <stdlib.h>
#define YY_READ_BUF_SIZE atoi(getenv("PIECE"))
}
%option yylineno nounput noinput
%s SHOUT
%x INDENTED
%{
static int wraps;
%}
%%
  static int calls; ++calls;
^"#".*              printf("[comment at %d, call %d]", yylineno, calls);
^""/[ ]+[a-z]       BEGIN(INDENTED);
<INDENTED>[ ]+      { printf("[indent %d]", yyleng); BEGIN(INITIAL); }
^[0-9]+             printf("[label %s]", yytext);
[a-z]+/[ ]*"("      printf("[call %s]", yytext);
[a-z]+$             { printf("[last %s]", yytext); return 1; }
"!"                 if (YY_START == SHOUT) BEGIN(INITIAL); else BEGIN(SHOUT);
<SHOUT>[a-z]+       printf("[%d letters]", yyleng);
[a-z]+              |
[0-9]+("."[0-9]+)?  ECHO;
"~"+"?"             printf("[waves]");
"@"                 /* Nothing. */
";"\n               { yytext[1] = 0; printf("[end %s]", yytext); }
"%"                 yy_set_bol(1);
\0                  printf("[nul]");
"\\"\n+             ;
%%
int yywrap(void) {
  if (wraps++ > 0) return 1;
  rewind(yyin);
  return 0;
}

int main(int argc, char** argv) {
  yyin = fopen(argv[argc - 1], "rb");
  while (yylex()) printf("[line %d]", yylineno);
  printf("[%d lines]\n", yylineno);
  fclose(yyin);
  return yylex_destroy();
}
