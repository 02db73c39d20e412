#include "function_builder.h"

#include <llvm/IR/Dominators.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

namespace rxjit::detail {

using llvm::Value;

FunctionBuilder::FunctionBuilder(llvm::Module& module, llvm::StringRef name, llvm::Type* result,
                                 llvm::ArrayRef<llvm::Type*> parameters)
    : IRBuilder(module.getContext()),
      function_(llvm::Function::Create(
          llvm::FunctionType::get(result, parameters, false),
          name.empty() ? llvm::Function::PrivateLinkage : llvm::Function::ExternalLinkage, name, module)) {
  function_->addFnAttr(llvm::Attribute::NoUnwind);
  SetInsertPoint(block("entry"));
}

Value* FunctionBuilder::parameter(unsigned index, llvm::StringRef name) {
  function_->getArg(index)->setName(name);
  return function_->getArg(index);
}

llvm::BasicBlock* FunctionBuilder::block(const llvm::Twine& name) {
  return llvm::BasicBlock::Create(getContext(), name, function_);
}

void FunctionBuilder::fall_into(llvm::BasicBlock* next) {
  CreateBr(next);
  SetInsertPoint(next);
}

void FunctionBuilder::leave_if(Value* condition, llvm::BasicBlock* target, llvm::MDNode* weights) {
  llvm::BasicBlock* const next = block("");
  next->moveAfter(GetInsertBlock());
  CreateCondBr(condition, target, next, weights);
  SetInsertPoint(next);
}

void FunctionBuilder::count_to(Value* end, std::uint64_t step, llvm::function_ref<void(Value*)> body) {
  const Variable index = variable(getInt64(0), "index");
  llvm::BasicBlock* const loop = block("loop");
  fall_into(loop);
  body(get(index));
  set(index, CreateAdd(get(index), getInt64(step)));
  leave_if(CreateICmpULT(get(index), end), loop);
}

llvm::AllocaInst* FunctionBuilder::allocate(llvm::Type* type, const llvm::Twine& name) {
  llvm::BasicBlock& entry = function_->getEntryBlock();
  return llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(type, nullptr, name);
}

FunctionBuilder::Variable FunctionBuilder::variable(Value* initial, const llvm::Twine& name) {
  variables_.push_back(allocate(initial->getType(), name));
  set(variables_.back(), initial);
  return variables_.back();
}

Value* FunctionBuilder::get(Variable variable) { return CreateLoad(variable->getAllocatedType(), variable); }

void FunctionBuilder::set(Variable variable, Value* value) { CreateStore(value, variable); }

Value* FunctionBuilder::stack_buffer(std::uint64_t bytes) {
  llvm::AllocaInst* const buffer = allocate(llvm::ArrayType::get(getInt8Ty(), bytes), "buffer");
  buffer->setAlignment(llvm::Align(64));
  return buffer;
}

Value* FunctionBuilder::constant_data(llvm::Constant* data, const llvm::Twine& name) {
  // The module owns it.
  return new llvm::GlobalVariable(*function_->getParent(), data->getType(), true,
                                  llvm::GlobalValue::PrivateLinkage, data, name);
}

Value* FunctionBuilder::offset(Value* pointer, Value* bytes) { return CreatePtrAdd(pointer, bytes); }

Value* FunctionBuilder::offset(Value* pointer, std::int64_t bytes) {
  return bytes == 0 ? pointer : offset(pointer, getInt64(static_cast<std::uint64_t>(bytes)));
}

Value* FunctionBuilder::distance(Value* from, Value* to) {
  return CreateSub(CreatePtrToInt(to, getInt64Ty()), CreatePtrToInt(from, getInt64Ty()));
}

Value* FunctionBuilder::load(llvm::Type* type, Value* pointer) {
  return CreateAlignedLoad(type, pointer, llvm::Align(1));
}

void FunctionBuilder::store(Value* value, Value* pointer) {
  CreateAlignedStore(value, pointer, llvm::Align(1));
}

void FunctionBuilder::prefetch(Value* pointer) {
  // For reading, into every level, of the data cache.
  CreateIntrinsic(getVoidTy(), llvm::Intrinsic::prefetch, {pointer, getInt32(0), getInt32(3), getInt32(1)});
}

void FunctionBuilder::finish() {
  // Nothing reaches what follows a jump.
  for (llvm::BasicBlock& each : *function_) {
    if (each.empty() || !each.back().isTerminator()) llvm::IRBuilder<>(&each).CreateUnreachable();
  }
  llvm::EliminateUnreachableBlocks(*function_);
  llvm::DominatorTree dominators(*function_);
  llvm::PromoteMemToReg(variables_, dominators);
  for (llvm::BasicBlock& each : *function_) {
    for (llvm::Instruction& instruction : llvm::make_early_inc_range(llvm::reverse(each))) {
      if (llvm::isInstructionTriviallyDead(&instruction)) instruction.eraseFromParent();
    }
  }
}

}  // namespace rxjit::detail
