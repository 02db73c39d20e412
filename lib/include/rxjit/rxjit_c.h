/* rxjit for C. The C++ headers say what each search means.
 *
 * A text is any `size` bytes, and may be null if it is empty. Objects may be shared among threads unless it
 * says otherwise. A function that can fail returns a negative status, and rxjit_last_error() tells more. */
#ifndef RXJIT_C_H
#define RXJIT_C_H

#include <stddef.h>
#include <stdint.h>

#include "rxjit/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-*, performance-enum-size, readability-identifier-naming): this is C. */

typedef enum rxjit_status {
  RXJIT_OK = 1,
  RXJIT_MATCH = 1,
  RXJIT_NO_MATCH = 0,
  RXJIT_ERROR_SYNTAX = -1,
  RXJIT_ERROR_UNSUPPORTED = -2,
  RXJIT_ERROR_TOO_LARGE = -3,
  RXJIT_ERROR_REPLACEMENT = -4,
  RXJIT_ERROR_JIT_UNAVAILABLE = -5,
  RXJIT_ERROR_OUT_OF_MEMORY = -6,
  RXJIT_ERROR_NO_TOKEN = -7,
  /* A null pointer, an option out of range, or a callback that threw. */
  RXJIT_ERROR_ARGUMENT = -100
} rxjit_status;

enum {
  RXJIT_SYNTAX_PERL,
  RXJIT_SYNTAX_EXTENDED,
  RXJIT_SYNTAX_BASIC,
  RXJIT_SYNTAX_LITERAL,
  RXJIT_SYNTAX_PCRE,
  RXJIT_SYNTAX_ONIGURUMA,
  RXJIT_SYNTAX_ECMASCRIPT,
  RXJIT_SYNTAX_RE2,
  RXJIT_SYNTAX_PYTHON
};
enum { RXJIT_ENGINE_AUTO, RXJIT_ENGINE_JIT, RXJIT_ENGINE_TABLE, RXJIT_ENGINE_LAZY_DFA, RXJIT_ENGINE_NFA };
enum { RXJIT_BOUNDARY_NONE, RXJIT_BOUNDARY_WORD, RXJIT_BOUNDARY_TEXT };
enum { RXJIT_LINE_END_LF_OR_CRLF, RXJIT_LINE_END_LF, RXJIT_LINE_END_NUL };
enum { RXJIT_INSTRUCTIONS_BEST, RXJIT_INSTRUCTIONS_AVX512, RXJIT_INSTRUCTIONS_AVX2, RXJIT_INSTRUCTIONS_SSE2 };
enum {
  RXJIT_IGNORE_CASE = 1,
  RXJIT_NO_UNICODE = 2,
  RXJIT_MULTI_LINE = 4,
  RXJIT_DOT_MATCHES_NEWLINE = 8,
  RXJIT_MATCH_INVALID_UTF8 = 16,
  RXJIT_LONGEST = 32,
  RXJIT_BOOLEAN = 64,
  RXJIT_ALLOW_BACKTRACKING = 128,
  RXJIT_COMPILE_IN_BACKGROUND = 256
};

/* A zero gives that limit's default. */
typedef struct rxjit_limits {
  size_t pattern_bytes;
  size_t expansion_bytes;
  size_t nesting;
  size_t repetition;
  size_t nfa_states;
  size_t states;
  size_t automaton_bytes;
  size_t backtrack_steps;
  size_t reserved[7];
} rxjit_limits;

/* All zeros, or a null pointer, gives the defaults. A flag that this version does not know is an error. */
typedef struct rxjit_options {
  uint32_t flags;
  uint8_t syntax;
  uint8_t engine;
  uint8_t boundary;
  uint8_t line_end;
  uint8_t instruction_set;
  uint64_t reserved[7];
  const rxjit_limits* limits; /* May be null. */
} rxjit_options;

/* The offsets of a group that took no part, and of an error that has no place. */
#define RXJIT_NONE SIZE_MAX

typedef struct rxjit_span {
  size_t start;
  size_t end;
} rxjit_span;

typedef struct rxjit_error {
  rxjit_status status;
  const char* message; /* The cause, in one line. */
  const char* report;  /* With the pattern, carets and a hint. */
  size_t offset;
  size_t length;
  size_t pattern_index;
} rxjit_error;

