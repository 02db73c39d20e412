// A pattern or a lexer as an object file and a C header, which need neither LLVM nor rxjit to link or run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"
#include "rxjit/lexer.h"
#include "rxjit/options.h"

namespace rxjit {

// NOLINTBEGIN(readability-redundant-member-init): the braces let a caller leave a field out with no warning.
struct Target {
  /// Such as "aarch64-linux-gnu". Empty for this machine's. It must be x86-64 or AArch64, with ELF.
  std::string triple{};
  /// One of LLVM's names, such as "x86-64-v3", or "native". Empty for what every processor of that kind runs.
  std::string cpu{};
};

struct FlexNames {
  /// Of the flex file and of the C file, for `#line`. Without them there is none.
  std::string specification{};
  std::string source{};
  /// In place of the file's `%option prefix`.
  std::string prefix{};
};
// NOLINTEND(readability-redundant-member-init)

struct CompiledFiles {
  std::string object;
  std::string header;
};

/// Every name in the files starts with `name`, which is a C identifier. Both throw `Error`.
[[nodiscard]] RXJIT_API CompiledFiles compile_ahead(std::string_view pattern, const std::string& name,
                                                    const Options& options = {}, const Target& target = {});
[[nodiscard]] RXJIT_API CompiledFiles compile_ahead(const Lexer& lexer, const std::string& name,
                                                    const Target& target = {});

/// The C `source` defines `yylex` and the rest of flex's interface, and is linked with the `object`.
struct RXJIT_HAS_CONTAINERS FlexScanner {
  std::string object;
  std::string header;
  std::string source;
  /// What `%option header-file` calls the header, if anything.
  std::string header_name;
  std::vector<LexerWarning> warnings;
};

/// A scanner that runs the actions of a flex file. Throws `Error`, whose `pattern_index` is the index of a
/// line.
[[nodiscard]] RXJIT_API FlexScanner compile_flex(std::string_view specification, const FlexNames& names = {},
                                                 const Options& options = {}, const Target& target = {});

}  // namespace rxjit
