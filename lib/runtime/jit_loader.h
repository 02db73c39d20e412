// Finding and loading the JIT module.
#pragma once

#include <memory>
#include <span>

#include "plan/compiler.h"

namespace rxjit::detail {

/// Whether a call to `compile` has already paid for loading.
[[nodiscard]] bool is_jit_loaded() noexcept;

/// Loads the module if this is its first use. Throws `Error` if it cannot run.
void load_jit();

/// Throws `Error`.
[[nodiscard]] std::unique_ptr<Compiled> compile(const CompileRequest& request);
[[nodiscard]] inline std::unique_ptr<Compiled> compile(std::span<const KernelSource> sources, Isa isa,
                                                       Output output = Output::MachineCode) {
  return compile({sources.data(), sources.size(), isa, output});
}

}  // namespace rxjit::detail