/* The calling thread's latest error, valid until its next. */
RXJIT_API rxjit_error rxjit_last_error(void);
RXJIT_API const char* rxjit_version(void);

typedef struct rxjit_regex rxjit_regex;

/* On an error, `*regex` is null. */
RXJIT_API rxjit_status rxjit_compile(const char* pattern, size_t size, const rxjit_options* options,
                                     rxjit_regex** regex);
RXJIT_API void rxjit_free(rxjit_regex* regex);

/* Counting group 0. */
RXJIT_API size_t rxjit_group_count(const rxjit_regex* regex);
/* Empty for a group without a name, and null for one that does not exist. */
RXJIT_API const char* rxjit_group_name(const rxjit_regex* regex, size_t group);
/* RXJIT_NONE if there is no such group. */
RXJIT_API size_t rxjit_group_index(const rxjit_regex* regex, const char* name);
/* Zero if the pattern has something that only RXJIT_ALLOW_BACKTRACKING admits. */
RXJIT_API int rxjit_is_linear(const rxjit_regex* regex);
/* The RXJIT_ENGINE_ value of the best engine in use, or a negative status. */
RXJIT_API int rxjit_engine(const rxjit_regex* regex);

RXJIT_API rxjit_status rxjit_is_match(const rxjit_regex* regex, const char* text, size_t size);
RXJIT_API rxjit_status rxjit_full_match(const rxjit_regex* regex, const char* text, size_t size);
/* The first match from `from`, and its groups, in up to `capacity` spans. With room for one, it finds no
 * groups. */
RXJIT_API rxjit_status rxjit_find(const rxjit_regex* regex, const char* text, size_t size, size_t from,
                                  rxjit_span* groups, size_t capacity);

enum { RXJIT_TO_END = 1, RXJIT_NOT_EMPTY = 2 };

/* The same for a match that starts just at `offset`. With RXJIT_TO_END among the `flags` it must end with the
 * text, so from offset 0 that is a full match with its groups. */
RXJIT_API rxjit_status rxjit_match_at(const rxjit_regex* regex, const char* text, size_t size, size_t offset,
                                      uint32_t flags, rxjit_span* groups, size_t capacity);
RXJIT_API rxjit_status rxjit_is_prefix_of_match(const rxjit_regex* regex, const char* text, size_t size);
/* All of a span of `text` as a number. RXJIT_NO_MATCH if it is none, does not fit, or is that of a group that
 * took no part. `base` is from 2 to 36. */
RXJIT_API rxjit_status rxjit_span_to_integer(const char* text, rxjit_span span, int base, int64_t* number);
RXJIT_API rxjit_status rxjit_span_to_double(const char* text, rxjit_span span, double* number);
RXJIT_API rxjit_status rxjit_count_lines(const rxjit_regex* regex, const char* text, size_t size,
                                         size_t* count);

/* Gets each result as `count` spans, and returns zero to go on. The functions that take one return
 * RXJIT_MATCH if they called it. */
typedef int (*rxjit_visitor)(void* context, const rxjit_span* spans, size_t count);

RXJIT_API rxjit_status rxjit_find_all(const rxjit_regex* regex, const char* text, size_t size,
                                      rxjit_visitor visit, void* context);
RXJIT_API rxjit_status rxjit_captures_all(const rxjit_regex* regex, const char* text, size_t size,
                                          rxjit_visitor visit, void* context);
RXJIT_API rxjit_status rxjit_matching_lines(const rxjit_regex* regex, const char* text, size_t size,
                                            rxjit_visitor visit, void* context);
RXJIT_API rxjit_status rxjit_split(const rxjit_regex* regex, const char* text, size_t size,
                                   rxjit_visitor visit, void* context);

/* A result that ends with a NUL, which `size` does not count. Release it with rxjit_string_free. */
typedef struct rxjit_string {
  char* data;
  size_t size;
} rxjit_string;

RXJIT_API void rxjit_string_free(rxjit_string* string);

RXJIT_API rxjit_status rxjit_replace(const rxjit_regex* regex, const char* text, size_t size,
                                     const char* replacement, size_t replacement_size, rxjit_string* result);
RXJIT_API rxjit_status rxjit_replace_all(const rxjit_regex* regex, const char* text, size_t size,
                                         const char* replacement, size_t replacement_size,
                                         rxjit_string* result);
