/* Buffers: a stack of files, strings of each kind, switching by hand, flushing and restarting. */
%option noyywrap nounput noinput
%{
static size_t piece;
#define YY_INPUT(into, count, room) count = (int)fread(into, 1, piece < (size_t)room ? piece : (size_t)room, yyin)
static const char* path;
static int depth;
static YY_BUFFER_STATE before_macro;
static char in_place[] = "held in place\0";

static int may_expand(void) {
  if (before_macro) return 0;
  before_macro = YY_CURRENT_BUFFER;
  return 1;
}
%}
%%
"#self"     if (depth < 2 && !before_macro) { ++depth; yypush_buffer_state(yy_create_buffer(fopen(path, "rb"), 64)); }
"$s"        if (may_expand()) yy_scan_string("a string\nof $s lines");
"$b"        if (may_expand()) yy_scan_bytes("by\0tes", 6);
"$p"        if (may_expand()) yy_scan_buffer(in_place, sizeof in_place);
"$e"        if (may_expand()) yy_scan_string("");
^[a-z]+     printf("[%d first %s]", depth, yytext);
[a-z]+      printf("[%d %s]", depth, yytext);
\0          printf("[nul]");
<<EOF>>     {
              if (before_macro) {
                yy_delete_buffer(YY_CURRENT_BUFFER);
                yy_switch_to_buffer(before_macro);
                before_macro = NULL;
              } else if (depth > 0) {
                --depth;
                fclose(yyin);
                yypop_buffer_state();
              } else {
                printf("[end, with \"%s\" of %d]", yytext, yyleng);
                return 0;
              }
            }
%%
int main(int argc, char** argv) {
  FILE* const file = fopen(path = argv[argc - 1], "rb");
  piece = (size_t)atoi(getenv("PIECE"));
  yyrestart(file);
  yylex();
  rewind(file);
  YY_FLUSH_BUFFER;
  yylex();
  printf("[%s]\n", in_place);
  fclose(file);
  return yylex_destroy();
}
