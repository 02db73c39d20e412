// A pattern or a lexer as an object file and a C header, which need neither LLVM nor rxjit to link or run.
#pragma once

#include <string>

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

}  // namespace rxjit
