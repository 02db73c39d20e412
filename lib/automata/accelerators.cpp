#include "automata/accelerators.h"

#include <algorithm>
#include <optional>

namespace rxjit::detail {
namespace {

// An accelerator takes as long as about three edges.
constexpr std::size_t kMinAcceleratedBytes = 4;
// States are numbered breadth first, and text seldom gets past this many.
constexpr std::size_t kMaxAcceleratedStates = 2048;
constexpr unsigned kAsciiCount = 0x80;

/// ASCII bytes, from `first` and wrapping round, on all of which but `hole` a state goes to `target`.
struct Run {
  unsigned first = 0;
  unsigned size = 0;
  Row target = 0;
  std::optional<unsigned> hole;

  [[nodiscard]] unsigned members() const { return size - (hole ? 1 : 0); }
};

/// The longest, of those that go forward or loop. Empty if text would often break it and stay on its edge.
std::optional<Run> usual_run(const DfaTable& table, Row row) {
  std::array<Row, kAsciiCount> targets{};
  for (unsigned byte = 0; byte < kAsciiCount; ++byte) {
    const std::size_t cell = row + table.alphabet->byte_symbols()[byte];
    // Going round an idle loop only puts off the filter's turn.
    const Edge edge = table.cells[cell] == (row | kIdleEdge) ? row : table.cells[cell];
    const bool is_plain = edge <= kRowBits && (table.actions.empty() || table.cell_actions[cell] == 0);
    if (is_plain && edge >= row) targets[byte] = edge;
  }
  Run best;
  Run run;
  for (unsigned i = 0; i < 2 * kAsciiCount && best.size < kAsciiCount; ++i) {
    const Row target = targets[i % kAsciiCount];
    if (target != run.target && run.target != 0 && targets[(i + 1) % kAsciiCount] == run.target) {
      if (run.hole) run.first = *run.hole + 1;
      run.hole = i;
    } else if (target != run.target) {
      run = {.first = i, .target = target};
    }
    run.size = i + 1 - run.first;
    if (run.target != 0 && run.members() > best.members()) best = run;
  }
  const bool is_dominant =
      best.size > 0 && 4 * best.members() >= 3 * std::ranges::count(targets, best.target);
  return is_dominant ? std::optional(best) : std::nullopt;
}

}  // namespace

void add_accelerators(DfaTable& table) {
  std::vector<std::optional<Run>> runs(std::min(table.size(), kMaxAcceleratedStates));
  for (StateId state{1}; state < runs.size(); ++state) runs[state] = usual_run(table, state * table.width);
  table.accelerator_ids.assign(table.cells.size(), 0);
  table.accelerators.resize(1);
  for (StateId state{1}; state < runs.size(); ++state) {
    Accelerator accelerator;
    accelerator.rows[0] = state * table.width;
    std::size_t size = 0;
    for (StateId on = state; size < Accelerator::kBytes && on < runs.size() && runs[on];
         on = StateId{runs[on]->target / table.width}) {
      const std::size_t lane = table.direction == Direction::Forward ? size : Accelerator::kBytes - 1 - size;
      accelerator.firsts[lane] = static_cast<std::uint8_t>(runs[on]->first % kAsciiCount);
      accelerator.holes[lane] =
          runs[on]->hole ? static_cast<std::uint8_t>(*runs[on]->hole % kAsciiCount) : kAsciiCount;
      accelerator.sizes[lane] = static_cast<std::uint8_t>(runs[on]->size);
      accelerator.rows[++size] = runs[on]->target;
    }
    if (size < kMinAcceleratedBytes) continue;
    table.accelerator_ids[accelerator.rows[0]] = static_cast<std::uint16_t>(table.accelerators.size());
    table.accelerators.push_back(accelerator);
  }
}

}  // namespace rxjit::detail
