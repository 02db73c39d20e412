#include "prefilter/vector_kernels.h"

namespace rxjit::detail {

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
    : buckets(plan.probes.size()), count(plan.probes.size()), test(plan.test) {
  for (std::size_t i = 0; i < count; ++i) {
    const Probe& probe = plan.probes[i];
    offsets[i] = probe.offset;
    if (test == Probes::Test::Masked) {
      masked[i] = enclosing_mask(probe.buckets.front());
    } else {
      buckets[i] = bucket_table(probe.buckets);
    }
  }
  if (!plan.quit_bytes.empty()) quit_bytes.emplace(plan.quit_bytes);
}

StreamTables::StreamTables(const StreamProgram& source)
    : program(source),
      classes(source.classes.begin(), source.classes.end()),
      octets(bucket_tables(source.classes)) {}

}  // namespace rxjit::detail
