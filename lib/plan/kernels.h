// The inner loops of a search. Each has an interpreter and a JIT emitter behind one signature, so the loops
// around them are written once, and either can be tested against the other.
#pragma once

#include <cstddef>
#include <cstdint>

#include "automata/dfa_table.h"

namespace rxjit::detail {

/// The vector instructions that kernels use.
enum class Isa : std::uint8_t {
  Baseline,  ///< What every processor of the architecture has: SSE2, or NEON.
  Avx2,
  Avx512,  ///< With byte permutes and GFNI, as from Ice Lake and Zen 4 on.
};

/// How far ahead vector loops prefetch: enough to hide the wait for main memory, which the hardware's own
/// prefetcher meets again at each page.
constexpr std::ptrdiff_t kPrefetchBytes = 4096;

/// A DFA on its way through a text.
struct Walk {
  const char* at = nullptr;
  /// Where the text ends in the DFA's direction.
  const char* limit = nullptr;
  /// From here on, an idle edge stops the walk. It is `limit` if nothing should.
  const char* yield = nullptr;
  /// The last position at which the DFA accepted, or null.
  const char* accepted = nullptr;
  Row row = 0;
  /// For a tagged DFA: the start of the text, and where each match's offsets go.
  const char* text = nullptr;
  std::size_t* slots = nullptr;
};

enum class Stop : std::uint8_t {
  Dead,
  Limit,
  Idle,  ///< After an idle edge.
  Slow,  ///< Before a slow edge.
};

/// Takes edges until one of those stops it. A tagged DFA's must begin in a start state.
using WalkKernel = Stop (*)(Walk* walk);

/// The first candidate of some `Probes` from `at`, or `end`. Without masked loads, it may instead give null,
/// which leaves the last `kProbeMargin` bytes untested.
using ProbeKernel = const char* (*)(const char* at, const char* end);
constexpr std::ptrdiff_t kProbeMargin = 64;

/// Line markers work on whole blocks, and write a bit for each byte.
constexpr std::size_t kBlockBytes = 512;
constexpr std::size_t kBlockWords = kBlockBytes / 64;

/// Runs a `StreamProgram` over at least one block. The results are aligned to 64 bytes.
using StreamKernel = void (*)(const char* text, std::size_t blocks, std::uint64_t* hits,
                              std::uint64_t* doubts);

}  // namespace rxjit::detail
