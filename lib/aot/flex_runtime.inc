// The C that runs a flex file's actions over a compiled DFA, as forms for `fill_in`. `$self` and `$also` pass the
// scanner as the only argument or as the last, if it is reentrant.
// Each name that is not flex's own starts with yy, as the flex file may make any other a macro.
//
// The DFA runs ahead of the actions: it finds a batch of tokens, guessing that each action does no more than lead
// to its usual start condition. An action that moves the input, or leaves another start condition than was guessed,
// ends the batch, and the DFA starts again from there. So each token that an action sees is the one that flex would
// find. A batch is short after a wrong guess, and grows while the guesses hold.

/// What actions are written with.
constexpr std::string_view kActionMacros = R"c(
#define YY_NULL 0
#define YY_END_OF_BUFFER_CHAR 0
#define YY_NUM_RULES $rule_count
#define YY_END_OF_BUFFER (YY_NUM_RULES + 1)
#define YY_STATE_EOF(yy_state) (YY_END_OF_BUFFER + (yy_state) + 1)
#define yytext_ptr yytext
#define yyconst const
#define yynoreturn __attribute__((noreturn))
#define YY_MAY_BE_UNUSED __attribute__((unused))

#define BEGIN yyg->yy_mode =
#define YY_START (+yyg->yy_mode)
#define YYSTATE YY_START
#define YY_CURRENT_BUFFER (yyg->yy_buffer)
#define YY_CURRENT_BUFFER_LVALUE YY_CURRENT_BUFFER
#define YY_NEW_FILE yyrestart(yyin$also)
#define YY_FLUSH_BUFFER yy_flush_buffer(YY_CURRENT_BUFFER$also)
#define YY_AT_BOL() (yy_current($self)->yy_at_bol)
#define yy_set_bol(value) { yy_end_batch($self); yy_current($self)->yy_at_bol = (value); }
#define yy_set_interactive(value) { yy_current($self)->yy_is_interactive = (value); }
#define yy_new_buffer yy_create_buffer
#define yyless(yy_size) yy_keep((size_t)(yy_size)$also)
#define unput(yy_byte) yyunput(yy_byte, yytext$also)
%if yymore
#define yymore() (yyg->yy_joins_next = 1)
%end
%if yywrap
%else
#define YY_SKIP_YYWRAP
#define @wrap($wrap_parameter) 1
%end

static YY_BUFFER_STATE yy_current($only);
static void yy_end_batch($only);
static void yy_keep(size_t yy_size$last) YY_MAY_BE_UNUSED;
static void yy_fatal_error(const char* yy_message$last) YY_MAY_BE_UNUSED yynoreturn;

/* Its text lies in yy_ch_buf, up to yy_n_chars. */
struct yy_buffer_state {
  FILE* yy_input_file;
  char* yy_ch_buf;
  size_t yy_buf_size; /* What may be read into. There is a byte after it, to end yytext. */
  size_t yy_n_chars;
  size_t yy_mark; /* Where yytext starts, and */
  size_t yy_at;   /* where the next token does. During a batch, its tokens say. */
  int yy_is_our_buffer;
  int yy_is_interactive;
  int yy_fill_buffer; /* It is read from yyin. */
  int yy_has_ended;   /* YY_INPUT has said so, and yywrap has not yet been asked. */
  int yy_at_bol;
  int yy_bs_lineno;
  int yy_bs_column;
};
%if reentrant

#define yytext yyg->yytext_r
#define yyleng yyg->yyleng_r
#define yyin yyg->yyin_r
#define yyout yyg->yyout_r
#define yyextra yyg->yyextra_r
#define yy_flex_debug yyg->yy_flex_debug_r
#define yylineno (yy_current(yyg)->yy_bs_lineno)
#define yycolumn (yy_current(yyg)->yy_bs_column)
%end
)c";

/// The scanner's state. That of a reentrant one has types of the file's own, so it comes after those.
constexpr std::string_view kState = R"c(
enum { YY_BATCH_TOKENS = 512, YY_BATCH_BYTES = 65536, YY_FIRST_BATCH_TOKENS = 2, YY_FIRST_BATCH_BYTES = 32 };

struct yy_token {
  size_t yy_rule, yy_begin, yy_end;
};

/* As the object file has it. */
struct yy_dfa {
  const char* yy_text;
  size_t yy_size, yy_at, yy_mode, yy_stop, yy_no_stack[3];
  uint64_t* yy_memos;
  size_t yy_memo_count, yy_has_more, yy_keeps_all, yy_scanned, yy_row;
};

