// Sets of characters as sets of byte strings.
#pragma once

#include <span>
#include <vector>

#include "rxjit/options.h"
#include "support/byte_set.h"
#include "syntax/char_set.h"
#include "syntax/expr.h"

namespace rxjit::detail {

/// The byte strings that take one byte from each set in turn.
using ByteSequence = std::vector<ByteSet>;

/// Disjoint sequences that together are exactly the UTF-8 of the multi-byte characters in `chars`,
/// shortest first. `[а-я]` gives `D0 [B0-BF]` and `D1 [80-8F]`.
[[nodiscard]] std::vector<ByteSequence> utf8_sequences(const CharSet& chars);

/// What matches, byte by byte, the UTF-8 of any code in `ranges`. There is at least one, and all are outside
/// ASCII.
[[nodiscard]] Expr encodings_of(std::span<const CharRange> ranges);

/// `expr` for text in `Encoding::Bytes`, with each multi-byte character spelled out. Throws `Error` if that
/// is too large for an NFA.
[[nodiscard]] Expr lower_to_bytes(const Expr& expr, const Limits& limits = {});

}  // namespace rxjit::detail
