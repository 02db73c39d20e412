#include "runtime/processor.h"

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

}  // namespace rxjit::detail
