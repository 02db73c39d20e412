// What vector code sees of a class: only its shortest encodings.
//
// Under Unicode rules `\d` has hundreds of members, and nearly all text holds just ten of them. So prefilters
// test for those ten, and the bytes that start any other are *quit bytes*: where one occurs, the DFA decides.
#pragma once

#include <vector>

#include "support/byte_set.h"
#include "support/utf8.h"
#include "syntax/char_set.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {

constexpr ByteSet kContinuationBytes = ByteSet::range(0x80, 0xBF);

/// Each member of the class is spelled by one of `sequences`, or starts with one of `quit_bytes`.
struct Projection {
  /// At least one, and all of one length. They spell only members.
  std::vector<ByteSequence> sequences;
  ByteSet quit_bytes;

  /// One sequence that spells all that these do, and perhaps more.
  [[nodiscard]] ByteSequence merged() const;
};

[[nodiscard]] Projection project(const CharSet& chars, Encoding encoding);

/// The bytes with which a member can start in UTF-8, and perhaps more.
[[nodiscard]] ByteSet first_bytes(const CharSet& chars);

}  // namespace rxjit::detail
