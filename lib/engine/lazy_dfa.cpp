#include "engine/lazy_dfa.h"

#include <algorithm>
#include <utility>

#include "support/interrupts.h"

namespace rxjit::detail {
namespace {

// Building a state costs about as much as simulating the NFA over this many bytes.
constexpr std::size_t kMinBytesPerState = 4;

// Whatever the limit, a few states must fit, and a row must fit an edge.
constexpr std::size_t kMinCacheBytes = 512;
constexpr std::size_t kMaxCacheBytes = std::size_t{1} << 30;

constexpr unsigned kJoinBits = 11;
constexpr std::uint64_t kHashFactor = 0x9E3779B97F4A7C15;

}  // namespace

LazyDfa::LazyDfa(const Nfa& nfa, const Alphabet& alphabet, Goal goal, std::size_t cache_bytes,
                 Anchoring anchoring)
    : subsets_(nfa, alphabet, goal, anchoring),
      table_(empty_table(alphabet, nfa.direction)),
      cache_bytes_(
          std::clamp(cache_bytes, kMinCacheBytes + (4 * table_.width * sizeof(Edge)), kMaxCacheBytes)) {}

Row LazyDfa::row_of(StateId state) {
  table_.cells.resize(std::max(table_.cells.size(), subsets_.size() * table_.width), kSlowEdge);
  return state * table_.width;
}

Row LazyDfa::start(Context behind) {
  Row& row = table_.starts[behind];
  if (row == 0) row = row_of(subsets_.start(behind));
  return row;
}

bool LazyDfa::accepts(Row row, Context ahead) {
  Edge& contexts = table_.cells[row + table_.width - 1];
  if (contexts == kSlowEdge)
    contexts = accepting_contexts(subsets_, *table_.alphabet, StateId{row / table_.width});
  return table_.accepts(row, ahead);
}

bool LazyDfa::make_room(Row& kept) {
  if (subsets_.memory_bytes() + join_bytes_ + (table_.cells.size() * sizeof(Edge)) <= cache_bytes_)
    return true;
  const std::size_t states = subsets_.size();
  table_.cells.clear();
  table_.starts = {};
  joins_.clear();
  join_bytes_ = 0;
  kept = row_of(subsets_.forget_all_but(StateId{kept / table_.width}));
  // With only the dead state and the kept one, emptying it again could not help.
  return std::exchange(bytes_walked_, 0) >= states * kMinBytesPerState || states <= 2;
}

Row LazyDfa::with_roots(Row row, Context behind, std::span<const NfaStateId> roots) {
  std::uint64_t hash = (std::uint64_t{row} * kMaxContexts) + behind;
  for (const NfaStateId root : roots) hash = (hash * kHashFactor) + root;
  const std::size_t place = (hash * kHashFactor) >> (64 - kJoinBits);
  if (!joins_.empty()) {
    const Join& known = joins_[place];
    if (known.from == row && known.behind == behind && std::ranges::equal(known.roots, roots))
      return known.to;
  }
  make_room(row);
  joins_.resize(std::size_t{1} << kJoinBits);
  join_bytes_ += roots.size_bytes() - std::span(joins_[place].roots).size_bytes();
  joins_[place] = {row,
                   behind,
                   {roots.begin(), roots.end()},
                   row_of(subsets_.with_roots(StateId{row / table_.width}, behind, roots))};
  return joins_[place].to;
}

Edge LazyDfa::build_edge(Walk& walk, Symbol symbol) {
  poll_interrupts();
  if (!make_room(walk.row)) return kSlowEdge;
  const StateId state{walk.row / table_.width};
  const Context context = table_.alphabet->context(symbol);
  Edge edge = row_of(subsets_.step(state, symbol));
  if (table_.direction == Direction::Forward && edge == start(context)) edge |= kIdleEdge;
  if (subsets_.accepts(state, context)) edge |= kAcceptEdge;
  table_.cells[walk.row + symbol] = edge;
  return edge;
}

}  // namespace rxjit::detail
