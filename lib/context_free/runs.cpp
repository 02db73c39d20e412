#include "context_free/runs.h"

#include <set>

#include "automata/budget.h"
#include "language/language.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

/// Of the search for the furthest run, in moves tried and stack symbols copied.
constexpr std::size_t kMaxSearchWork = 4'000'000;

struct Configuration {
  Pushdown::State state = 0;
  std::size_t at = 0;
  Pushdown::Stack stack;

  friend bool operator<(const Configuration& a, const Configuration& b) {
    return std::tie(a.state, a.at, a.stack) < std::tie(b.state, b.at, b.stack);
  }
};

class Runner {
 public:
  Runner(const Pushdown& pushdown, std::string_view word, const Limits& limits)
      : pushdown_(pushdown), word_(word), budget_(limits) {}

  [[nodiscard]] bool allows(const Configuration& now, const Pushdown::Move& move) const {
    return move.from == now.state && (!move.pop || (!now.stack.empty() && now.stack.front() == *move.pop)) &&
           (!move.on || (now.at < word_.size() && move.on->contains(next_char(now).code)));
  }

  [[nodiscard]] Configuration after(const Configuration& now, const Pushdown::Move& move) const {
    Configuration next{move.to, now.at + (move.on ? next_char(now).size : 0), move.push};
    next.stack.insert(next.stack.end(), now.stack.begin() + (move.pop ? 1 : 0), now.stack.end());
    return next;
  }

  void write(const Configuration& now) {
    const std::string line = '(' + printable(pushdown_.states.names[now.state]) + ", " +
                             (now.at == word_.size() ? "ε" : printable(word_.substr(now.at))) + ", " +
                             pushdown_.stack_text(now.stack) + ")\n";
    budget_.spend(2 * line.size());
    text += (text.empty() ? "" : "⊢ ") + line;
  }

  std::string text;

 private:
  [[nodiscard]] Char next_char(const Configuration& now) const {
    return char_at(word_, now.at, pushdown_.style.encoding);
  }

  const Pushdown& pushdown_;
  std::string_view word_;
  Budget budget_;
};

}  // namespace

std::string accepting_run(const Pushdown& pushdown, const Grammar& grammar, const ParseTree& tree,
                          const Limits& limits) {
  std::vector<const Pushdown::Move*> moves;
  for (const ParseTree::Node& node : tree.nodes) {
    if (node.symbol.is_terminal) continue;
    if (const std::optional<std::uint32_t> origin = grammar.productions[node.production].origin)
      moves.push_back(&pushdown.moves[*origin]);
  }
  const std::vector<Pushdown::State>& starts = pushdown.states.starts;
  const auto accepting = std::ranges::find_first_of(starts, pushdown.states.accepting);
  Configuration now{!moves.empty()              ? moves.front()->from
                    : accepting != starts.end() ? *accepting
                                                : starts.front(),
                    0, pushdown.first_stack};
  Runner runner(pushdown, tree.word, limits);
  runner.write(now);
  for (const Pushdown::Move* const move : moves) runner.write(now = runner.after(now, *move));
  return runner.text;
}

std::string furthest_run(const Pushdown& pushdown, std::string_view word, const Limits& limits) {
  struct Step {
    const Configuration* configuration;
    std::size_t previous;
  };
  Runner runner(pushdown, word, limits);
  std::set<Configuration> seen;
  std::vector<Step> steps;
  std::size_t work = 0;
  const auto reach = [&](Configuration next, std::size_t previous) {
    work += 16 + next.stack.size();
    if (const auto [entry, is_new] = seen.insert(std::move(next)); is_new)
      steps.push_back({&*entry, previous});
  };
  for (const Pushdown::State start : pushdown.states.starts)
    reach({start, 0, pushdown.first_stack}, steps.size());
  // One that is stuck shows best what went wrong.
  std::pair<std::size_t, bool> best_score;
  std::size_t best = 0;
  for (std::size_t index = 0; index < steps.size() && work < kMaxSearchWork; ++index) {
    const Configuration& now = *steps[index].configuration;
    bool is_stuck = true;
    for (const Pushdown::Move& move : pushdown.moves) {
      if (++work > 2 * kMaxSearchWork || !runner.allows(now, move)) continue;
      is_stuck = false;
      reach(runner.after(now, move), index);
    }
    if (std::pair(now.at, is_stuck) > best_score)
      std::tie(best_score, best) = std::pair(std::pair(now.at, is_stuck), index);
  }
  if (steps.empty()) return "";
  std::vector<std::size_t> path{best};
  while (steps[path.back()].previous != path.back()) path.push_back(steps[path.back()].previous);
  for (std::size_t i = path.size(); i-- > 0;) runner.write(*steps[path[i]].configuration);
  return runner.text;
}

bool is_deterministic(const Pushdown& pushdown, const Limits& limits) {
  Budget budget(limits);
  std::vector<std::vector<const Pushdown::Move*>> by_state(pushdown.states.names.size());
  for (const Pushdown::Move& move : pushdown.moves) {
    budget.spend(by_state[move.from].size());
    for (const Pushdown::Move* const other : by_state[move.from]) {
      if ((!move.pop || !other->pop || move.pop == other->pop) &&
          (!move.on || !other->on || !(*move.on & *other->on).empty()))
        return false;
    }
    by_state[move.from].push_back(&move);
  }
  return pushdown.states.starts.size() <= 1;
}

}  // namespace rxjit::detail
