// A DFA's walk, in line in a function. engine/walk.h is its twin.
#pragma once

#include <optional>

#include "byte_runs.h"
#include "plan/kernels.h"
#include "text_reader.h"

namespace rxjit::detail {

/// What the parts of a `FillKernel` share as they are emitted.
struct FillContext {
  Code& c;
  ByteVectors& vectors;
  ByteRuns& runs;
  const FillSource& source;
  /// All of it, even in a search for lines.
  Text text;
};

/// All are offsets.
struct WalkRange {
  Word from;
  /// Where the text ends in the DFA's direction. In a search for lines, that is the line's end.
  Word limit;
  /// From here on, an idle edge stops the walk.
  std::optional<Word> yield;
  /// For a tagged DFA: the address of its slots.
  std::optional<Word> slots;
};

constexpr std::uint64_t kNone = ~std::uint64_t{0};

struct WalkEnd {
  /// The last offset at which it accepted, or `kNone`.
  Word accepted;
  Word reached;
  Word is_idle;
};

WalkEnd emit_walk(const FillContext& context, const TextReader& reader, const DfaTable& dfa,
                  const WalkRange& range);

/// Zero if the `size` bytes at `address` fit the first of `literal`. `size` is not zero.
Word differences_from(Code& code, const MaskedLiteral& literal, std::size_t size, Word address);

}  // namespace rxjit::detail
