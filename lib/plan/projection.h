// What vector code sees of a class: only its shortest encodings.
//
// Under Unicode rules `\d` has hundreds of members, and nearly all text holds just ten of them. So filters
// test for those ten, and *doubt* the bytes that start any other. Where a doubted byte occurs, the DFA
// decides.
#pragma once

#include <vector>

#include "support/byte_set.h"
#include "support/utf8.h"
#include "syntax/char_set.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {

/// Each member of the class is spelled by one of `sequences`, or starts with one of `doubts`.
struct Projection {
  /// At least one, and all of one length. They spell only members.
  std::vector<ByteSequence> sequences;
  ByteSet doubts;

  /// One sequence that spells all that these do, and perhaps more.
  [[nodiscard]] ByteSequence merged() const;
};

[[nodiscard]] Projection project(const CharSet& chars, Encoding encoding);

}  // namespace rxjit::detail
