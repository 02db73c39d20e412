// Finding and loading the JIT module.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "plan/compiler.h"
#include "runtime/code_memory.h"

namespace rxjit::detail {

/// Whether loading has already been paid for.
[[nodiscard]] bool is_jit_loaded() noexcept;

/// Loads the module if this is its first use. Throws `Error` if it cannot run.
void load_jit();

struct MachineCode {
  /// Throws `Error`.
  MachineCode(std::span<const KernelSource> sources, Isa isa);

  CodeBlock block;
  /// The function for each source, or null if it is too large.
  std::vector<void*> entries;
  std::vector<std::size_t> ir_sizes;
};

/// Any other output. Throws `Error`.
[[nodiscard]] std::string generate(const CompileRequest& request);

}  // namespace rxjit::detail
