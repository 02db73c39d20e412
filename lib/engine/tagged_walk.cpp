#include "engine/tagged_walk.h"

#include <algorithm>

namespace rxjit::detail {

void walk_tagged(const DfaTable& dfa, std::string_view text, Walk& walk, std::size_t* slots,
                 std::vector<std::size_t>& registers) {
  // The second half holds the sources of an action while its targets are written.
  registers.resize(2 * std::size_t{dfa.register_count});
  auto at = static_cast<std::size_t>(walk.at - text.data());
  const auto act = [&](std::size_t cell) {
    if (dfa.cell_actions[cell] == 0) return;
    const auto& [accepts, result, moves] = dfa.actions[dfa.cell_actions[cell]];
    registers[kHere] = at;
    if (accepts) {
      walk.accepted = text.data() + at;
      std::fill_n(slots, dfa.slot_count, std::string_view::npos);
      for (const auto& [slot, source] : result) slots[slot] = registers[source];
    }
    for (const auto& [target, source] : moves) registers[dfa.register_count + target] = registers[source];
    for (const auto& [target, source] : moves) registers[target] = registers[dfa.register_count + target];
  };
  for (Row row = dfa.starts[dfa.alphabet->context_at(text, at, Direction::Reverse)]; row != 0;) {
    const char* landing = text.data() + at;
    if (!dfa.accelerators.empty())
      accelerate<Direction::Forward>(dfa, landing, text.data() + text.size(), row);
    at = static_cast<std::size_t>(landing - text.data());
    if (at == text.size()) {
      act(row + dfa.width - 1);
      break;
    }
    const auto [symbol, size] = dfa.alphabet->read(text, at, Direction::Forward);
    act(row + symbol);
    at += size;
    row = dfa.cells[row + symbol];
  }
  walk.at = text.data() + at;
}

}  // namespace rxjit::detail
