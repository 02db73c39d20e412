#include "bounded_kernel.h"

#include <variant>
#include <vector>

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include "emitters.h"

namespace rxjit::detail {
namespace {

// Around each call, the register allocator splits every value that is live.
constexpr std::size_t kSizeOfCall = 30;

std::size_t size_of(const llvm::Function& function) {
  std::size_t size = 0;
  for (const llvm::Instruction& each : llvm::instructions(function)) {
    if (llvm::isa<llvm::PHINode>(each)) continue;
    size += llvm::isa<llvm::CallInst>(each) && !llvm::isa<llvm::IntrinsicInst>(each) ? kSizeOfCall : 1;
  }
  return size;
}

std::size_t emit_or_erase(llvm::Module& module, llvm::StringRef name, Isa isa, KernelSource source) {
  const std::size_t known = module.size();
  std::visit([&](const auto* each) { emit_kernel(module, name, isa, *each); }, source);
  std::vector<llvm::Function*> added;
  std::size_t size = 0;
  for (llvm::Function& function : llvm::drop_begin(module, known)) {
    size += size_of(function);
    added.push_back(&function);
  }
  // A lexer's emitter keeps to a bound of its own, and leaves the other states to the table.
  if (size <= kMaxIrSize || std::holds_alternative<const LexerTable*>(source)) return size;
  for (llvm::Function* function : added) function->dropAllReferences();
  for (llvm::Function* function : added) function->eraseFromParent();
  return 0;
}

}  // namespace

std::size_t emit_bounded_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, KernelSource source) {
  const std::size_t size = emit_or_erase(module, name, isa, source);
  const auto* const fill = std::get_if<const FillSource*>(&source);
  // No table walk runs the actions of a tagged DFA.
  if (size != 0 || fill == nullptr || (*fill)->forward == nullptr || !(*fill)->forward->actions.empty())
    return size;
  FillSource walking = **fill;
  walking.max_branches = 0;
  return emit_or_erase(module, name, isa, &walking);
}

}  // namespace rxjit::detail
