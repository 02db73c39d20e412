// Each kind of kernel as an IR function. plan/kernels.h has their signatures.
#pragma once

#include <cstddef>

#include <llvm/IR/Module.h>

#include "plan/compiler.h"
#include "words.h"

namespace rxjit::detail {

// With no name, the function is private to the module.
llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const FillSource& source);
llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const AttemptSource& source);
llvm::Function* emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa,
                            const StreamProgram& program);

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const LexerTable& table);
/// Several functions, whose names start with `name`.
void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const ObjectSource& source);

/// The `Progress` at an address.
struct ProgressFields {
  ProgressFields(Code& c, Word address)
      : text(c.memory(address + offsetof(Progress, text))),
        size(c.memory(address + offsetof(Progress, size))),
        at(c.memory(address + offsetof(Progress, at))),
        last_end(c.memory(address + offsetof(Progress, last_end))),
        terminator(c.memory(address + offsetof(Progress, terminator))),
        stop(c.memory(address + offsetof(Progress, stop))),
        pending(c.memory(address + offsetof(Progress, pending))),
        rate(c.memory(address + offsetof(Progress, rate))),
        due(c.memory(address + offsetof(Progress, due))),
        status(c.memory(address + offsetof(Progress, status), sizeof(Progress::Status))) {}

  Var text, size, at, last_end, terminator, stop, pending, rate, due, status;
};

}  // namespace rxjit::detail
