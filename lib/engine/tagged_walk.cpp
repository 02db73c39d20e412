#include "engine/tagged_walk.h"

#include "engine/acceleration.h"

namespace rxjit::detail {

Stop walk_tagged(const DfaTable& dfa, std::string_view text, Walk& walk,
                 std::vector<std::size_t>& registers) {
  // The second half holds the sources of an action while its targets are written.
  registers.resize(2 * std::size_t{dfa.register_count});
  registers[kUnset] = std::string_view::npos;
  auto at = static_cast<std::size_t>(walk.at - text.data());
  const auto act = [&](std::size_t cell) {
    if (dfa.cell_actions[cell] == 0) return;
    const auto& [result, moves] = dfa.actions[dfa.cell_actions[cell]];
    registers[kHere] = at;
    if (!result.empty()) walk.accepted = text.data() + at;
    for (std::size_t slot = 0; slot < result.size(); ++slot) walk.slots[slot] = registers[result[slot]];
    for (const auto& [target, source] : moves) registers[dfa.register_count + target] = registers[source];
    for (const auto& [target, source] : moves) registers[target] = registers[dfa.register_count + target];
  };
  const auto stop = [&](Stop reason) {
    walk.at = text.data() + at;
    return reason;
  };
  Row row = walk.row;
  for (;;) {
    const char* landing = text.data() + at;
    if (!dfa.accelerators.empty())
      accelerate<Direction::Forward>(dfa, landing, text.data() + text.size(), row);
    at = static_cast<std::size_t>(landing - text.data());
    if (at == text.size()) break;
    const auto [symbol, size] = dfa.alphabet->read(text, at, Direction::Forward);
    const Edge edge = dfa.cells[row + symbol];
    act(row + symbol);
    at += size;
    row = edge & kRowBits;
    if (row == 0) return stop(Stop::Dead);
    if ((edge & kIdleEdge) != 0 && text.data() + at >= walk.yield) return stop(Stop::Idle);
  }
  act(row + dfa.width - 1);
  return stop(Stop::Limit);
}

}  // namespace rxjit::detail
