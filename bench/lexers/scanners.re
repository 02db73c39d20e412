// The lexers of examples/ for re2c, with its fastest way to find the end: a NUL after the text, and none inside.
// Each returns what lexers.cpp calls the checksum.

#include <stddef.h>

#define TOKEN(kind) sum += (kind) * 1000 + (size_t)(cursor - start); continue;

/*!re2c
  re2c:yyfill:enable = 0;
  re2c:define:YYCTYPE = "unsigned char";
  re2c:define:YYCURSOR = cursor;
  re2c:define:YYMARKER = marker;

  D = [0-9];
  H = [0-9A-Fa-f];
  NAMED = "\\u" H{4} | "\\U" H{8};
  EXPONENT = [Ee] [+-]? D+;
  LONG = [Ll] | "ll" | "LL";
  ESCAPE = "\\" ([^\x00\n] | "\r"? "\n");
  DIRECTIVE = [ \t]* "#" ([^\x00\\\n/] | ESCAPE | "/" [^\x00*/\n])*;
*/

size_t re2c_c99(const unsigned char* cursor) {
  const unsigned char* marker;
  const unsigned char* start;
  size_t sum = 0;
  goto line_start;
  for (;;) {
    start = cursor;
    /*!re2c
      "\x00" { return sum; }
      "/*" { goto comment; }
      "//" ([^\x00\\\n] | ESCAPE)* | [ \t\v\f\r]+ { continue; }
      "\\"? "\r"? "\n" { goto line_start; }
      "auto" | "break" | "case" | "char" | "const" | "continue" | "default" | "do" | "double" | "else" | "enum" |
      "extern" | "float" | "for" | "goto" | "if" | "inline" | "int" | "long" | "register" | "restrict" | "return" |
      "short" | "signed" | "sizeof" | "static" | "struct" | "switch" | "typedef" | "union" | "unsigned" | "void" |
      "volatile" | "while" | "_Bool" | "_Complex" | "_Imaginary" { TOKEN(0) }
      ([A-Za-z_] | NAMED) ([A-Za-z_0-9] | NAMED)* { TOKEN(1) }
      ('0x' H+ | "0" [0-7]* | [1-9] D*) ([Uu] LONG? | LONG [Uu]?)? { TOKEN(2) }
      ((D* "." D+ | D+ ".") EXPONENT? | D+ EXPONENT | '0x' (H* "." H+ | H+ "."?) [Pp] [+-]? D+) [FfLl]? { TOKEN(3) }
      "L"? ['] ([^\x00'\\\n] | ESCAPE)+ ['] { TOKEN(4) }
      "L"? ["] ([^\x00"\\\n] | ESCAPE)* ["] { TOKEN(5) }
      "..." | "->" | "++" | "--" | "&&" | "||" | "##" | "<:" | ":>" | "<%" | "%>" | "%:" | "%:%:" |
      ("<<" | ">>" | [-+*/%&|^<>=!]) "="? | [[\](){}.~?:;,#] { TOKEN(7) }
      * { TOKEN(8) }
    */
  line_start:
    start = cursor;
    /*!re2c
      DIRECTIVE { TOKEN(6) }
      [ \t]+ | "" { continue; }
    */
  comment:
    /*!re2c
      "\x00" { return sum; }
      [^\x00*]+ | "*" { goto comment; }
      "*/" { continue; }
    */
  }
}

size_t re2c_json(const unsigned char* cursor) {
  const unsigned char* marker;
  size_t sum = 0;
  for (;;) {
    const unsigned char* const start = cursor;
    /*!re2c
      "\x00" { return sum; }
      [ \t\r\n]+ { continue; }
      "{" { TOKEN(0) }
      "}" { TOKEN(1) }
      "[" { TOKEN(2) }
      "]" { TOKEN(3) }
      ":" { TOKEN(4) }
      "," { TOKEN(5) }
      "true" { TOKEN(6) }
      "false" { TOKEN(7) }
      "null" { TOKEN(8) }
      "-"? ("0" | [1-9] D*) ("." D+)? EXPONENT? { TOKEN(9) }
      ["] ([^"\\\x00-\x1F] | "\\" (["\\/bfnrt] | "u" H{4}))* ["] { TOKEN(10) }
      * { TOKEN(11) }
    */
  }
}