struct yyguts_t {
%if reentrant
  $extra yyextra_r;
  FILE *yyin_r, *yyout_r;
%if array
  char yytext_r[YYLMAX];
%else
  char* yytext_r;
%end
  int yyleng_r, yy_flex_debug_r;
%if bridge
  YYSTYPE* yylval_r;
%end
%if locations
  YYLTYPE* yylloc_r;
%end
%end
  struct yy_token *yy_next, *yy_last; /* What is left of the batch. */
  char* yy_base;                      /* The text that it was found in. */
  char* yy_held;                      /* The NUL after yytext, or else yy_hold itself. */
  char yy_hold;                       /* What that NUL replaces. */
  int yy_mode, yy_guessed_mode;
  int yy_init, yy_is_in_batch, yy_has_switched, yy_joins_next;
  size_t yy_joined; /* How much of yytext was kept by yymore. */
  size_t yy_batch_tokens, yy_batch_bytes;
  YY_BUFFER_STATE yy_buffer;
  YY_BUFFER_STATE* yy_buffer_stack; /* Those beneath it. */
  size_t yy_buffer_stack_top;
  int* yy_start_stack;
  int yy_start_stack_ptr;
  struct yy_dfa yy_dfa;
  /* These need not start as zeros. */
  struct yy_token yy_tokens[YY_BATCH_TOKENS];
  uint64_t yy_memos[$memo_words];
};
%if reentrant
%else

static struct yyguts_t yy_guts;
#define yyg (&yy_guts)
%end
)c";

/// What the file may define for itself.
constexpr std::string_view kDefaults = R"c(
%if unistd
#ifndef YY_NO_UNISTD_H
#include <unistd.h>
#endif
%end
%if asks_terminal
#if !defined __cplusplus && defined __STRICT_ANSI__ && !defined _POSIX_C_SOURCE
extern int(fileno)(FILE*);
#endif
#if !defined __cplusplus && !defined STDIN_FILENO
extern int(isatty)(int);
#endif
%end
#include <limits.h>
#include <stddef.h>

#ifndef YY_READ_BUF_SIZE
#define YY_READ_BUF_SIZE 8192
#endif
#define YY_PIECE ((size_t)(YY_READ_BUF_SIZE))
#ifndef YYLMAX
#define YYLMAX 8192
#endif
#ifndef YY_EXIT_FAILURE
#define YY_EXIT_FAILURE 2
#endif
#ifndef YY_FATAL_ERROR
#define YY_FATAL_ERROR(yy_message) yy_fatal_error(yy_message$also)
#endif
#ifndef ECHO
#define ECHO do { if (fwrite(yytext, (size_t)yyleng, 1, yyout)) {} } while (0)
#endif
#ifndef yyterminate
#define yyterminate() return YY_NULL
#endif
#ifndef YY_DECL
#define YY_DECL int yylex($lex_parameters)
#endif

/* The DFA drops the tokens whose actions are empty, unless something else must see them. */
#if defined YY_USER_ACTION || defined YY_BREAK || $keeps_all
#define YY_KEEPS_ALL 1
#else
#define YY_KEEPS_ALL 0
#endif
#ifndef YY_USER_ACTION
#define YY_USER_ACTION
#endif
#ifndef YY_BREAK
#define YY_BREAK break;
#endif
)c";

/// Buffers, and the ways to switch among them.
constexpr std::string_view kBuffers = R"c(
%if reentrant
#define yyg ((struct yyguts_t*)yyscanner)
%else
%if array
char yytext[YYLMAX];
%else
char* yytext;
%end
int yyleng;
int yylineno = 1;
int yy_flex_debug;
FILE* yyin;
FILE* yyout;
%end

/* What yyin and yyout are before the first scan. */
%if stdinit
%if reentrant
%else
static void yy_reset_files(void) __attribute__((constructor(101))); /* In C, stdin is no constant. */
%end
static void yy_reset_files($only) { yyin = stdin, yyout = stdout; }
%else
static void yy_reset_files($only) { yyin = yyout = NULL; }
%end

static size_t yy_call_input(char* yy_into, int yy_room$last);
static int yy_call_wrap($only);

static void yy_fatal_error(const char* yy_message$last) {
  (void)yyg;
  fprintf(stderr, "%s\n", yy_message);
  exit(YY_EXIT_FAILURE);
}

%if yyalloc
void* yyalloc(yy_size_t yy_size$last) { return (void)yyg, malloc(yy_size); }
%end
%if yyrealloc
void* yyrealloc(void* yy_memory, yy_size_t yy_size$last) { return (void)yyg, realloc(yy_memory, yy_size); }
%end
%if yyfree
void yyfree(void* yy_memory$last) { (void)yyg, free(yy_memory); }
%end

static void* yy_allocate(size_t yy_size$last) {
  void* yy_memory = yyalloc(yy_size$also);
  if (!yy_memory) YY_FATAL_ERROR("the scanner is out of memory");
  return yy_memory;
}

