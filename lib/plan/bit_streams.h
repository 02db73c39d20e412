// Bit streams: a pattern as straight-line logic over one bit per byte of text (Cameron et al., 2014).
//
// A *class* stream has a 1 at each byte of a set. A *marker* stream has a 1 before each byte where a part of
// the pattern can end. Reading a class is AND and shift, alternatives are OR, and a starred class is an
// addition, whose carry runs through the class. All lines are searched at once, with no branch and no states.
//
// For `\d+:`, the markers after a digit are `digits << 1`, and those after the colon `(that & colons) << 1`.
//
// What streams cannot express exactly, such as a starred group, is loosened. So there is a marker at the end
// of every match, and where the program is not exact, the DFA decides.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "plan/costs.h"
#include "plan/sample.h"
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

struct StreamProgram {
  std::vector<ByteSet> classes;
  std::vector<StreamStep> steps;
  /// What is sure to match.
  StreamId hits = kZeros;
  /// What else may.
  StreamId candidates = kZeros;

  [[nodiscard]] std::size_t first_step() const { return kFirstClass + classes.size(); }
};

[[nodiscard]] constexpr char terminator_of(LineEnd line_end) {
  return line_end == LineEnd::Nul ? '\0' : '\n';
}

/// A program for text that begins at the start of a line. Its results have their bits at line terminators.
/// Unless `is_exact`, `expr` is only a filter. Empty if it would be too long to be fast. `expr` must have no
/// captures.
[[nodiscard]] std::optional<StreamProgram> plan_line_streams(const Expr& expr, Encoding encoding,
                                                             LineEnd line_end, bool is_exact,
                                                             const Sample& sample);

/// A program for any part of a text. Each match that lies in that part has a candidate after one of its
/// bytes.
[[nodiscard]] std::optional<StreamProgram> plan_streams(const Expr& expr, Encoding encoding,
                                                        const Sample& sample);

/// In nanoseconds for each byte.
[[nodiscard]] double cost_of(const StreamProgram& program, Isa isa, bool is_compiled);

}  // namespace rxjit::detail
