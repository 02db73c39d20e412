// IR written as C: integers with operators, and structured control flow. It is for the loops around kernels,
// which have many small steps and no need of a type other than the 64-bit word.
//
//   Var i = code.var(0);
//   code.loop_while([&] { return i < size; }, [&] { sum += code.byte(text + i); i += 1; });
#pragma once

#include <concepts>
#include <cstdint>
#include <vector>

#include "function_builder.h"
#include "support/byte_set.h"

namespace rxjit::detail {

class Code;

/// An unsigned i64, which may be an address. A comparison gives 0 or 1.
class Word {
 public:
  Word(Code& code, llvm::Value* value) : code_(&code), value_(value) {}
  /// A constant takes its builder from the other operand.
  Word(std::integral auto constant) : constant_(static_cast<std::uint64_t>(constant)) {}
  template <class Enum>
    requires std::is_enum_v<Enum>
  Word(Enum constant) : constant_(static_cast<std::uint64_t>(constant)) {}

  [[nodiscard]] llvm::Value* in(Code& code) const;

 private:
  friend Word combine(llvm::Instruction::BinaryOps op, Word a, Word b);
  friend Word compare(llvm::CmpInst::Predicate predicate, Word a, Word b);

  Code* code_ = nullptr;
  llvm::Value* value_ = nullptr;
  std::uint64_t constant_ = 0;
};

Word combine(llvm::Instruction::BinaryOps op, Word a, Word b);
Word compare(llvm::CmpInst::Predicate predicate, Word a, Word b);

inline Word operator+(Word a, Word b) { return combine(llvm::Instruction::Add, a, b); }
inline Word operator-(Word a, Word b) { return combine(llvm::Instruction::Sub, a, b); }
inline Word operator*(Word a, Word b) { return combine(llvm::Instruction::Mul, a, b); }
inline Word operator&(Word a, Word b) { return combine(llvm::Instruction::And, a, b); }
inline Word operator|(Word a, Word b) { return combine(llvm::Instruction::Or, a, b); }
inline Word operator^(Word a, Word b) { return combine(llvm::Instruction::Xor, a, b); }
inline Word operator<<(Word a, Word b) { return combine(llvm::Instruction::Shl, a, b); }
inline Word operator>>(Word a, Word b) { return combine(llvm::Instruction::LShr, a, b); }
inline Word operator==(Word a, Word b) { return compare(llvm::CmpInst::ICMP_EQ, a, b); }
inline Word operator!=(Word a, Word b) { return compare(llvm::CmpInst::ICMP_NE, a, b); }
inline Word operator<(Word a, Word b) { return compare(llvm::CmpInst::ICMP_ULT, a, b); }
inline Word operator<=(Word a, Word b) { return compare(llvm::CmpInst::ICMP_ULE, a, b); }
inline Word operator>(Word a, Word b) { return b < a; }
inline Word operator>=(Word a, Word b) { return b <= a; }

/// A variable, or an integer in memory. Each use reads it, and assigning writes it.
class Var {
 public:
  Var(Code& code, llvm::Value* address, unsigned bytes) : code_(code), address_(address), bytes_(bytes) {}
  Var(const Var&) = default;
  ~Var() = default;

  operator Word() const;
  // NOLINTBEGIN(*-unconventional-assign-operator, *-self-assignment): these emit a store.
  void operator=(Word value) const;
  void operator=(const Var& other) const { *this = Word(other); }
  // NOLINTEND(*-unconventional-assign-operator, *-self-assignment)
  void operator+=(Word value) const { *this = *this + value; }
  void operator-=(Word value) const { *this = *this - value; }

 private:
  Code& code_;
  llvm::Value* address_;
  unsigned bytes_;
};

/// A function from words to a word. The C calling conventions in use pass pointers and sizes alike.
class Code : public FunctionBuilder {
 public:
  using Body = llvm::function_ref<void()>;

  Code(llvm::Module& module, unsigned parameter_count, const llvm::Twine& name = "");

  [[nodiscard]] llvm::Module& module() const { return *function()->getParent(); }
  [[nodiscard]] Word argument(unsigned index) { return {*this, parameter(index, "")}; }
  [[nodiscard]] Var var(Word initial);
  [[nodiscard]] Var memory(Word address, unsigned bytes = 8);
  [[nodiscard]] Word byte(Word address) { return memory(address, 1); }
  /// An element of a table of constants.
  template <class T>
  [[nodiscard]] Word element(llvm::GlobalVariable* table, Word index) {
    return Var(*this, CreateGEP(getIntNTy(8 * sizeof(T)), table, index.in(*this)), sizeof(T));
  }
  /// From a pointer or a narrower integer, and back.
  [[nodiscard]] Word word(llvm::Value* value);
  [[nodiscard]] llvm::Value* pointer(Word address) { return CreateIntToPtr(address.in(*this), getPtrTy()); }

  [[nodiscard]] Word choose(Word condition, Word then, Word otherwise);
  [[nodiscard]] Word min(Word a, Word b);
  [[nodiscard]] Word max(Word a, Word b);
  /// `bits` is not zero.
  [[nodiscard]] Word trailing_zeros(Word bits);
  [[nodiscard]] Word leading_zeros(Word bits);
  Word call(llvm::Function* callee, std::initializer_list<Word> arguments);
  /// Of code that is in this process already.
  Word call(Word address, std::initializer_list<Word> arguments);
  /// The callee saves the registers, so that the loop around keeps its own. All its calls must be such.
  Word call_rarely(llvm::Function* callee, std::initializer_list<Word> arguments);

  void when(Word condition, Body body);
  void when_rarely(Word condition, Body body);
  void loop_while(llvm::function_ref<Word()> condition, Body body);
  void forever(Body body) {
    loop_while([] { return Word(1); }, body);
  }
  /// Runs `body` for 0 and each number below `end`.
  void for_each(Word end, llvm::function_ref<void(Word)> body);
  void break_if(Word condition);
  void leave_rarely(Word condition, llvm::BasicBlock* target);
  void leave_often(Word condition, llvm::BasicBlock* target);
  /// What follows is never reached.
  void go_to(llvm::BasicBlock* target);
  void return_if(Word condition, Word result) {
    when(condition, [&] { give(result); });
  }
  void give(Word result);
  /// Ends the function with a last return.
  llvm::Function* end(Word result);

  [[nodiscard]] llvm::Value* truth(Word condition);

 private:
  std::vector<llvm::BasicBlock*> loop_exits_;
};

/// The bytes of `items`, as a constant of `module`.
[[nodiscard]] llvm::GlobalVariable* constant_bytes(llvm::Module& module, llvm::ArrayRef<std::uint8_t> bytes);
template <class Items>
[[nodiscard]] llvm::GlobalVariable* constant_table(llvm::Module& module, const Items& items) {
  return constant_bytes(
      module, {reinterpret_cast<const std::uint8_t*>(items.data()), items.size() * sizeof(items[0])});
}

/// A byte for each byte, which is 1 for the members of `set`.
[[nodiscard]] llvm::GlobalVariable* membership_table(llvm::Module& module, const ByteSet& set);

}  // namespace rxjit::detail
