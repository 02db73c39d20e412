// An IRBuilder for one function, with variables and loops, so that emitters read like the code that they
// make.
#pragma once

#include <cstdint>
#include <vector>

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/IR/IRBuilder.h>

namespace rxjit::detail {

class FunctionBuilder : public llvm::IRBuilder<> {
 public:
  using Variable = llvm::AllocaInst*;

  /// Adds the function to `module`, and starts at its entry. With no name, it is private to the module.
  FunctionBuilder(llvm::Module& module, llvm::StringRef name, llvm::Type* result,
                  llvm::ArrayRef<llvm::Type*> parameters);

  [[nodiscard]] llvm::Function* function() const { return function_; }
  [[nodiscard]] llvm::Value* parameter(unsigned index, llvm::StringRef name);
  [[nodiscard]] llvm::BasicBlock* block(const llvm::Twine& name);
  /// Jumps to `next`, and goes on there.
  void fall_into(llvm::BasicBlock* next);
  /// Jumps to `target` if `condition` holds, and otherwise goes on in a new block.
  void leave_if(llvm::Value* condition, llvm::BasicBlock* target, llvm::MDNode* weights = nullptr);
  /// Runs `body` for 0, `step`, and so on below `end`, which is above zero.
  void count_to(llvm::Value* end, std::uint64_t step, llvm::function_ref<void(llvm::Value*)> body);

  /// A variable that has `initial` from here on.
  [[nodiscard]] Variable variable(llvm::Value* initial, const llvm::Twine& name);
  [[nodiscard]] llvm::Value* get(Variable variable);
  void set(Variable variable, llvm::Value* value);
  [[nodiscard]] llvm::Value* stack_buffer(std::uint64_t bytes);
  [[nodiscard]] llvm::Value* constant_data(llvm::Constant* data, const llvm::Twine& name);

  [[nodiscard]] llvm::Value* offset(llvm::Value* pointer, llvm::Value* bytes);
  [[nodiscard]] llvm::Value* offset(llvm::Value* pointer, std::int64_t bytes);
  [[nodiscard]] llvm::Value* distance(llvm::Value* from, llvm::Value* to);
  /// Both at any alignment.
  [[nodiscard]] llvm::Value* load(llvm::Type* type, llvm::Value* pointer);
  void store(llvm::Value* value, llvm::Value* pointer);
  void prefetch(llvm::Value* pointer);

  /// Moves the variables into registers, and drops what is never used.
  void finish();

 private:
  llvm::AllocaInst* allocate(llvm::Type* type, const llvm::Twine& name);

  llvm::Function* function_;
  std::vector<Variable> variables_;
};

}  // namespace rxjit::detail
