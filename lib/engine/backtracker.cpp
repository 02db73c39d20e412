#include "engine/backtracker.h"

#include "engine/backtrack_run.h"

namespace rxjit::detail {

void Backtracker::reset_for(const BacktrackProgram& program) {
  registers_.assign(program.register_count, std::string_view::npos);
  is_linked_.assign(program.memo_points != 0 ? program.slot_count : 0, 0);
  trail_.clear();
}

Answer Backtracker::run_portably(const BacktrackProgram& program, const Question& question,
                                 std::span<std::size_t> slots, BacktrackMemo* memo) {
  return Run<ScalarRuns>(*this, program, question, slots, memo).run();
}

}  // namespace rxjit::detail
