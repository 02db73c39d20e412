// What every match must contain.
//
// A *factor* is a few sequences of byte classes, one of which occurs in each match, anywhere in it:
// `\w+@(?:foo|bar)` has the factor {`\w@foo`, `\w@bar`}. Assertions are ignored, which only loosens it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "support/byte_set.h"
#include "support/utf8.h"
#include "syntax/expr.h"

namespace rxjit::detail {

/// What may lie between the start of a match and some point in it.
struct Reach {
  ByteSet bytes;
  std::uint32_t length = 0;  ///< At most; or kUnbounded.
};

/// One byte of a sequence. If its character is one that `project` leaves out, that starts with one of
/// `doubts`.
struct Position {
  ByteSet bytes;
  ByteSet doubts;
};
using Sequence = std::vector<Position>;

struct Factor {
  std::vector<Sequence> sequences;
  /// Up to the start of the sequence.
  Reach reach;
};

struct FactorLimits {
  std::size_t sequences = 0;
  std::size_t length = 0;
};

/// Gives a factor's expected hits per byte of text. It may drop the same number of bytes from the front of
/// each sequence, with `drop_front`.
using FactorJudge = std::function<double(Factor&)>;

/// The factor of `expr` that `judge` finds rarest. Empty if a match need not contain anything.
[[nodiscard]] std::optional<Factor> rarest_factor(const Expr& expr, Encoding encoding, FactorLimits limits,
                                                  const FactorJudge& judge);

/// The reach up to any point in the first `length` bytes of the factor, or in the characters that hold them.
[[nodiscard]] Reach reach_into(const Factor& factor, std::size_t length);

/// Requires sequences of at least `length` bytes.
void drop_front(Factor& factor, std::size_t length);

}  // namespace rxjit::detail