/* A stack has room for the next power of two. */
static void* yy_room_to_push(void* yy_stack, size_t yy_depth, size_t yy_item_size$last) {
  if (!yy_stack) return yy_allocate(yy_item_size$also);
  if (yy_depth == 0 || (yy_depth & (yy_depth - 1)) != 0) return yy_stack;
  yy_stack = yyrealloc(yy_stack, 2 * yy_depth * yy_item_size$also);
  if (!yy_stack) YY_FATAL_ERROR("the scanner is out of memory");
  return yy_stack;
}

static __inline__ void yy_set_text(char* yy_first, size_t yy_size$last) {
  char* const yy_after = yy_first + yy_size;
  yyg->yy_held = yy_after;
  yyg->yy_hold = *yy_after;
%if array
  yyleng = (int)(yyg->yy_joined + yy_size);
  if (yyg->yy_joined + yy_size >= YYLMAX) YY_FATAL_ERROR("token too large, exceeds YYLMAX");
  *yy_after = 0;
  memcpy(yytext + yyg->yy_joined, yy_first, yy_size + 1);
%else
  yyleng = (int)yy_size;
  yytext = yy_first;
  *yy_after = 0;
%end
}

static void yy_release_text($only) {
  if (yyg->yy_held) *yyg->yy_held = yyg->yy_hold;
  yyg->yy_held = &yyg->yy_hold;
}

static void yy_end_batch($only) {
  if (yyg->yy_is_in_batch) {
    yyg->yy_buffer->yy_mark = yyg->yy_next[-1].yy_begin;
    yyg->yy_buffer->yy_at = yyg->yy_next[-1].yy_end;
  }
  yyg->yy_last = yyg->yy_next;
  yyg->yy_is_in_batch = 0;
  yyg->yy_dfa.yy_memo_count = 0;
  yyg->yy_batch_tokens = YY_FIRST_BATCH_TOKENS;
  yyg->yy_batch_bytes = YY_FIRST_BATCH_BYTES;
}

/* `yy_buffer` may be the current one, or null. */
static void yy_enter(YY_BUFFER_STATE yy_buffer$last) {
  yy_end_batch($self);
  yy_release_text($self);
  yyg->yy_joins_next = 0;
  yyg->yy_buffer = yy_buffer;
  if (!yy_buffer) return;
  yy_buffer->yy_mark = yy_buffer->yy_at;
  yyin = yy_buffer->yy_input_file;
%if array
%else
  yytext = yy_buffer->yy_ch_buf + yy_buffer->yy_at;
%end
}

static YY_BUFFER_STATE yy_current($only) {
  if (!yyg->yy_buffer) yy_enter(yy_create_buffer(yyin ? yyin : stdin, YY_BUF_SIZE$also)$also);
  return yyg->yy_buffer;
}

static YY_BUFFER_STATE yy_buffer_over(char* yy_memory, size_t yy_size$last) {
  YY_BUFFER_STATE yy_buffer = (YY_BUFFER_STATE)yy_allocate(sizeof *yy_buffer$also);
  memset(yy_buffer, 0, sizeof *yy_buffer);
  yy_buffer->yy_ch_buf = yy_memory;
  yy_buffer->yy_n_chars = yy_size;
  yy_buffer->yy_at_bol = yy_buffer->yy_bs_lineno = 1;
  return yy_buffer;
}

static void yy_attach(YY_BUFFER_STATE yy_buffer, FILE* yy_file) {
  const int yy_saved_errno = errno;
  yy_buffer->yy_input_file = yy_file;
  yy_buffer->yy_fill_buffer = 1;
  yy_buffer->yy_is_interactive = $is_interactive;
  errno = yy_saved_errno;
}

YY_BUFFER_STATE yy_create_buffer(FILE* yy_file, int yy_size$last) {
  const size_t yy_room = yy_size > 0 ? (size_t)yy_size : 0;
  YY_BUFFER_STATE yy_buffer = yy_buffer_over((char*)yy_allocate(yy_room + 1$also), 0$also);
  yy_buffer->yy_ch_buf[0] = 0;
  yy_buffer->yy_buf_size = yy_room;
  yy_buffer->yy_is_our_buffer = 1;
  yy_attach(yy_buffer, yy_file);
  return yy_buffer;
}

YY_BUFFER_STATE yy_scan_buffer(char* yy_base, yy_size_t yy_size$last) {
  if (yy_size < 2 || yy_base[yy_size - 2] != 0 || yy_base[yy_size - 1] != 0) return NULL;
  yy_switch_to_buffer(yy_buffer_over(yy_base, yy_size - 2$also)$also);
  return yyg->yy_buffer;
}

