#include "words.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

namespace rxjit::detail {

using llvm::Value;

Value* Word::in(Code& code) const { return value_ != nullptr ? value_ : code.getInt64(constant_); }

Word combine(llvm::Instruction::BinaryOps op, Word a, Word b) {
  Code& code = a.code_ != nullptr ? *a.code_ : *b.code_;
  return {code, code.CreateBinOp(op, a.in(code), b.in(code))};
}

Word compare(llvm::CmpInst::Predicate predicate, Word a, Word b) {
  Code& code = a.code_ != nullptr ? *a.code_ : *b.code_;
  return code.word(code.CreateICmp(predicate, a.in(code), b.in(code)));
}

Var::operator Word() const { return code_.word(code_.load(code_.getIntNTy(8 * bytes_), address_)); }

// NOLINTNEXTLINE(*-unconventional-assign-operator)
void Var::operator=(Word value) const {
  code_.store(code_.CreateTrunc(value.in(code_), code_.getIntNTy(8 * bytes_)), address_);
}

Code::Code(llvm::Module& module, unsigned parameter_count, const llvm::Twine& name)
    : FunctionBuilder(
          module, name.str(), llvm::Type::getInt64Ty(module.getContext()),
          std::vector<llvm::Type*>(parameter_count, llvm::Type::getInt64Ty(module.getContext()))) {}

Var Code::var(Word initial) { return {*this, variable(initial.in(*this), ""), 8}; }

Var Code::memory(Word address, unsigned bytes) { return {*this, pointer(address), bytes}; }

Word Code::word(Value* value) {
  return {*this, value->getType()->isPointerTy() ? CreatePtrToInt(value, getInt64Ty())
                                                 : CreateZExt(value, getInt64Ty())};
}

Value* Code::truth(Word condition) {
  Value* const value = condition.in(*this);
  const auto* const widened = llvm::dyn_cast<llvm::ZExtInst>(value);
  return widened != nullptr && widened->getSrcTy()->isIntegerTy(1) ? widened->getOperand(0)
                                                                   : CreateIsNotNull(value);
}

Word Code::choose(Word condition, Word then, Word otherwise) {
  return {*this, CreateSelect(truth(condition), then.in(*this), otherwise.in(*this))};
}

Word Code::min(Word a, Word b) {
  return word(CreateBinaryIntrinsic(llvm::Intrinsic::umin, a.in(*this), b.in(*this)));
}

Word Code::max(Word a, Word b) {
  return word(CreateBinaryIntrinsic(llvm::Intrinsic::umax, a.in(*this), b.in(*this)));
}

Word Code::leading_zeros(Word bits) {
  return word(CreateBinaryIntrinsic(llvm::Intrinsic::ctlz, bits.in(*this), getTrue()));
}

Word Code::trailing_zeros(Word bits) {
  return word(CreateBinaryIntrinsic(llvm::Intrinsic::cttz, bits.in(*this), getTrue()));
}

Word Code::call_rarely(llvm::Function* callee, std::initializer_list<Word> arguments) {
  callee->setCallingConv(llvm::CallingConv::PreserveMost);
  const Word result = call(callee, arguments);
  llvm::cast<llvm::CallInst>(result.in(*this))->setCallingConv(callee->getCallingConv());
  return result;
}

Word Code::call(llvm::Function* callee, std::initializer_list<Word> arguments) {
  std::vector<Value*> values;
  for (const Word argument : arguments)
    values.push_back(callee->getArg(static_cast<unsigned>(values.size()))->getType()->isPointerTy()
                         ? pointer(argument)
                         : argument.in(*this));
  Value* const result = CreateCall(callee, values);
  return word(result->getType()->isVoidTy() ? getInt64(0) : result);
}

Word Code::call(Word address, std::initializer_list<Word> arguments) {
  std::vector<Value*> values;
  for (const Word argument : arguments) values.push_back(argument.in(*this));
  auto* const type =
      llvm::FunctionType::get(getInt64Ty(), std::vector<llvm::Type*>(values.size(), getInt64Ty()), false);
  return word(CreateCall(type, pointer(address), values));
}

void Code::when(Word condition, Body body) {
  llvm::BasicBlock* const after = block("");
  leave_if(CreateNot(truth(condition)), after);
  body();
  fall_into(after);
}

void Code::when_rarely(Word condition, Body body) {
  llvm::BasicBlock* const after = block("");
  leave_often(word(CreateNot(truth(condition))), after);
  body();
  fall_into(after);
}

void Code::loop_while(llvm::function_ref<Word()> condition, Body body) {
  llvm::BasicBlock* const top = block("");
  loop_exits_.push_back(block(""));
  fall_into(top);
  leave_if(CreateNot(truth(condition())), loop_exits_.back());
  body();
  CreateBr(top);
  SetInsertPoint(loop_exits_.back());
  loop_exits_.pop_back();
}

void Code::for_each(Word end, llvm::function_ref<void(Word)> body) {
  const Var index = var(0);
  loop_while([&] { return index < end; },
             [&] {
               body(index);
               index += 1;
             });
}

void Code::break_if(Word condition) { leave_if(truth(condition), loop_exits_.back()); }

void Code::leave_rarely(Word condition, llvm::BasicBlock* target) {
  leave_if(truth(condition), target, llvm::MDBuilder(getContext()).createBranchWeights(1, 1000));
}

void Code::leave_often(Word condition, llvm::BasicBlock* target) {
  leave_if(truth(condition), target, llvm::MDBuilder(getContext()).createBranchWeights(1000, 1));
}

void Code::go_to(llvm::BasicBlock* target) {
  CreateBr(target);
  SetInsertPoint(block(""));
}

void Code::give(Word result) {
  CreateRet(result.in(*this));
  SetInsertPoint(block(""));
}

llvm::Function* Code::end(Word result) {
  CreateRet(result.in(*this));
  finish();
  return function();
}

llvm::GlobalVariable* constant_bytes(llvm::Module& module, llvm::ArrayRef<std::uint8_t> bytes) {
  llvm::Constant* const data = llvm::ConstantDataArray::get(module.getContext(), bytes);
  // The module owns it.
  auto* const table = new llvm::GlobalVariable(module, data->getType(), true,
                                               llvm::GlobalValue::PrivateLinkage, data, "table");
  table->setAlignment(llvm::Align(8));
  return table;
}

llvm::GlobalVariable* membership_table(llvm::Module& module, const ByteSet& set) {
  std::array<std::uint8_t, 256> flags{};
  set.for_each([&](unsigned byte) { flags[byte] = 1; });
  return constant_table(module, flags);
}

}  // namespace rxjit::detail
