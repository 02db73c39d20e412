/* Prints the value of each line, or where it is wrong. */
%define api.pure full
%define api.value.type union
%locations
%param {void* scanner}
%code {
#include "tokens.h"
static void yyerror(YYLTYPE* place, void* scanner, const char* message) {
  printf("%d: %s at \"%s\"\n", place->first_line, message, yyget_text(scanner));
}
}
%token <double> NUM
%nterm <double> value
%left '+' '-'
%left '*'
%right POWER
%%
lines: %empty | lines '\n' | lines value '\n' { printf("%g\n", $2); } | lines error '\n' { yyerrok; };
value: NUM
     | value '+' value { $$ = $1 + $3; }
     | value '-' value { $$ = $1 - $3; }
     | value '*' value { $$ = $1 * $3; }
     | value POWER value { $$ = 1; for (int i = 0; i < $3 && i < 9; ++i) $$ *= $1; }
     | '(' value ')' { $$ = $2; };
%%
int main(int argc, char** argv) {
  yyscan_t scanner;
  yylex_init(&scanner);
  yyset_in(fopen(argv[argc - 1], "rb"), scanner);
  printf("parsed: %d\n", yyparse(scanner));
  fclose(yyget_in(scanner));
  return yylex_destroy(scanner);
}