YY_BUFFER_STATE yy_scan_bytes(const char* yy_bytes, int yy_size$last) {
  const size_t yy_count = yy_size > 0 ? (size_t)yy_size : 0;
  char* const yy_copy = (char*)yy_allocate(yy_count + 2$also);
  if (yy_count > 0) memcpy(yy_copy, yy_bytes, yy_count);
  yy_copy[yy_count] = yy_copy[yy_count + 1] = 0;
  yy_scan_buffer(yy_copy, yy_count + 2$also)->yy_is_our_buffer = 1;
  return yyg->yy_buffer;
}

YY_BUFFER_STATE yy_scan_string(const char* yy_string$last) {
  if (strlen(yy_string) > INT_MAX) YY_FATAL_ERROR("the string is too long for the scanner");
  return yy_scan_bytes(yy_string, (int)strlen(yy_string)$also);
}

void yy_switch_to_buffer(YY_BUFFER_STATE yy_buffer$last) {
  if (yy_buffer == yyg->yy_buffer) return;
  yy_enter(yy_buffer$also);
  yyg->yy_has_switched = 1;
}

void yy_delete_buffer(YY_BUFFER_STATE yy_buffer$last) {
  if (!yy_buffer) return;
  if (yy_buffer == yyg->yy_buffer) yy_enter(NULL$also);
  if (yy_buffer->yy_is_our_buffer) yyfree(yy_buffer->yy_ch_buf$also);
  yyfree(yy_buffer$also);
}

void yy_flush_buffer(YY_BUFFER_STATE yy_buffer$last) {
  if (!yy_buffer) return;
  if (yy_buffer == yyg->yy_buffer) yy_enter(yy_buffer$also);
  yy_buffer->yy_n_chars = yy_buffer->yy_mark = yy_buffer->yy_at = 0;
  yy_buffer->yy_ch_buf[0] = 0;
  yy_buffer->yy_has_ended = 0;
  yy_buffer->yy_at_bol = 1;
  if (yy_buffer == yyg->yy_buffer) yy_enter(yy_buffer$also);
}

void yyrestart(FILE* yy_file$last) {
  yy_attach(yy_current($self), yy_file);
  yy_flush_buffer(yyg->yy_buffer$also);
}

void yypush_buffer_state(YY_BUFFER_STATE yy_buffer$last) {
  if (!yy_buffer) return;
  if (yyg->yy_buffer) {
    yyg->yy_buffer_stack = (YY_BUFFER_STATE*)yy_room_to_push(yyg->yy_buffer_stack, yyg->yy_buffer_stack_top,
                                                             sizeof(YY_BUFFER_STATE)$also);
    yyg->yy_buffer_stack[yyg->yy_buffer_stack_top++] = yyg->yy_buffer;
  }
  yy_enter(yy_buffer$also);
  yyg->yy_has_switched = 1;
}

void yypop_buffer_state($only) {
  if (!yyg->yy_buffer) return;
  yy_delete_buffer(yyg->yy_buffer$also);
  if (yyg->yy_buffer_stack_top > 0) yy_switch_to_buffer(yyg->yy_buffer_stack[--yyg->yy_buffer_stack_top]$also);
}

int yylex_destroy($only) {
  while (yyg->yy_buffer) yypop_buffer_state($self);
  yyfree(yyg->yy_buffer_stack$also);
  yyfree(yyg->yy_start_stack$also);
%if reentrant
  yyfree(yyscanner, yyscanner);
%else
  memset(yyg, 0, offsetof(struct yyguts_t, yy_tokens));
  yy_reset_files();
%if yylineno
  yylineno = 1;
%end
%end
  return 0;
}
%if reentrant

/* `yy_model` is what yyalloc is given. */
static int yy_create_scanner(struct yyguts_t* yy_model, yyscan_t* yy_scanner) {
  if (!yy_scanner) return errno = EINVAL, 1;
  *yy_scanner = yyalloc(sizeof(struct yyguts_t), yy_model);
  if (!*yy_scanner) return errno = ENOMEM, 1;
  memset(*yy_scanner, 0, offsetof(struct yyguts_t, yy_tokens));
  yy_reset_files(*yy_scanner);
  return 0;
}

int yylex_init(yyscan_t* yy_scanner) { return yy_create_scanner(NULL, yy_scanner); }

int yylex_init_extra($extra yy_extra, yyscan_t* yy_scanner) {
  struct yyguts_t yy_model;
  yy_model.yyextra_r = yy_extra;
  if (yy_create_scanner(&yy_model, yy_scanner) != 0) return 1;
  ((struct yyguts_t*)*yy_scanner)->yyextra_r = yy_extra;
  return 0;
}
%end
)c";

