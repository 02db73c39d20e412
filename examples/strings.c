/* Prints the strings of a JSON file that hold a version number. Its lexer and its pattern are compiled by the
 * build, and it links no library. */

#include <stdio.h>

#include "json.h"
#include "version.h"

int main(void) {
  static char text[1 << 20];
  static json_scanner scanner;
  json_token tokens[64];
  const size_t size = fread(text, 1, sizeof text, stdin);
  json_start(&scanner, text, size);
  for (size_t count = 0; (count = json_next(&scanner, tokens, 64)) > 0;) {
    for (const json_token* token = tokens; token < tokens + count; ++token) {
      const size_t length = token->end - token->start;
      if (json_kind(token->rule) == json_TOKEN_STRING && version_is_match(text + token->start, length))
        printf("%.*s\n", (int)length, text + token->start);
    }
  }
  return scanner.stop == json_END && feof(stdin) ? 0 : 1;
}
