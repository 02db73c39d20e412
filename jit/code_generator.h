// Kernels to IR, assembly or an object file.
#pragma once

#include <memory>
#include <string>

#include <llvm/Support/Error.h>
#include <llvm/Target/TargetMachine.h>

#include "plan/compiler.h"

namespace rxjit::detail {

/// The function for source `index`, unless the request names it.
[[nodiscard]] std::string kernel_name(std::size_t index);

/// For one thread at a time.
class CodeGenerator {
 public:
  /// An empty `triple` is this machine's, and an empty `cpu` the oldest of its kind.
  [[nodiscard]] static llvm::Expected<CodeGenerator> create(llvm::StringRef triple = "",
                                                            llvm::StringRef cpu = "");

  /// Machine code comes as an object file that refers to nothing outside itself.
  [[nodiscard]] llvm::Expected<std::string> generate(const CompileRequest& request);

 private:
  explicit CodeGenerator(std::unique_ptr<llvm::TargetMachine> machine) : machine_(std::move(machine)) {}

  std::unique_ptr<llvm::TargetMachine> machine_;
};

}  // namespace rxjit::detail
