// Kernels to IR, assembly or an object file, for the processor that this runs on.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include <llvm/Support/Error.h>
#include <llvm/Target/TargetMachine.h>

#include "plan/compiler.h"

namespace rxjit::detail {

/// The function for source `index`.
[[nodiscard]] std::string kernel_name(std::size_t index);

/// For one thread at a time.
class CodeGenerator {
 public:
  [[nodiscard]] static llvm::Expected<CodeGenerator> for_host();

  /// For `Output::MachineCode`, the bytes of an object file that refers to nothing outside itself.
  [[nodiscard]] llvm::Expected<std::string> generate(std::span<const KernelSource> sources, Isa isa,
                                                     Output output);

 private:
  explicit CodeGenerator(std::unique_ptr<llvm::TargetMachine> machine) : machine_(std::move(machine)) {}

  std::unique_ptr<llvm::TargetMachine> machine_;
};

}  // namespace rxjit::detail
