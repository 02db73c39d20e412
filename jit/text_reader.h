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

  /// It adds its tables and its decoder to `module` as they are needed.
  TextReader(llvm::Module& module, const Alphabet& alphabet);

  /// As `Alphabet::byte_symbols`.
  [[nodiscard]] Word byte_symbol(Code& code, Word byte) const {
    return code.element<Symbol>(byte_symbols_, byte);
  }
  /// The next character from `at` in `direction`. There must be one. If `is_wide`, many are expected to be
  /// outside ASCII, and those of two bytes are decoded with no call.
  [[nodiscard]] Reading read(Code& code, Text text, Word at, Direction direction, bool is_wide = false) const;
  /// The same, where its first byte does not tell its symbol.
  [[nodiscard]] Reading decode(Code& code, Text text, Word at, Direction direction, bool is_wide) const;
  /// The text has an edge at each of `terminators` too.
  [[nodiscard]] Word context_at(Code& code, Text text, Word at, Direction direction,
                                const ByteSet& terminators = {}) const;
  /// The start of the character that holds the byte at `at`. The end of the text is its own start.
  [[nodiscard]] Word char_start(Code& code, Text text, Word at) const;

 private:
  [[nodiscard]] llvm::Function* decoder() const;
  [[nodiscard]] llvm::Function* start_finder() const;
  [[nodiscard]] llvm::GlobalVariable* short_symbols() const;

  llvm::Module& module_;
  const Alphabet& alphabet_;
  bool is_utf8_;
  llvm::GlobalVariable* byte_symbols_;
  mutable llvm::GlobalVariable* short_symbols_ = nullptr;
  mutable llvm::Function* decoder_ = nullptr;
  mutable llvm::Function* start_finder_ = nullptr;
};

}  // namespace rxjit::detail
