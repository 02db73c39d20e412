// Crossing a run of one class in a lexer, where runs are short and each starts where the last token ended.
//
// A vector compare there would make every token wait some twenty cycles for its answer. So a window of the
// text is compared in advance, into a bit for each byte, and a run's end is then one load and a count of
// zeros. Each class has its own window, which is filled when a run starts outside it.
#pragma once

#include <map>

#include "plan/kernels.h"
#include "text_reader.h"

namespace rxjit::detail {

class RunSkipper {
 public:
  /// `text` is defined in the entry block of `code`.
  RunSkipper(Code& code, Isa isa, Text text) : code_(code), isa_(isa), text_(text), anchor_(code.var(0)) {}

  /// Moves the offset `at` to the first byte outside `members`, or to the end of the text.
  void skip(const Var& at, const ByteSet& members);
  [[nodiscard]] std::size_t class_count() const { return windows_.size(); }
  [[nodiscard]] bool has_class(const ByteSet& members) const { return windows_.contains(members); }

 private:
  struct Window {
    /// It crosses any run, and fills the window as it needs to.
    llvm::Function* slow_skip;
    llvm::GlobalVariable* outside;
    Word address;
  };

  const Window& window_of(const ByteSet& members);
  void emit_fill(Code& c, const ByteSet& members, Word bits, Text text, Word start) const;
  [[nodiscard]] llvm::Function* emit_slow_skip(const ByteSet& members) const;

  Code& code_;
  Isa isa_;
  Text text_;
  Var anchor_;

  std::map<ByteSet, Window> windows_;
};

}  // namespace rxjit::detail
