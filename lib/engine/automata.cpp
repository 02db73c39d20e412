#include "engine/automata.h"

#include <algorithm>
#include <span>
#include <utility>

#include "automata/accelerators.h"
#include "automata/minimize.h"
#include "automata/tagged_dfa.h"

namespace rxjit::detail {
namespace {

// The work allowed for building a whole DFA. `Auto` spends about what a compile takes, since the lazy DFA
// does nearly as well. `Table` was asked for, and may take a good part of a second.
constexpr std::size_t kMaxAutoWork = 1'500'000;
constexpr std::size_t kMaxTableWork = 16'000'000;
constexpr std::size_t kMaxSmallWork = 60'000;

}  // namespace

Automata::Automata(const Expr& expr, Encoding encoding, Goal goal, std::size_t slot_count,
                   const Options& options)
    : expr_(expr), encoding_(encoding), goal_(goal), slot_count_(slot_count), options_(options) {}

const Nfa& Automata::nfa(DfaKind kind) {
  const bool is_reverse = kind == DfaKind::Reverse;
  return *(is_reverse ? reverse_nfa_ : nfa_).get([&] {
    return thompson(expr_, encoding_, options_.limits, is_reverse ? Direction::Reverse : Direction::Forward);
  });
}

const Alphabet* Automata::alphabet() {
  if (options_.engine == Engine::Nfa) return nullptr;
  return alphabet_.get([&] { return Alphabet::of(nfa()); });
}

std::optional<DfaTable> Automata::make_table(DfaKind kind, std::size_t max_work) {
  std::optional<DfaTable> table;
  if (alphabet() == nullptr || options_.engine == Engine::LazyDfa) return table;
  if (kind != DfaKind::Tagged) {
    if (const std::optional<Dfa> dfa =
            determinize(nfa(kind), *alphabet(), goal(kind), max_work, anchoring_of(kind)))
      table = tabulate(minimize(*dfa));
  } else if (slot_count_ > 2 && goal_ == Goal::FirstMatch) {
    table = tagged_dfa(nfa(), *alphabet(), slot_count_, max_work);
  }
  if (table && options_.engine != Engine::Table) add_accelerators(*table);
  return table;
}

void Automata::try_small_table(DfaKind kind) {
  const auto index = static_cast<std::size_t>(kind);
  if (table(kind) != nullptr || has_tried_small_[index].exchange(true)) return;
  if (std::optional<DfaTable> small = make_table(kind, kMaxSmallWork))
    tables_[index].get([&] { return std::move(small); });
}

const DfaTable* Automata::build_table(DfaKind kind) {
  return tables_[static_cast<std::size_t>(kind)].get(
      [&] { return make_table(kind, options_.engine == Engine::Table ? kMaxTableWork : kMaxAutoWork); });
}

void Automata::report(Stats& stats) const {
  if (alphabet_.peek() != nullptr) stats.engine = std::min(stats.engine, Engine::LazyDfa);
  if (alphabet_.is_settled() && alphabet_.peek() == nullptr) stats.reason = "no DFA can run this pattern";
  for (const Once<DfaTable>& table : std::span(tables_).first(static_cast<std::size_t>(DfaKind::Tagged))) {
    if (table.peek() != nullptr) {
      stats.engine = Engine::Table;
      stats.dfa_states = std::max(stats.dfa_states, table.peek()->size() - 1);
    } else if (table.is_settled() && alphabet_.peek() != nullptr) {
      stats.reason = "the DFA is too large to build";
    }
  }
}

}  // namespace rxjit::detail
