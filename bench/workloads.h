// What the benchmarks search for, and in what.
#pragma once

#include <string>
#include <vector>

#include "contender.h"
#include "support/shared_data.h"

namespace rxjit::bench {

/// Those of the reference data, if it is present, and then the project's own, whose names start with "own-".
/// Those have no count of lines.
[[nodiscard]] std::vector<testing::Workload> workloads();
/// Those, or the patterns with groups, or the sets of rules.
[[nodiscard]] std::vector<testing::Workload> workloads_for(Task task);

/// One copy of a corpus, or enough to be larger than the caches. Without the reference data, a generated log.
[[nodiscard]] const Input& corpus(const std::string& name, bool is_large);

}  // namespace rxjit::bench
