// The bound on every compile. LLVM's time grows faster than a function does, so it gets no large one.
#pragma once

#include <cstddef>

#include <llvm/IR/Module.h>

#include "plan/compiler.h"

namespace rxjit::detail {

/// Emits a kernel of at most `kMaxIrSize`, and returns its size. Where jump tables would be larger, it walks
/// the DFAs' tables. If that is too large as well, it adds no function and returns 0.
std::size_t emit_bounded_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, KernelSource source);

}  // namespace rxjit::detail