/// Reading in pieces, finding tokens, and what actions may do to the input.
constexpr std::string_view kScanning = R"c(
#ifdef __cplusplus
extern "C" {
#endif
size_t $kernel(struct yy_dfa* yy_dfa, struct yy_token* yy_tokens, size_t yy_capacity);
size_t $resume(struct yy_dfa* yy_dfa);
#ifdef __cplusplus
}
#endif

/* Drops the text before yytext, and leaves `yy_gap` bytes before the rest. After it, there is room for as much again
   and a piece, so each byte is moved a bounded number of times. */
static void yy_make_room(size_t yy_gap$last) {
  YY_BUFFER_STATE yy_buffer = yyg->yy_buffer;
  const size_t yy_first = yy_buffer->yy_mark < yy_buffer->yy_at ? yy_buffer->yy_mark : yy_buffer->yy_at;
  const size_t yy_kept = yy_buffer->yy_n_chars - yy_first;
  const size_t yy_needed = yy_gap + yy_kept + (yy_buffer->yy_fill_buffer ? yy_kept + YY_PIECE : 0);
  char* const yy_old_memory = yy_buffer->yy_ch_buf;
  char* const yy_from = yy_old_memory + yy_first;
  if (yy_buffer->yy_fill_buffer && yy_kept + 2 * YY_PIECE > INT_MAX) YY_FATAL_ERROR("a token is too long");
  if (yy_needed > yy_buffer->yy_buf_size) {
    yy_buffer->yy_buf_size = yy_needed + yy_needed / 2;
    yy_buffer->yy_ch_buf = (char*)yy_allocate(yy_buffer->yy_buf_size + 1$also);
  }
  memmove(yy_buffer->yy_ch_buf + yy_gap, yy_from, yy_kept + 1);
  if (yyg->yy_held != &yyg->yy_hold) {
    yyg->yy_held = yy_buffer->yy_ch_buf + yy_gap + (yyg->yy_held - yy_from);
%if array
%else
    if (yytext >= yy_from && yytext <= yy_from + yy_kept) yytext = yy_buffer->yy_ch_buf + yy_gap + (yytext - yy_from);
%end
  }
  if (yy_buffer->yy_ch_buf != yy_old_memory) {
    if (yy_buffer->yy_is_our_buffer) yyfree(yy_old_memory$also);
    yy_buffer->yy_is_our_buffer = 1;
  }
  yy_buffer->yy_mark += yy_gap - yy_first;
  yy_buffer->yy_at += yy_gap - yy_first;
  yy_buffer->yy_n_chars = yy_gap + yy_kept;
  yyg->yy_dfa.yy_memo_count = 0;
}

/* Returns whether there was one. yytext stays as it is. */
static int yy_read_piece($only) {
  YY_BUFFER_STATE yy_buffer = yyg->yy_buffer;
  size_t yy_count;
  if (!yy_buffer->yy_fill_buffer || yy_buffer->yy_has_ended) return 0;
  if (yy_buffer->yy_n_chars + YY_PIECE > yy_buffer->yy_buf_size) yy_make_room(1$also);
  yy_buffer->yy_input_file = yyin;
  *yyg->yy_held = yyg->yy_hold;
  yy_count = yy_call_input(yy_buffer->yy_ch_buf + yy_buffer->yy_n_chars, (int)YY_PIECE$also);
  if (yy_count > YY_PIECE) YY_FATAL_ERROR("input in flex scanner failed");
  yy_buffer->yy_n_chars += yy_count;
  yy_buffer->yy_ch_buf[yy_buffer->yy_n_chars] = 0;
  yyg->yy_hold = *yyg->yy_held;
  *yyg->yy_held = 0;
  yy_buffer->yy_has_ended = yy_count == 0;
  return yy_count > 0;
}

/* Whether there is a byte to scan. At the end of a file, yywrap may supply another. */
static int yy_has_input($only) {
  for (;;) {
    YY_BUFFER_STATE yy_buffer = yy_current($self);
    if (yy_buffer->yy_at < yy_buffer->yy_n_chars || yy_read_piece($self)) return 1;
    /* The next call reads yyin again, which may be another file by then. */
    if (yy_buffer->yy_fill_buffer) yy_buffer->yy_at_bol = 1;
    yy_buffer->yy_has_ended = yyg->yy_has_switched = 0;
    if (yy_call_wrap($self)) return 0;
    if (!yyg->yy_has_switched) YY_NEW_FILE;
  }
}

