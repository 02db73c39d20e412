/* Two reentrant scanners that take turns, with a stack of start conditions, their own data, and yytext as an array. */
%option reentrant stack noyywrap yylineno nodefault noinput prefix="nest_"
%option extra-type = "struct source*"
%array
%x COMMENT STRING
%{
struct source {
  const char* at;
  const char* end;
  int piece, deepest;
};
#define YY_INPUT(into, count, room) count = take_piece(yyget_extra(yyscanner), into, (int)room)
#define YY_USER_ACTION yycolumn += yyleng;
#define YY_USER_INIT yyextra->deepest = 0

static int take_piece(struct source* source, char* into, int room) {
  int count = 0;
  while (count < room && count < source->piece && source->at < source->end) into[count++] = *source->at++;
  return count;
}
%}
%%
<INITIAL,COMMENT>"(*"   { yy_push_state(COMMENT, yyscanner); ++yyextra->deepest; }
<COMMENT>"*)"           { yy_pop_state(yyscanner); if (YY_START == INITIAL) return 'c'; }
<COMMENT>.|\n           ;
\"                      yy_push_state(STRING, yyscanner);
<STRING>\"              yy_pop_state(yyscanner);
<STRING>"${"            { yy_push_state(INITIAL, yyscanner); return 'i'; }
<STRING>[^"$]+|"$"      return 's';
"}"                     if (yyg->yy_start_stack_ptr > 0 && yy_top_state(yyscanner) == STRING) yy_pop_state(yyscanner);
[a-z]+"'"               { unput('x'); return 'p'; }
[a-z]+                  return 'w';
.|\n                    ;
<COMMENT,STRING><<EOF>> { yy_pop_state(yyscanner); printf("[unclosed]"); }
%%
int main(int argc, char** argv) {
  static char text[1 << 16];
  FILE* const file = fopen(argv[argc - 1], "rb");
  const size_t size = fread(text, 1, sizeof text, file);
  struct source sources[2] = {{text, text + size, atoi(getenv("PIECE")), 9}, {text + size / 2, text + size, 3, 9}};
  yyscan_t scanners[2];
  int kinds[2] = {1, 1};
  for (int i = 0; i < 2; ++i) nest_lex_init_extra(&sources[i], &scanners[i]);
  for (int i = 0; kinds[0] || kinds[1]; i = !i) {
    if (kinds[i] && (kinds[i] = nest_lex(scanners[i])) != 0)
      printf("%d %c %d:%d %s\n", i, kinds[i], nest_get_lineno(scanners[i]), nest_get_column(scanners[i]),
             kinds[i] == 'c' ? "" : nest_get_text(scanners[i]));
  }
  printf("%d and %d comments\n", sources[0].deepest, sources[1].deepest);
  fclose(file);
  return nest_lex_destroy(scanners[0]) + nest_lex_destroy(scanners[1]);
}
