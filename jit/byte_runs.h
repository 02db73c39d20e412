// Crossing a run of bytes of one set, a vector at a time. Nothing is read outside the text: near its edge,
// the last vector overlaps what was already seen.
#pragma once

#include "byte_vectors.h"
#include "text_reader.h"

namespace rxjit::detail {

class ByteRuns {
 public:
  ByteRuns(Code& code, ByteVectors& vectors, Text text) : c_(code), vectors_(vectors), text_(text) {}

  /// Moves the offset `at` to the first byte outside `set`, or to the end. It stays put in a text that is
  /// shorter than a vector. If `is_long`, the run is expected to take many vectors.
  void skip(const Var& at, const ByteSet& set, bool is_long = false);
  /// The same for a long run, in any text.
  void skip_all(const Var& at, const ByteSet& set);
  /// The same backwards, to just after the last such byte, but not below `floor`.
  void skip_back(const Var& at, Word floor, const ByteSet& set);

  /// Whether the text is shorter than a vector.
  [[nodiscard]] Word is_short() const { return text_.size < vectors_.width(); }

 private:
  [[nodiscard]] llvm::Value* load(Word at) { return vectors_.load(c_.pointer(text_.address + at)); }

  Code& c_;
  ByteVectors& vectors_;
  Text text_;
};

}  // namespace rxjit::detail