/* On the text up to `yy_size`, for up to `yy_capacity` tokens; or with none, to resume an undecided scan. */
static size_t yy_run_dfa(size_t yy_size, size_t yy_capacity$last) {
  YY_BUFFER_STATE yy_buffer = yyg->yy_buffer;
  struct yy_dfa* const yy_dfa = &yyg->yy_dfa;
  size_t yy_result;
%if anchors
  /* The DFA tells the start of a line by the byte before it. */
  char yy_no_byte = 0;
  char* const yy_behind = yy_buffer->yy_at > 0 ? yy_buffer->yy_ch_buf + yy_buffer->yy_at - 1 : &yy_no_byte;
  const char yy_real_byte = *yy_behind;
  *yy_behind = yy_buffer->yy_at_bol ? '\n' : ' ';
%end
  yy_dfa->yy_text = yy_buffer->yy_ch_buf;
  yy_dfa->yy_size = yy_size;
  yy_dfa->yy_at = yy_buffer->yy_at;
  yy_dfa->yy_mode = (size_t)yyg->yy_mode;
  yy_dfa->yy_stop = 0;
  yy_dfa->yy_memos = yyg->yy_memos;
  yy_dfa->yy_has_more = yy_size < yy_buffer->yy_n_chars || (yy_buffer->yy_fill_buffer && !yy_buffer->yy_has_ended);
  yy_dfa->yy_keeps_all = YY_KEEPS_ALL;
  if (yy_dfa->yy_mode >= $mode_count) YY_FATAL_ERROR("the scanner has no such start condition");
  yy_result = yy_capacity > 0 ? $kernel(yy_dfa, yyg->yy_tokens, yy_capacity) : $resume(yy_dfa);
%if anchors
  *yy_behind = yy_real_byte;
%end
  return yy_result;
}

/* Moves on to where the DFA stopped, past any tokens that it dropped, and lets the next batch be longer. */
static void yy_follow_dfa($only) {
  YY_BUFFER_STATE yy_buffer = yyg->yy_buffer;
  const size_t yy_at = yyg->yy_dfa.yy_at;
%if anchors
  if (yy_at > (yyg->yy_is_in_batch ? yyg->yy_last[-1].yy_end : yy_buffer->yy_at))
    yy_buffer->yy_at_bol = yy_buffer->yy_ch_buf[yy_at - 1] == '\n';
%end
  yy_buffer->yy_at = yy_at;
  yyg->yy_is_in_batch = 0;
  if (yyg->yy_batch_tokens < YY_BATCH_TOKENS) yyg->yy_batch_tokens *= 2;
  if (yyg->yy_batch_bytes < YY_BATCH_BYTES) yyg->yy_batch_bytes *= 2;
}

/* Reads until the end of the next token is certain, and no further. */
static void yy_await_token($only) {
  yyg->yy_dfa.yy_scanned = 0;
  while (yy_run_dfa(yyg->yy_buffer->yy_n_chars, 0$also) && yy_read_piece($self)) {}
  if (yyg->yy_batch_bytes < yyg->yy_dfa.yy_scanned) yyg->yy_batch_bytes = yyg->yy_dfa.yy_scanned;
}

/* Returns 0 at the end of the input. */
static __attribute__((noinline)) int yy_start_batch($only) {
  YY_BUFFER_STATE yy_buffer;
  yyg->yy_held = &yyg->yy_hold;
  if (yyg->yy_is_in_batch && yyg->yy_mode == yyg->yy_guessed_mode) {
    yy_follow_dfa($self);
  } else {
    yy_end_batch($self);
  }
  for (;;) {
    size_t yy_size, yy_count;
    yy_buffer = yy_current($self);
    if (!yyg->yy_joins_next || yy_buffer->yy_mark > yy_buffer->yy_at) yy_buffer->yy_mark = yy_buffer->yy_at;
    if (!yy_has_input($self)) break;
    yy_buffer = yyg->yy_buffer;
%if anchors
    if (yy_buffer->yy_at == 0 && !yy_buffer->yy_at_bol) yy_make_room(1$also);
%end
    yy_size = yy_buffer->yy_at + yyg->yy_batch_bytes;
    yy_count = yy_run_dfa(yy_size < yy_buffer->yy_n_chars ? yy_size : yy_buffer->yy_n_chars, yyg->yy_batch_tokens$also);
    if (yy_count > 0) {
      yyg->yy_next = yyg->yy_tokens;
      yyg->yy_last = yyg->yy_tokens + yy_count;
      yyg->yy_base = yy_buffer->yy_ch_buf;
      yyg->yy_guessed_mode = yyg->yy_mode;
      return yyg->yy_is_in_batch = 1;
    }
    yy_follow_dfa($self);
    if (yyg->yy_dfa.yy_stop == $undecided) yy_await_token($self);
  }
  yy_buffer = yy_current($self);
  yy_end_batch($self);
  yyg->yy_joins_next = 0;
  yyg->yy_joined = 0;
  yy_buffer->yy_mark = yy_buffer->yy_at;
  yy_set_text(yy_buffer->yy_ch_buf + yy_buffer->yy_at, 0$also);
  yyleng = 1; /* flex counts the NUL. */
  return 0;
}

