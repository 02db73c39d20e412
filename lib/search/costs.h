// What things cost, in nanoseconds on a 4 GHz core. The choice of form and the moment to compile follow from
// these alone, with no clock. Only their ratios matter, and an error of twofold costs little.
#pragma once

#include <cstddef>

#include "plan/bit_streams.h"
#include "plan/kernels.h"
#include "plan/probes.h"

namespace rxjit::detail::cost {

// For each byte.
constexpr double kCompiledWalk = 0.6;
constexpr double kTableWalk = 1.7;
constexpr double kSimulation = 25;
constexpr double kLanes = 0.33;
constexpr double kFindingLines = 0.07;

// For each occurrence, with the branches that it mispredicts.
constexpr double kWalkStart = 8;
constexpr double kJudgedLine = 20;
constexpr double kSubsetWork = 6;
// What the precompiled probes lose to compiled ones on each call, in loading their tables.
constexpr double kScanStartLoss = 2;

// Loading LLVM, and its first use.
constexpr double kJitLoad = 12e6;
constexpr double kCompileBase = 1.5e6;
constexpr double kCompilePerBranch = 60e3;
constexpr double kCompilePerStep = 50e3;
constexpr double kCompilePerClass = 400e3;

/// How many vectors make 64 bytes.
[[nodiscard]] constexpr double vectors(Isa isa) { return 4 >> static_cast<unsigned>(isa); }

/// For each byte, apart from candidates.
[[nodiscard]] inline double of(const Probes& plan, Isa isa, bool is_compiled) {
  const auto buckets = static_cast<double>(plan.bucket_count());
  double per_probe = buckets == 1 ? 0.003 : 0.004;
  if (isa == Isa::Baseline && buckets > 1) per_probe = is_compiled ? 0.002 * buckets : 0.06;
  return static_cast<double>(plan.probes.size()) * per_probe * vectors(isa) * (is_compiled ? 1 : 1.2);
}

/// For each byte, apart from doubted lines.
[[nodiscard]] inline double of(const StreamProgram& program, Isa isa, bool is_compiled) {
  const std::size_t octets = (program.classes.size() + 7) / 8;
  const double classes = isa == Isa::Avx512
                             ? 0.014 * static_cast<double>(octets)
                             : 0.003 * vectors(isa) * static_cast<double>(program.classes.size());
  const double steps = static_cast<double>(program.steps.size()) * vectors(isa);
  return is_compiled ? classes + (0.0003 * steps) : (1.3 * classes) + (0.0011 * steps);
}

}  // namespace rxjit::detail::cost