RXJIT_API rxjit_status rxjit_escape(const char* text, size_t size, rxjit_string* result);
RXJIT_API rxjit_status rxjit_explain(const rxjit_regex* regex, rxjit_string* result);

typedef struct rxjit_set rxjit_set;

/* If `sizes` is null, the patterns end with NULs. */
RXJIT_API rxjit_status rxjit_set_compile(const char* const* patterns, const size_t* sizes, size_t count,
                                         const rxjit_options* options, rxjit_set** set);
RXJIT_API void rxjit_set_free(rxjit_set* set);

/* `*count` gets how many patterns match, and `ids` the first `capacity` of them. */
RXJIT_API rxjit_status rxjit_set_matches(const rxjit_set* set, const char* text, size_t size, size_t* ids,
                                         size_t capacity, size_t* count);
RXJIT_API rxjit_status rxjit_set_first_match(const rxjit_set* set, const char* text, size_t size, size_t* id);

/* It returns zero to go on. */
typedef int (*rxjit_line_visitor)(void* context, rxjit_span line, const size_t* ids, size_t count);

RXJIT_API rxjit_status rxjit_set_matches_by_line(const rxjit_set* set, const char* text, size_t size,
                                                 rxjit_line_visitor visit, void* context);

/* For one thread at a time. It may outlive the regex or set that it was opened on. */
typedef struct rxjit_stream rxjit_stream;
typedef void (*rxjit_stream_visitor)(void* context, size_t pattern, uint64_t end);

RXJIT_API rxjit_status rxjit_stream_open(const rxjit_regex* regex, rxjit_stream** stream);
RXJIT_API rxjit_status rxjit_set_stream_open(const rxjit_set* set, rxjit_stream** stream);
RXJIT_API void rxjit_stream_free(rxjit_stream* stream);
RXJIT_API rxjit_status rxjit_stream_feed(rxjit_stream* stream, const char* chunk, size_t size,
                                         rxjit_stream_visitor visit, void* context);
RXJIT_API rxjit_status rxjit_stream_finish(rxjit_stream* stream, rxjit_stream_visitor visit, void* context);

/* The same, with the leftmost start of the matches that end at each offset. */
typedef struct rxjit_span_stream rxjit_span_stream;
typedef void (*rxjit_span_stream_visitor)(void* context, size_t pattern, uint64_t start, uint64_t end);

RXJIT_API rxjit_status rxjit_span_stream_open(const rxjit_regex* regex, rxjit_span_stream** stream);
RXJIT_API rxjit_status rxjit_set_span_stream_open(const rxjit_set* set, rxjit_span_stream** stream);
RXJIT_API void rxjit_span_stream_free(rxjit_span_stream* stream);
RXJIT_API rxjit_status rxjit_span_stream_feed(rxjit_span_stream* stream, const char* chunk, size_t size,
                                              rxjit_span_stream_visitor visit, void* context);
RXJIT_API rxjit_status rxjit_span_stream_finish(rxjit_span_stream* stream, rxjit_span_stream_visitor visit,
                                                void* context);

struct ArrowSchema;
struct ArrowArray;

/* The chunks of an Arrow column, which stay the caller's. */
typedef struct rxjit_column {
  const struct ArrowSchema* schema;
  const struct ArrowArray* chunks;
  size_t chunk_count;
} rxjit_column;

/* As in rxjit/columns.h. On success the caller is to release `schema` and `array`. A malformed column is
 * RXJIT_ERROR_ARGUMENT. */