/* `yy_step` is 1 for text that is taken, and -1 for text that is given back. */
static __inline__ YY_MAY_BE_UNUSED void yy_count_lines(const char* yy_from, const char* yy_to, int yy_step$last) {
%if yylineno
  for (; yy_from < yy_to; ++yy_from) {
    if (*yy_from != '\n') continue;
    yylineno += yy_step;
%if reentrant
    if (yy_step > 0) yycolumn = 0;
%end
  }
%else
  (void)yy_from, (void)yy_to, (void)yy_step, (void)yyg;
%end
}

static void yy_keep(size_t yy_size$last) {
  YY_BUFFER_STATE yy_buffer = yy_current($self);
  size_t yy_end;
  yy_end_batch($self);
  yy_release_text($self);
  yy_end = yy_size < yy_buffer->yy_n_chars - yy_buffer->yy_mark ? yy_buffer->yy_mark + yy_size : yy_buffer->yy_n_chars;
  yy_count_lines(yy_buffer->yy_ch_buf + yy_end, yy_buffer->yy_ch_buf + yy_buffer->yy_at, -1$also);
  yy_buffer->yy_at = yy_end;
  yy_set_text(yy_buffer->yy_ch_buf + yy_buffer->yy_mark, yy_end - yy_buffer->yy_mark$also);
}
%if yymore

/* yymore keeps yytext as the action has left it. */
static __inline__ void yy_mark_kept_text($only) {
%if array
  yyg->yy_joined = strlen(yytext);
%else
  YY_BUFFER_STATE yy_buffer = yy_current($self);
  const size_t yy_at = yyg->yy_is_in_batch ? yyg->yy_next[-1].yy_end : yy_buffer->yy_at;
  const size_t yy_first = (size_t)((uintptr_t)yytext - (uintptr_t)yy_buffer->yy_ch_buf);
  yy_buffer->yy_mark = yy_first < yy_at ? yy_first : yy_at;
  if (yyg->yy_is_in_batch) yyg->yy_next[-1].yy_begin = yy_buffer->yy_mark;
%end
}
%end

/* The byte at `yy_offset`, which may be the one that is held. */
static __inline__ YY_MAY_BE_UNUSED char* yy_byte_at(size_t yy_offset$last) {
  char* const yy_byte = yyg->yy_buffer->yy_ch_buf + yy_offset;
  return yy_byte == yyg->yy_held ? &yyg->yy_hold : yy_byte;
}
%if unput

static YY_MAY_BE_UNUSED void yyunput(int yy_byte, char* yy_unused$last) {
  YY_BUFFER_STATE yy_buffer = yy_current($self);
  const char yy_copy = (char)yy_byte;
  (void)yy_unused;
  yy_end_batch($self);
  if (yy_buffer->yy_at == 0) yy_make_room(64 + yy_buffer->yy_n_chars / 4$also);
  *yy_byte_at(--yy_buffer->yy_at$also) = yy_copy;
  yy_count_lines(&yy_copy, &yy_copy + 1, -1$also);
}
%end
%if input

#ifndef YY_NO_INPUT
#ifdef __cplusplus
static YY_MAY_BE_UNUSED int yyinput($only) {
#else
static YY_MAY_BE_UNUSED int input($only) {
#endif
  const char* yy_byte;
  if (yyg->yy_is_in_batch || !yyg->yy_buffer || yyg->yy_buffer->yy_at == yyg->yy_buffer->yy_n_chars) {
    yy_end_batch($self);
    if (!yy_has_input($self)) return 0;
  }
  yy_byte = yy_byte_at(yyg->yy_buffer->yy_at++$also);
%if anchors
  yyg->yy_buffer->yy_at_bol = *yy_byte == '\n';
%end
  yy_count_lines(yy_byte, yy_byte + 1, 1$also);
  return (unsigned char)*yy_byte;
}
#endif
%end
%if stack

static YY_MAY_BE_UNUSED void yy_push_state(int yy_mode$last) {
  yyg->yy_start_stack =
      (int*)yy_room_to_push(yyg->yy_start_stack, (size_t)yyg->yy_start_stack_ptr, sizeof(int)$also);
  yyg->yy_start_stack[yyg->yy_start_stack_ptr++] = yyg->yy_mode;
  yyg->yy_mode = yy_mode;
}

static int yy_top_state($only) {
  if (yyg->yy_start_stack_ptr <= 0) YY_FATAL_ERROR("start-condition stack underflow");
  return yyg->yy_start_stack[yyg->yy_start_stack_ptr - 1];
}

static YY_MAY_BE_UNUSED void yy_pop_state($only) {
  yyg->yy_mode = yy_top_state($self);
  --yyg->yy_start_stack_ptr;
}
%end
)c";

