#include "prefilter/vector_kernels.h"

namespace rxjit::detail {

Isa best_isa([[maybe_unused]] InstructionSet cap) {
#ifdef __x86_64__
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  const bool has_avx512 = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
                          __builtin_cpu_supports("avx512vbmi2") &&
                          __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("gfni");
  if (has_avx2 && cap != InstructionSet::Sse2) {
    return has_avx512 && cap != InstructionSet::Avx2 ? Isa::Avx512 : Isa::Avx2;
  }
#endif
  return Isa::Baseline;
}

const VectorKernels& vector_kernels([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
  if (isa == Isa::Avx512) return avx512::kKernels;
  if (isa == Isa::Avx2) return avx2::kKernels;
#endif
  return baseline::kKernels;
}

ByteTest::ByteTest(const ByteSet& set) : masked(as_masked_byte(set)), rows(bit_rows(set)) {
  set.for_each_range([&](unsigned first, unsigned last) {
    ranges.push_back({static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(last - first)});
  });
}

ProbeTables::ProbeTables(const Probes& plan)
    : count(plan.probes.size()),
      is_masked(plan.is_nearly_masked),
      suits_skimming(plan.suits_skimming),
      may_overhang(plan.may_overhang()) {
  for (std::size_t i = 0; i < count; ++i) {
    const Probe& probe = plan.probes[i];
    offsets[i] = probe.offset;
    buckets[i] = bucket_table(probe.buckets);
    masked[i] = enclosing_mask(probe.buckets.front());
  }
  if (!plan.doubts.empty()) doubts.emplace(plan.doubts);
}

StreamTables::StreamTables(const StreamProgram& source)
    : program(source),
      classes(source.classes.begin(), source.classes.end()),
      octets(bucket_tables(source.classes)) {}

}  // namespace rxjit::detail
