// What things cost, in nanoseconds on a 3 GHz core. The choice of strategy and the moment to compile follow
// from these alone, with no clock. Only their ratios matter, and an error of twofold costs little.
#pragma once

#include <cstddef>
#include <cstdint>

namespace rxjit::detail {

/// The vector instructions that a search uses.
enum class Isa : std::uint8_t {
  Baseline,  ///< What every processor of the architecture has: SSE2, or NEON.
  Avx2,
  Avx512,  ///< With byte permutes and GFNI, as from Ice Lake and Zen 4 on.
};

namespace cost {

// For each byte of text.
constexpr double kVectorLoop = 0.02;
constexpr double kIndex = 0.3;
constexpr double kCompiledWalk = 0.5;
constexpr double kLanes = 0.9;
constexpr double kScan = 1.2;  // With the starts and stops of its walks.
constexpr double kTableWalk = 2;
constexpr double kMemoizedWalk = 8;
constexpr double kSimulation = 25;
constexpr double kMemoizedBacktracking = 60;
/// One instruction, on a vector of 32 bytes.
constexpr double kVectorOp = 0.003;

// For each occurrence, with the branches that it mispredicts.
constexpr double kFalseCandidate = 8;
constexpr double kFailedAttempt = 12;
/// Even if it is a match. A search for groups runs the streams again for each.
constexpr double kStreamCandidate = 2;
constexpr double kStreamCandidateForGroups = 20;
constexpr double kMatchingLine = 28;
constexpr double kUndecidedLine = 60;
// What the interpreters lose to machine code on each.
constexpr double kInterpretedCall = 25;
constexpr double kInterpretedAttempt = 15;

// A backtracker counts its waste in steps, which take machine code as long as a byte takes a DFA.
constexpr std::size_t kStepsPerBacktrack = 8;
constexpr std::size_t kComparedBytesPerStep = 8;
/// What its interpreter loses on each step, and on each byte of a match.
constexpr double kInterpretedStep = 0.25;

// Loading LLVM, and its first use.
constexpr double kJitLoad = 12e6;
constexpr double kCompileBase = 3e6;
constexpr double kCompileDriver = 10e6;
constexpr double kCompilePerBranch = 330e3;
constexpr double kCompilePerStep = 80e3;
constexpr double kCompilePerClass = 350e3;
constexpr double kCompilePerInstruction = 300e3;
constexpr double kCompileLexer = 15e6;
constexpr double kCompilePerLexerState = 250e3;
/// What a lexer's interpreter loses to its machine code, for each byte.
constexpr double kLexerLoss = 3;

}  // namespace cost
}  // namespace rxjit::detail
