// Probes as a vector loop, in line in a function: an unaligned load and a test for each, ANDed.
//
// It keeps a mask of the candidates in the last block that it tested, so the next one costs a shift and a
// count of zeros. Dense candidates are thus as cheap as sparse ones.
#pragma once

#include "walk_emitter.h"

namespace rxjit::detail {

class ProbeEmitter {
 public:
  /// Before the loop that `next` is in.
  explicit ProbeEmitter(const FillContext& context);

  /// The first candidate from `from` on that it has not given yet. With none, it jumps to `none`.
  Word next(Word from, llvm::BasicBlock* none);
  /// Jumps to `otherwise` unless the factor may start at `candidate`.
  void confirm(Word candidate, llvm::BasicBlock* otherwise);
  /// False if a byte within `kMaxProbeSpan` of `candidate` may be outside ASCII.
  Word is_near_ascii(Word candidate);

 private:
  struct Block {
    /// A byte is not zero where the probes pass.
    llvm::Value* passed;
    llvm::Value* first_bytes;
  };

  Block test(Word address);
  Word candidates(const Block& block);
  void emit_loop(llvm::BasicBlock* tail, llvm::BasicBlock* found);
  void emit_last_block(llvm::BasicBlock* too_short, llvm::BasicBlock* found);
  void emit_short_text();

  Code& c_;
  ByteVectors& vectors_;
  const Plan& plan_;
  const Probes& probes_;
  Text text_;
  /// `mask_` has a bit for each candidate from `base_` up to `tested_`.
  Var base_;
  Var mask_;
  Var tested_;
};

}  // namespace rxjit::detail
