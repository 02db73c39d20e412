/* The tokens of C99, with each preprocessor line as one. Both flex and `rxjit lex` read this file. */
%option noyywrap nounput noinput 8bit
%x COMMENT

%{
enum {
  KEYWORD = 258, IDENTIFIER, INTEGER, FLOAT, CHARACTER, STRING, DIRECTIVE, PUNCTUATOR, OTHER
};
%}

D         [0-9]
H         [0-9A-Fa-f]
NAMED     \\u{H}{4}|\\U{H}{8}
EXPONENT  [Ee][+-]?{D}+
BINARY    [Pp][+-]?{D}+
UNSIGNED  [Uu]
LONG      [Ll]|ll|LL
SUFFIX    {UNSIGNED}{LONG}?|{LONG}{UNSIGNED}?
ESCAPE    \\(.|\r?\n)

%%

"/*"                                        BEGIN(COMMENT);
<COMMENT>{
  [^*]+                                     |
  "*"                                       /* Nothing. */
  "*/"                                      BEGIN(INITIAL);
}
"//"([^\\\n]|{ESCAPE})*                     |
[ \t\v\f\r]+                                |
\\?\r?\n                                    /* Nothing. */

^[ \t]*"#"([^\\\n/]|{ESCAPE}|"/"[^*/\n])*   return DIRECTIVE;

auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if   |
inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef  |
union|unsigned|void|volatile|while|_Bool|_Complex|_Imaginary                               return KEYWORD;

([A-Za-z_]|{NAMED})([A-Za-z_0-9]|{NAMED})*  return IDENTIFIER;

(0[Xx]{H}+|0[0-7]*|[1-9]{D}*){SUFFIX}?      return INTEGER;

({D}*"."{D}+|{D}+"."){EXPONENT}?[FfLl]?     |
{D}+{EXPONENT}[FfLl]?                       |
0[Xx]({H}*"."{H}+|{H}+"."?){BINARY}[FfLl]?  return FLOAT;

L?'([^'\\\n]|{ESCAPE})+'                    return CHARACTER;
L?\"([^"\\\n]|{ESCAPE})*\"                  return STRING;

"..."|"->"|"++"|"--"|"&&"|"||"|"##"         |
"<:"|":>"|"<%"|"%>"|"%:"|"%:%:"             |
("<<"|">>"|[-+*/%&|^<>=!])"="?              |
[][(){}.~?:;,#]                             return PUNCTUATOR;

.                                           return OTHER;
