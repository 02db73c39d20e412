// `Alphabet::read` and its kin as IR, for code that has no library to decode characters for it.
#pragma once

#include "automata/alphabet.h"
#include "words.h"

namespace rxjit::detail {

struct Text {
  Word address;
  Word size;
};

class TextReader {
 public:
  struct Reading {
    Word symbol;
    Word size;
  };

  /// Adds its tables and its decoder to `module`.
  TextReader(llvm::Module& module, const Alphabet& alphabet);

  /// The next character from `at` in `direction`. There must be one.
  [[nodiscard]] Reading read(Code& code, Text text, Word at, Direction direction) const;
  [[nodiscard]] Word context_at(Code& code, Text text, Word at, Direction direction) const;
  /// The start of the character that holds the byte at `at`. The end of the text is its own start.
  [[nodiscard]] Word char_start(Code& code, Text text, Word at) const;

 private:
  [[nodiscard]] llvm::Function* emit_decoder(llvm::Module& module) const;
  [[nodiscard]] llvm::Function* emit_start_finder(llvm::Module& module) const;

  const Alphabet& alphabet_;
  bool is_utf8_;
  llvm::GlobalVariable* byte_symbols_;
  llvm::GlobalVariable* contexts_;
  llvm::Function* decoder_;
  llvm::Function* start_finder_;
};

}  // namespace rxjit::detail
