// What a flex scanner offers to other files, as forms for `fill_in`. `@` is the prefix. `$only` and `$last` declare
// the scanner as the only parameter or as the last, if it is reentrant.

/// What the file's own declarations may use.
constexpr std::string_view kEarlyInterface = R"c(
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef FLEX_SCANNER
#define FLEX_SCANNER
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4
#endif
#ifndef FLEXINT_H
#define FLEXINT_H
typedef int8_t flex_int8_t;
typedef int16_t flex_int16_t;
typedef int32_t flex_int32_t;
typedef uint8_t flex_uint8_t;
typedef uint16_t flex_uint16_t;
typedef uint32_t flex_uint32_t;
#endif
#ifndef YY_BUF_SIZE
#define YY_BUF_SIZE 16384
#endif
#ifndef YY_TYPEDEF_YY_BUFFER_STATE
#define YY_TYPEDEF_YY_BUFFER_STATE
typedef struct yy_buffer_state* YY_BUFFER_STATE;
#endif
#ifndef YY_TYPEDEF_YY_SIZE_T
#define YY_TYPEDEF_YY_SIZE_T
typedef size_t yy_size_t;
#endif
%if reentrant
#ifndef YY_TYPEDEF_YY_SCANNER_T
#define YY_TYPEDEF_YY_SCANNER_T
typedef void* yyscan_t;
#endif
%else

%if array
extern char @text[];
%else
extern char* @text;
%end
extern int @leng;
extern int @lineno;
extern int @_flex_debug;
extern FILE* @in;
extern FILE* @out;
%end

YY_BUFFER_STATE @_create_buffer(FILE* yy_file, int yy_size$last);
YY_BUFFER_STATE @_scan_buffer(char* yy_base, yy_size_t yy_size$last);
YY_BUFFER_STATE @_scan_bytes(const char* yy_bytes, int yy_size$last);
YY_BUFFER_STATE @_scan_string(const char* yy_string$last);
void @_delete_buffer(YY_BUFFER_STATE yy_buffer$last);
void @_flush_buffer(YY_BUFFER_STATE yy_buffer$last);
void @_switch_to_buffer(YY_BUFFER_STATE yy_buffer$last);
void @push_buffer_state(YY_BUFFER_STATE yy_buffer$last);
void @pop_buffer_state($only);
void @restart(FILE* yy_file$last);
void* @alloc(yy_size_t yy_size$last);
void* @realloc(void* yy_memory, yy_size_t yy_size$last);
void @free(void* yy_memory$last);
)c";

/// What may use the file's own declarations. `$accessors` are the pairs such as `yyget_in` and `yyset_in`.
constexpr std::string_view kLateInterface = R"c(
#ifndef YY_EXTRA_TYPE
#define YY_EXTRA_TYPE $extra_type
#endif

%if reentrant
int @lex_init(yyscan_t* yy_scanner);
int @lex_init_extra($extra yy_extra, yyscan_t* yy_scanner);
%end
int @lex_destroy($only);
$accessors
#ifndef YY_DECL
int @lex($lex_parameters);
#endif
%if yywrap
#if !defined YY_SKIP_YYWRAP && defined __cplusplus
extern "C" int @wrap($only);
#elif !defined YY_SKIP_YYWRAP
extern int @wrap($only);
#endif
%end
)c";
