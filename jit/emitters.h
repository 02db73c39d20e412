// Each kind of kernel as an IR function. plan/kernels.h has their signatures.
#pragma once

#include <llvm/IR/Module.h>

#include "plan/compiler.h"

namespace rxjit::detail {

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const DfaTable& dfa);
void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const Probes& probes);
void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const StreamProgram& program);
void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const LexerTable& table);
/// Several functions, whose names start with `name`.
void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const SearchProgram& program);

}  // namespace rxjit::detail
