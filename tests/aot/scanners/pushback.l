/* Actions that move the input: yyless, yymore, input and unput, under YY_INPUT, YY_USER_ACTION and a prefix. */
%option noyywrap yylineno prefix="back"
%x QUOTED
%{
static size_t piece;
static long seen;
#define YY_INPUT(into, count, room) count = (int)fread(into, 1, piece < (size_t)room ? piece : (size_t)room, yyin)
#define YY_USER_ACTION seen += yyleng;
static void skip_comment(void);
%}
%%
"/*"            skip_comment();
"=-"[a-z]       { yyless(1); printf("[assign %s]", yytext); }
"<"\n*">"       { yyless(1); printf("[open at %d]", yylineno); }
\"              { yymore(); BEGIN(QUOTED); }
<QUOTED>{
  [^"\\]+       |
  \\(.|\n)      yymore();
  \"            { printf("[string %s of %d at %d]", yytext, yyleng, yylineno); BEGIN(INITIAL); }
  <<EOF>>       { printf("[open string]"); yyterminate(); }
}
"$"[0-9]        {
                  int count = 3 * (yytext[1] - '0');
                  unput('\n');
                  while (count-- > 0) unput('a' + count % 26);
                }
"&"             { int next = input(); if (next != 0) unput(next == 'a' ? 'A' : next); }
"mega-"         yymore();
^[a-z]+         printf("[first %s]", yytext);
[a-z]+          printf("[word %s]", yytext);
"STOP"          yyterminate();
[ ]+            ;
%%
static void skip_comment(void) {
  int last = 0;
  for (int next; (next = input()) != 0 && (last != '*' || next != '/');) last = next;
  printf("[comment to %d]", yylineno);
}

int main(int argc, char** argv) {
  piece = (size_t)atoi(getenv("PIECE"));
  backin = fopen(argv[argc - 1], "rb");
  backlex();
  printf("[%ld bytes, %d lines]\n", seen, backlineno);
  fclose(backin);
  return backlex_destroy();
}
