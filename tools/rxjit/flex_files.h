// Loading a flex file, with its errors and warnings placed in it.
#pragma once

#include <span>
#include <string>

#include <rxjit/rxjit.h>

#include "common/text.h"
#include "common/whole_file.h"
#include "output.h"

namespace workbench {

inline void print_warnings(const std::string& path, std::span<const rxjit::LexerWarning> warnings) {
  for (const rxjit::LexerWarning& warning : warnings)
    warn(tools::for_terminal(path) + ':' + std::to_string(warning.line) + ": warning: " + warning.message);
}

inline rxjit::Lexer load_lexer(const std::string& path, const rxjit::Options& options) try {
  const rxjit::Lexer lexer = rxjit::Lexer::from_flex(tools::read_text_file(path), options);
  print_warnings(path, lexer.warnings());
  return lexer;
} catch (const rxjit::Error& error) {
  throw tools::error_in_file(path, error);
}

}  // namespace workbench