RXJIT_API rxjit_status rxjit_column_contains(const rxjit_regex* regex, rxjit_column column,
                                             struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_count(const rxjit_regex* regex, rxjit_column column,
                                          struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_extract(const rxjit_regex* regex, rxjit_column column,
                                            struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_extract_all(const rxjit_regex* regex, rxjit_column column,
                                                struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_split(const rxjit_regex* regex, rxjit_column column,
                                          struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_replace_all(const rxjit_regex* regex, rxjit_column column,
                                                const char* replacement, size_t size,
                                                struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_first_match(const rxjit_set* set, rxjit_column column,
                                                struct ArrowSchema* schema, struct ArrowArray* array);
RXJIT_API rxjit_status rxjit_column_matches(const rxjit_set* set, rxjit_column column,
                                            struct ArrowSchema* schema, struct ArrowArray* array);

typedef struct rxjit_lexer rxjit_lexer;

enum { RXJIT_MODE_STAY, RXJIT_MODE_BEGIN, RXJIT_MODE_PUSH, RXJIT_MODE_POP };

/* As rxjit::LexerRule. Every pointer but `pattern` may be null, and `modes` ends with a null. */
typedef struct rxjit_lexer_rule {
  const char* name;
  const char* pattern;
  int skips;
  const char* followed_by;
  const char* const* modes;
  unsigned change;
  const char* target;
} rxjit_lexer_rule;

RXJIT_API rxjit_status rxjit_lexer_compile(const rxjit_lexer_rule* rules, size_t count,
                                           const rxjit_options* options, rxjit_lexer** lexer);
RXJIT_API rxjit_status rxjit_lexer_from_flex(const char* text, size_t size, const rxjit_options* options,
                                             rxjit_lexer** lexer);
RXJIT_API void rxjit_lexer_free(rxjit_lexer* lexer);

/* Each is null past the last. */
RXJIT_API const char* rxjit_lexer_rule_name(const rxjit_lexer* lexer, size_t rule);
RXJIT_API const char* rxjit_lexer_warning(const rxjit_lexer* lexer, size_t index);

typedef struct rxjit_token {
  size_t rule;
  size_t start;
  size_t end;
} rxjit_token;

/* One pass over a text, for one thread at a time. It may outlive its lexer, but not its text. */
typedef struct rxjit_scanner rxjit_scanner;

RXJIT_API rxjit_status rxjit_scanner_open(const rxjit_lexer* lexer, const char* text, size_t size,
                                          rxjit_scanner** scanner);
RXJIT_API void rxjit_scanner_free(rxjit_scanner* scanner);
/* RXJIT_NO_MATCH at the end of the text. */
RXJIT_API rxjit_status rxjit_scanner_next(rxjit_scanner* scanner, rxjit_token* token);
/* Both from 1. */
RXJIT_API rxjit_status rxjit_scanner_locate(rxjit_scanner* scanner, size_t offset, size_t* line,
                                            size_t* column);

/* A regular language. Here a pattern describes whole strings. */
typedef struct rxjit_automaton rxjit_automaton;

enum { RXJIT_FORMAT_PATTERN, RXJIT_FORMAT_JSON, RXJIT_FORMAT_GRAMMAR };

RXJIT_API rxjit_status rxjit_automaton_read(const char* text, size_t size, int format,
                                            const rxjit_options* options, rxjit_automaton** automaton);
RXJIT_API rxjit_status rxjit_automaton_write(const rxjit_automaton* automaton, int format,
                                             rxjit_string* result);
RXJIT_API void rxjit_automaton_free(rxjit_automaton* automaton);

/* The last three take no second operand. */
enum {
  RXJIT_UNION,
  RXJIT_INTERSECTION,
  RXJIT_DIFFERENCE,
  RXJIT_CONCATENATION,
  RXJIT_COMPLEMENT,
  RXJIT_STAR,
  RXJIT_REVERSAL
};

RXJIT_API rxjit_status rxjit_automaton_apply(int operation, const rxjit_automaton* first,
                                             const rxjit_automaton* second, rxjit_automaton** result);

/* The first two take no second operand. */
enum { RXJIT_IS_EMPTY, RXJIT_IS_FINITE, RXJIT_EQUALS, RXJIT_IS_SUBSET, RXJIT_OVERLAPS };

/* RXJIT_MATCH for yes. `witness` may be null. Its `data` is null where no string can show the answer. */
RXJIT_API rxjit_status rxjit_automaton_ask(int question, const rxjit_automaton* first,
                                           const rxjit_automaton* second, rxjit_string* witness);
RXJIT_API rxjit_status rxjit_automaton_accepts(const rxjit_automaton* automaton, const char* text,
                                               size_t size);
RXJIT_API size_t rxjit_automaton_state_count(const rxjit_automaton* automaton);
/* How many members have `length`, in decimal. */
RXJIT_API rxjit_status rxjit_automaton_count(const rxjit_automaton* automaton, size_t length,
                                             rxjit_string* digits);

/* It returns zero to go on. */
typedef int (*rxjit_text_visitor)(void* context, const char* text, size_t size);

RXJIT_API rxjit_status rxjit_automaton_examples(const rxjit_automaton* automaton, size_t count,
                                                rxjit_text_visitor visit, void* context);

/* NOLINTEND(modernize-*, performance-enum-size, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
