// What things cost, in nanoseconds on a 4 GHz core. The choice of form and the moment to compile follow from
// these alone, with no clock. Only their ratios matter, and an error of twofold costs little.
#pragma once

#include <algorithm>

#include "plan/bit_streams.h"
#include "plan/byte_tables.h"
#include "plan/kernels.h"
#include "plan/probes.h"

namespace rxjit::detail::cost {

// For each byte.
constexpr double kCompiledWalk = 0.35;
constexpr double kTableWalk = 1.7;
constexpr double kTaggedWalk = 2.5;
constexpr double kSimulation = 25;
constexpr double kLanes = 0.55;
constexpr double kFindingLines = 0.07;
constexpr double kLoop = 0.008;

// For each occurrence, with the branches that it mispredicts.
constexpr double kWalkStart = 12;
constexpr double kFalseCandidate = 18;
constexpr double kStencil = 1;
constexpr double kJudgedLine = 35;
constexpr double kSubsetWork = 6;
// What the precompiled probes lose to compiled ones on each call, in loading their tables.
constexpr double kScanStartLoss = 2;

// Loading LLVM, and its first use.
constexpr double kJitLoad = 12e6;
constexpr double kCompileBase = 1.5e6;
constexpr double kCompilePerBranch = 90e3;
constexpr double kCompilePerStep = 80e3;
constexpr double kCompilePerClass = 350e3;
constexpr double kCompileLexer = 15e6;
constexpr double kCompilePerLexerState = 250e3;
// What a lexer's interpreter loses to its machine code, for each byte.
constexpr double kLexerLoss = 3;

/// Streams, once chosen, run on for a while after the text has turned easy again. So they must win by a
/// margin.
[[nodiscard]] constexpr double with_margin(double streams) { return streams + std::min(streams / 2, 0.04); }

/// How many vectors make 64 bytes.
[[nodiscard]] constexpr double vectors(Isa isa) { return 4 >> static_cast<unsigned>(isa); }

/// For each byte, apart from candidates.
[[nodiscard]] inline double of(const Probes& plan, Isa isa, bool is_compiled) {
  const auto buckets = static_cast<double>(plan.bucket_count());
  double per_probe = buckets == 1 ? 0.004 : 0.006;
  if (isa == Isa::Baseline && buckets > 1) per_probe = is_compiled ? 0.003 * buckets : 0.06;
  // The precompiled loop looks all probes up if any needs it.
  if (!is_compiled) per_probe *= buckets > 1 || plan.is_nearly_masked ? 1.2 : 1.6;
  return kLoop + (static_cast<double>(plan.probes.size()) * per_probe * vectors(isa));
}

/// For each byte, apart from doubted lines.
[[nodiscard]] inline double of(const StreamProgram& program, Isa isa, bool is_compiled) {
  const double per_class = isa == Isa::Avx512 ? 0.0022 : (is_compiled ? 0.004 : 0.006) * vectors(isa);
  const double per_step = is_compiled ? 0.0007 : isa == Isa::Avx512 ? 0.0017 : 0.0013;
  const auto stars =
      static_cast<double>(std::ranges::count(program.steps, StreamStep::Op::Star, &StreamStep::op));
  return kLoop + (per_class * static_cast<double>(program.classes.size())) +
         (((per_step * static_cast<double>(program.steps.size())) + (0.003 * stars)) * vectors(isa));
}

}  // namespace rxjit::detail::cost