/// Up to the C before the first rule. The start conditions are macros by now.
constexpr std::string_view kLexOpening = R"c(
static int yy_call_wrap($only) { return (void)yyg, yywrap($self); }

static size_t yy_call_input(char* yy_into, int yy_room$last) {
  int yy_count = 0;
#ifdef YY_INPUT
  { YY_INPUT(yy_into, yy_count, yy_room); }
  (void)yyg;
#else
  FILE* const yy_file = yyin ? yyin : stdin;
%if read
  while ((yy_count = (int)read(fileno(yy_file), yy_into, (size_t)yy_room)) < 0 && errno == EINTR) {}
%else
  for (errno = 0;; errno = 0, clearerr(yy_file)) {
    int yy_byte = 0;
    if (!yyg->yy_buffer->yy_is_interactive) yy_count = (int)fread(yy_into, 1, (size_t)yy_room, yy_file);
    while (yyg->yy_buffer->yy_is_interactive && yy_count < yy_room && yy_byte != '\n' &&
           (yy_byte = getc(yy_file)) != EOF)
      yy_into[yy_count++] = (char)yy_byte;
    if (yy_count > 0 || !ferror(yy_file)) break;
    if (errno != EINTR) return (size_t)-1;
  }
%end
#endif
  return (size_t)yy_count;
}

%if reentrant
#undef yyg
%if bridge
#define yylval yyg->yylval_r
%end
%if locations
#define yylloc yyg->yylloc_r
%end
%end

YY_DECL {
  struct yy_token* yy_found;
  int yy_act;
%if reentrant
  struct yyguts_t* const yyg = (struct yyguts_t*)yyscanner;
%if bridge
  yylval = yylval_param;
%end
%if locations
  yylloc = yylloc_param;
%end
%else
%if bridge
  YYSTYPE* yylval YY_MAY_BE_UNUSED = yylval_param;
%end
%if locations
  YYLTYPE* yylloc YY_MAY_BE_UNUSED = yylloc_param;
%end
%end
  if (__builtin_expect(!yyg->yy_init, 0)) {
    yyg->yy_init = 1;
#ifdef YY_USER_INIT
    YY_USER_INIT;
#endif
    if (!yyout) yyout = stdout;
    yy_enter(yy_current($self)$also);
  }
%if reentrant
%else
#define yy_init (yy_guts.yy_init)
#define yy_start_stack (yy_guts.yy_start_stack)
#define yy_start_stack_ptr (yy_guts.yy_start_stack_ptr)
#define yy_buffer_stack_top (yy_guts.yy_buffer_stack_top)
%end
  {
)c";

/// Up to the rules' cases.
constexpr std::string_view kLexLoop = R"c(
    for (;;) {
%if yymore
      if (yyg->yy_joins_next) yy_mark_kept_text($self);
%end
      *yyg->yy_held = yyg->yy_hold;
      if (__builtin_expect(yyg->yy_next == yyg->yy_last || yyg->yy_mode != yyg->yy_guessed_mode, 0) &&
          !yy_start_batch($self)) {
        yy_act = YY_STATE_EOF(YY_START);
      } else {
        yy_found = yyg->yy_next++;
        yy_act = (int)yy_found->yy_rule + 1;
%if yymore
%if array
        if (!yyg->yy_joins_next) yyg->yy_joined = 0;
%else
        yyg->yy_joined = yyg->yy_joins_next ? yy_found->yy_begin - yyg->yy_buffer->yy_mark : 0;
        yy_found->yy_begin -= yyg->yy_joined;
%end
        yyg->yy_joins_next = 0;
%end
%if anchors
        if (yy_found->yy_end > yy_found->yy_begin)
          yyg->yy_buffer->yy_at_bol = yyg->yy_base[yy_found->yy_end - 1] == '\n';
%end
        yy_set_text(yyg->yy_base + yy_found->yy_begin, yy_found->yy_end - yy_found->yy_begin$also);
      }
    do_action: YY_MAY_BE_UNUSED;
      switch (yy_act) {
)c";

constexpr std::string_view kLexClosing = R"c(
        default: YY_FATAL_ERROR("the scanner has no such start condition");
      }
    }
  }
}
%if main

int main(void) {
%if reentrant
  yyscan_t yyscanner;
  if (yylex_init(&yyscanner) != 0) return YY_EXIT_FAILURE;
  yylex(yyscanner);
  return yylex_destroy(yyscanner);
%else
  yylex();
  return 0;
%end
}
%end
)c";
