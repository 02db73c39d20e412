/* Prints the named fields of a log line, through the C API. */

#include <stdio.h>
#include <string.h>

#include <rxjit/rxjit_c.h>

int main(void) {
  const char* pattern = "for (?<user>\\w+) from (?<address>[\\d.]+)";
  const char* line = "Accepted publickey for deploy from 192.0.2.10 port 50122";
  const rxjit_options options = {.engine = RXJIT_ENGINE_JIT};
  rxjit_regex* regex = NULL;
  if (rxjit_compile(pattern, strlen(pattern), &options, &regex) != RXJIT_OK) {
    puts(rxjit_last_error().report);
    return 2;
  }

  rxjit_span groups[3];
  const int found = rxjit_find(regex, line, strlen(line), 0, groups, 3) == RXJIT_MATCH;
  for (size_t i = 1; found && i < 3; ++i) {
    printf("%s=%.*s ", rxjit_group_name(regex, i), (int)(groups[i].end - groups[i].start),
           line + groups[i].start);
  }
  const int is_compiled = rxjit_engine(regex) == RXJIT_ENGINE_JIT;
  puts(is_compiled ? "(by the JIT)" : "(interpreted)");
  rxjit_free(regex);
  return found && is_compiled ? 0 : 1;
}
