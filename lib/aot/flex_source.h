// A flex file as C that defines `yylex`, over a DFA in an object file. flex_runtime.inc says how it runs.
#pragma once

#include <string>

#include "lexer/construction.h"
#include "lexer/flex_file.h"
#include "rxjit/ahead_of_time.h"

namespace rxjit::detail {

struct FlexSource {
  BuiltLexer lexer;
  /// The symbol that the object file must define.
  std::string kernel_name;
  /// All but the object file.
  FlexScanner files;
};

/// Throws `Error`.
[[nodiscard]] FlexSource write_flex_source(const FlexFile& file, const FlexNames& names,
                                           const Limits& limits);

}  // namespace rxjit::detail
