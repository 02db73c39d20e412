#include "automata/tagged_dfa.h"

#include <algorithm>
#include <map>
#include <utility>

#include "automata/sparse_set.h"

namespace rxjit::detail {
namespace {

/// The slots that are set, ascending, and where each is kept. In a large alternation, those are few.
using Tags = std::vector<std::pair<std::uint32_t, Register>>;

struct Thread {
  NfaStateId state{};
  Tags tags;

  void set_here(std::uint32_t slot) {
    const auto place = std::ranges::lower_bound(tags, slot, {}, &Tags::value_type::first);
    if (place != tags.end() && place->first == slot) {
      place->second = kHere;
    } else {
      tags.emplace(place, slot, kHere);
    }
  }
  friend auto operator<=>(const Thread&, const Thread&) = default;
};

struct State {
  Context behind = kEdge;
  /// Before their closure, by priority.
  std::vector<Thread> threads;

  friend auto operator<=>(const State&, const State&) = default;
};

struct Closure {
  std::vector<Thread> readers;
  /// With no moves.
  Action match;
};

class TaggedBuilder {
 public:
  TaggedBuilder(const Nfa& nfa, const Alphabet& alphabet, std::size_t slot_count, std::size_t max_work)
      : nfa_(nfa),
        alphabet_(alphabet),
        max_work_(max_work),
        registers_(slot_count),
        sources_(slot_count),
        seen_(nfa.states.size()),
        table_(empty_table(alphabet, Direction::Forward)) {
    table_.register_count = kHere + 1;
    table_.slot_count = static_cast<std::uint32_t>(slot_count);
    row_of({});
    action_id({});
    for (Context behind = 0; behind < alphabet.context_count(); ++behind)
      table_.starts[behind] = row_of({behind, {{nfa.start}}});
  }

  std::optional<DfaTable> build() && {
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
    for (std::size_t next = 0; next < states_.size(); ++next) {
      if (!add_row(*states_[next])) return std::nullopt;
    }
    drop_overridden_results();
    return std::move(table_);
  }

 private:
  Row row_of(State state) {
    if (state.threads.empty()) state = {};
    const auto [entry, is_new] =
        rows_.try_emplace(std::move(state), static_cast<Row>(states_.size() * table_.width));
    if (is_new) states_.push_back(&entry->first);
    return entry->second;
  }

  std::uint32_t action_id(const Action& action) {
    const auto [entry, is_new] =
        action_ids_.try_emplace(action, static_cast<std::uint32_t>(table_.actions.size()));
    if (is_new) table_.actions.push_back(action);
    return entry->second;
  }

  bool add_row(const State& state) {
    std::vector<Closure> closures;
    ContextSet accepts = 0;
    for (Context ahead = 0; ahead < alphabet_.context_count(); ++ahead) {
      closures.push_back(epsilon_closure(state, ahead));
      accepts |= closures.back().match.accepts ? 1U << ahead : 0;
    }
    for (Symbol symbol = 0; symbol < alphabet_.size() && work_ <= max_work_; ++symbol) {
      const Closure& closure = closures[alphabet_.context(symbol)];
      Action action = closure.match;
      State target = step(closure, symbol);
      rename_registers(target, action);
      table_.cells.push_back(row_of(std::move(target)));
      table_.cell_actions.push_back(action_id(action));
    }
    table_.cells.insert(table_.cells.end(), {kSlowEdge, accepts});
    table_.cell_actions.insert(table_.cell_actions.end(), {0, action_id(closures[kEdge].match)});
    return work_ <= max_work_;
  }

  Closure epsilon_closure(const State& from, Context ahead) {
    Closure closure;
    std::vector<Thread> stack(from.threads.rbegin(), from.threads.rend());
    seen_.clear();
    while (!stack.empty() && !closure.match.accepts && work_ <= max_work_) {
      Thread thread = std::move(stack.back());
      stack.pop_back();
      work_ += kThreadWork + thread.tags.size();
      if (!seen_.insert(thread.state)) continue;
      const Nfa::State& state = nfa_.states[thread.state];
      if (state.kind == Nfa::Kind::Chars) {
        closure.readers.push_back(std::move(thread));
      } else if (state.kind == Nfa::Kind::Match) {
        closure.match = {true, std::move(thread.tags)};
      } else if (state.kind != Nfa::Kind::Look ||
                 nfa_.holds(state, alphabet_.neighbor(from.behind), alphabet_.neighbor(ahead))) {
        if (state.kind == Nfa::Kind::Split) stack.push_back({state.alternative(), thread.tags});
        if (state.kind == Nfa::Kind::Capture) thread.set_here(state.operand);
        stack.push_back({state.next, std::move(thread.tags)});
      }
    }
    return closure;
  }

  State step(const Closure& closure, Symbol symbol) {
    State target{alphabet_.context(symbol), {}};
    seen_.clear();
    work_ += closure.readers.size() + kThreadWork;
    for (const Thread& reader : closure.readers) {
      const Nfa::State& state = nfa_.states[reader.state];
      if (!nfa_.sets[state.operand].contains(alphabet_.example(symbol)) || !seen_.insert(state.next))
        continue;
      target.threads.push_back({state.next, reader.tags});
      work_ += kThreadWork + reader.tags.size();
    }
    return target;
  }

  /// Gives each slot's values its own registers in order of appearance, so that states that differ only in
  /// the names of registers are one.
  void rename_registers(State& state, Action& action) {
    for (Thread& thread : state.threads) {
      for (auto& [slot, value] : thread.tags) {
        std::vector<Register>& sources = sources_[slot];
        const auto rank = static_cast<std::size_t>(std::ranges::find(sources, value) - sources.begin());
        if (rank == registers_[slot].size()) registers_[slot].push_back(table_.register_count++);
        if (rank == sources.size()) {
          sources.push_back(value);
          if (value != registers_[slot][rank]) action.moves.emplace_back(registers_[slot][rank], value);
        }
        value = registers_[slot][rank];
      }
    }
    for (const Thread& thread : state.threads) {
      for (const auto& [slot, value] : thread.tags) sources_[slot].clear();
    }
  }

  /// A match need not be recorded where the next state is sure to have a better one, as all through `(\d+)`.
  void drop_overridden_results() {
    const ContextSet always = alphabet_.all_contexts();
    for (std::size_t cell = 0; cell < table_.cells.size(); ++cell) {
      if (cell % table_.width >= alphabet_.size() ||
          table_.cells[(table_.cells[cell] & kRowBits) + table_.width - 1] != always)
        continue;
      table_.cell_actions[cell] = action_id({.moves = table_.actions[table_.cell_actions[cell]].moves});
    }
  }

  // Copying a thread allocates, which is as slow as this many steps of the plain subset construction.
  static constexpr std::size_t kThreadWork = 8;

  const Nfa& nfa_;
  const Alphabet& alphabet_;
  std::size_t max_work_;
  std::vector<std::vector<Register>> registers_;  // By slot and rank.
  std::vector<std::vector<Register>> sources_;    // The same, of the edge being built.
  std::map<State, Row> rows_;
  std::vector<const State*> states_;
  std::map<Action, std::uint32_t> action_ids_;
  SparseSet seen_;
  std::size_t work_ = 0;
  DfaTable table_;
};

}  // namespace

std::optional<DfaTable> tagged_dfa(const Nfa& nfa, const Alphabet& alphabet, std::size_t slot_count,
                                   std::size_t max_work) {
  return TaggedBuilder(nfa, alphabet, slot_count, max_work).build();
}

}  // namespace rxjit::detail
