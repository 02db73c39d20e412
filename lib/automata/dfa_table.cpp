#include "automata/dfa_table.h"

#include <algorithm>
#include <cassert>

namespace rxjit::detail {
namespace {

/// The edge that `row` takes on every character that needs decoding, or else a slow edge.
Edge common_decoded_edge(const DfaTable& table, Row row) {
  const std::vector<Symbol>& symbols = table.alphabet->decoded_symbols();
  if (symbols.empty()) return kSlowEdge;
  const Edge edge = table.cells[row + symbols.front()];
  const bool is_common =
      std::ranges::all_of(symbols, [&](Symbol each) { return table.cells[row + each] == edge; });
  return is_common ? edge : kSlowEdge;
}

/// There is no need to decode where it makes no difference which character this is, nor how many: its first
/// byte can take the edge, and the others go round a loop. That is so in `.*`, and while nothing has matched.
Edge undecoded_edge(const DfaTable& table, Row row) {
  const Edge edge = common_decoded_edge(table, row);
  const Row target = edge & kRowBits;
  return target == 0 || common_decoded_edge(table, target) == (edge & ~kAcceptEdge) ? edge : kSlowEdge;
}

}  // namespace

DfaTable empty_table(const Alphabet& alphabet, Direction direction) {
  return {&alphabet, direction, static_cast<std::uint32_t>(alphabet.size() + 2)};
}

DfaTable tabulate(const Dfa& dfa) {
  const Alphabet& alphabet = *dfa.alphabet;
  DfaTable table = empty_table(alphabet, dfa.direction);
  assert(dfa.is_well_formed() && dfa.starts.size() <= table.starts.size());
  // No row may reach into an edge's flags.
  assert(dfa.size() * table.width <= kRowBits);
  std::ranges::transform(dfa.starts, table.starts.begin(),
                         [&](StateId start) { return start * table.width; });
  table.cells.reserve(dfa.size() * table.width);
  for (StateId state{0}; state < dfa.size(); ++state) {
    for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) {
      const StateId target = dfa.target(state, symbol);
      const Context context = alphabet.context(symbol);
      const bool accepts = contains(dfa.accepts[state], context);
      const bool is_idle =
          dfa.direction == Direction::Forward && target != kDeadState && target == dfa.starts[context];
      table.cells.push_back((target * table.width) | (accepts ? kAcceptEdge : 0) | (is_idle ? kIdleEdge : 0));
    }
    table.cells.insert(table.cells.end(), {kSlowEdge, dfa.accepts[state]});
  }
  for (Row row = 0; row < table.cells.size(); row += table.width) {
    table.cells[row + alphabet.size()] = undecoded_edge(table, row);
  }
  return table;
}

}  // namespace rxjit::detail
