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

YY_BUFFER_STATE @_create_buffer(FILE* file, int size$last);
YY_BUFFER_STATE @_scan_buffer(char* base, yy_size_t size$last);
YY_BUFFER_STATE @_scan_bytes(const char* bytes, int size$last);
YY_BUFFER_STATE @_scan_string(const char* string$last);
void @_delete_buffer(YY_BUFFER_STATE buffer$last);
void @_flush_buffer(YY_BUFFER_STATE buffer$last);
void @_switch_to_buffer(YY_BUFFER_STATE buffer$last);
void @push_buffer_state(YY_BUFFER_STATE buffer$last);
void @pop_buffer_state($only);
void @restart(FILE* file$last);
void* @alloc(yy_size_t size$last);
void* @realloc(void* memory, yy_size_t size$last);
void @free(void* memory$last);
)c";

/// What may use the file's own declarations. `$accessors` are the pairs such as `yyget_in` and `yyset_in`.
constexpr std::string_view kLateInterface = R"c(
#ifndef YY_EXTRA_TYPE
#define YY_EXTRA_TYPE $extra_type
#endif

%if reentrant
int @lex_init(yyscan_t* scanner);
int @lex_init_extra(YY_EXTRA_TYPE extra, yyscan_t* scanner);
%end
int @lex_destroy($only);
char* @get_text($only);
int @get_leng($only);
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
