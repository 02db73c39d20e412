// rxjit: a workbench for patterns, automata and lexers. docs/languages.md and docs/lexers.md are the manual.

#include <exception>
#include <new>

#include "output.h"
#include "request.h"

int main(int argc, char** argv) {
  using namespace workbench;
  try {
    int exit_code = kExitError;
    const Request request = parse_command_line(argc, argv, exit_code);
    if (request.command != nullptr) exit_code = request.command(request);
    flush();
    return exit_code;
  } catch (const std::bad_alloc&) {
    warn("out of memory");
  } catch (const std::exception& error) {
    warn(error.what());
  }
  return kExitError;
}
