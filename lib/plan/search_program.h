// All the searches of one pattern, for an object file. It has no library to drive its kernels, so the loops
// around them are emitted too.
#pragma once

#include "automata/dfa_table.h"
#include "plan/plan.h"

namespace rxjit::detail {

struct SearchProgram {
  struct Walker {
    const DfaTable* table = nullptr;
    /// It is small enough for a jump table. Otherwise its table is walked.
    bool is_direct = false;
  };

  Walker any_match;
  Walker match_end;
  Walker match_start;
  Walker whole_text;
  Plan plan;

  LineEnd line_end = LineEnd::LfOrCrlf;
  bool is_anchored = false;
};

}  // namespace rxjit::detail
