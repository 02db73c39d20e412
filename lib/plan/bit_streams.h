// Bit streams: a pattern as straight-line logic over one bit per byte of text (Cameron et al., 2014).
//
// A *class* stream has a 1 at each byte of a set. A *marker* stream has a 1 before each byte where a part of
// the pattern can end. Reading a class is AND and shift, alternatives are OR, and a starred class is an
// addition, whose carry runs through the class. All lines are searched at once, with no branch and no states.
//
// What streams cannot express exactly, such as a starred group, is loosened, and the lines found are doubted.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "rxjit/options.h"
#include "support/byte_set.h"
#include "support/utf8.h"
#include "syntax/expr.h"

namespace rxjit::detail {

/// The two constant streams come first, then the classes, then the result of each step.
using StreamId = std::uint32_t;
constexpr StreamId kZeros = 0;
constexpr StreamId kOnes = 1;
constexpr StreamId kFirstClass = 2;

struct StreamStep {
  enum class Op : std::uint8_t {
    And,
    Or,
    Xor,
    AndNot,   ///< a & ~b
    Advance,  ///< a moved on by `shift` bytes, from 1 to 63, and then & b.
    Star,     ///< The markers a, and wherever a run of class b takes them: (((a & b) + b) ^ b) | a.
  };

  Op op = Op::And;
  StreamId a = kZeros;
  StreamId b = kZeros;
  std::uint32_t shift = 0;

  friend auto operator<=>(const StreamStep&, const StreamStep&) = default;
};

/// It runs over text that begins at the start of a line. Both results have their bits at line terminators.
struct StreamProgram {
  std::vector<ByteSet> classes;
  std::vector<StreamStep> steps;
  /// The lines that match.
  StreamId hits = kZeros;
  /// The other lines that may.
  StreamId doubts = kZeros;

  [[nodiscard]] std::size_t first_step() const { return kFirstClass + classes.size(); }
};

[[nodiscard]] constexpr char terminator_of(LineEnd line_end) {
  return line_end == LineEnd::Nul ? '\0' : '\n';
}

/// Empty if the program would be too long to be fast. `expr` must have no captures.
/// Unless `is_exact`, `expr` is only a filter, and each line that it matches is doubted.
[[nodiscard]] std::optional<StreamProgram> plan_streams(const Expr& expr, Encoding encoding, LineEnd line_end,
                                                        bool is_exact);

}  // namespace rxjit::detail
