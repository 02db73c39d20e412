#include "language/members.h"

#include <algorithm>
#include <array>
#include <limits>
#include <unordered_map>

#include "automata/budget.h"
#include "automata/predecessors.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kFar = std::numeric_limits<std::size_t>::max() / 4;

/// They overlap, and the first that has a character counts.
constexpr auto kReadableTiers = std::to_array<CharRange>({{'a', 'z'},
                                                          {'0', '9'},
                                                          {'A', 'Z'},
                                                          {'!', '~'},
                                                          {' ', ' '},
                                                          {0xC0, kMaxChar},
                                                          {'\t', '\n'},
                                                          {0, kMaxChar}});

/// Characters of one symbol.
struct SymbolRun {
  CharRange chars;
  Symbol symbol;
};

/// The whole universe, the most readable first.
std::vector<SymbolRun> readable_runs(const Language& language) {
  const std::vector<CharSet> members = language.alphabet->members();
  CharSet left = universe_of(language.encoding);
  std::vector<SymbolRun> runs;
  for (const auto [first, last] : kReadableTiers) {
    const CharSet tier = left & CharSet::range(first, last);
    left = left - tier;
    const std::ptrdiff_t before = std::ssize(runs);
    for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol) {
      for (const CharRange range : (members[symbol] & tier).ranges()) runs.push_back({range, symbol});
    }
    std::ranges::sort(runs.begin() + before, runs.end(), {}, &SymbolRun::chars);
  }
  return runs;
}

/// Breadth-first search, for shortest paths of at least one character.
class PathFinder {
 public:
  explicit PathFinder(const Language& language) : dfa_(language.dfa), steps_(dfa_.size()) {
    std::vector<bool> is_listed(language.alphabet->size());
    for (const SymbolRun& run : readable_runs(language)) {
      if (!is_listed[run.symbol]) choices_.push_back(run);
      is_listed[run.symbol] = true;
    }
  }

  /// The nearest state that `is_goal`, within `max_length`; or the dead state.
  StateId search(StateId from, const auto& is_goal, std::size_t max_length = kFar) {
    for (const StateId state : reached_) steps_[state] = {};
    reached_.clear();
    for (std::size_t next = 0, length = 1; length <= max_length;) {
      for (const auto& [chars, symbol] : choices_) {
        const StateId target = dfa_.target(from, symbol);
        if (target == kDeadState || steps_[target].length != kFar) continue;
        steps_[target] = {from, chars.first, length};
        reached_.push_back(target);
        if (is_goal(target)) return target;
      }
      if (next == reached_.size()) break;
      from = reached_[next++];
      length = steps_[from].length + 1;
    }
    return kDeadState;
  }

  /// These are about the last search.
  [[nodiscard]] std::size_t work() const { return (reached_.size() + 1) * choices_.size(); }
  [[nodiscard]] std::size_t length_to(StateId state) const { return steps_[state].length; }
  [[nodiscard]] std::string path_to(StateId state) const {
    std::u32string codes(length_to(state), 0);
    for (std::size_t i = codes.size(); i-- > 0; state = steps_[state].from) codes[i] = steps_[state].code;
    std::string text;
    for (const char32_t code : codes) append_char(text, code);
    return text;
  }

  /// This one may be empty.
  std::optional<std::string> path(StateId from, const auto& is_goal) {
    if (is_goal(from)) return "";
    const StateId goal = search(from, is_goal);
    return goal != kDeadState ? std::optional(path_to(goal)) : std::nullopt;
  }

 private:
  struct Step {
    StateId from = kDeadState;
    char32_t code = 0;
    std::size_t length = kFar;
  };

  const Dfa& dfa_;
  std::vector<SymbolRun> choices_;
  std::vector<Step> steps_;
  std::vector<StateId> reached_;
};

void for_each_source(const Language& language, const Predecessors& predecessors, StateId target,
                     const auto& visit) {
  for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol)
    std::ranges::for_each(predecessors.of(target, symbol), visit);
}

std::vector<StateId> accepting_states(const Language& language) {
  std::vector<StateId> states;
  for (StateId state{0}; state < language.dfa.size(); ++state) {
    if (language.accepts(state)) states.push_back(state);
  }
  return states;
}

std::vector<std::size_t> distances_to_accept(const Language& language, const Predecessors& predecessors) {
  std::vector<std::size_t> distances(language.dfa.size(), kFar);
  std::vector<StateId> queue = accepting_states(language);
  for (const StateId state : queue) distances[state] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for_each_source(language, predecessors, queue[next], [&](StateId source) {
      if (distances[source] != kFar) return;
      distances[source] = distances[queue[next]] + 1;
      queue.push_back(source);
    });
  }
  return distances;
}

/// Those that lead to a loop, found by peeling off the others from the dead state backwards.
std::vector<StateId> states_before_loops(const Language& language, const Predecessors& predecessors) {
  std::vector<std::size_t> open_edges(language.dfa.size(), language.alphabet->size());
  std::vector<StateId> peeled{kDeadState};
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    for_each_source(language, predecessors, peeled[next], [&](StateId source) {
      if (--open_edges[source] == 0 && source != kDeadState) peeled.push_back(source);
    });
  }
  std::vector<StateId> states;
  for (StateId state{1}; state < language.dfa.size(); ++state) {
    if (open_edges[state] > 0) states.push_back(state);
  }
  return states;
}

/// Counts through the members of one length, like an odometer. `layers[k]` has the states that accept after
/// exactly k more characters, so no turn is wasted.
void list_members(const Language& language, std::span<const SymbolRun> runs,
                  std::span<const std::vector<StateId>> layers, std::size_t count, Budget& budget,
                  std::vector<std::string>& found) {
  struct Wheel {
    StateId state;
    std::size_t run = 0;
    char32_t offset = 0;
  };
  const std::size_t length = layers.size() - 1;
  std::vector<Wheel> wheels{{language.start()}};
  while (!wheels.empty() && found.size() < count) {
    budget.spend(1);
    Wheel& wheel = wheels.back();
    if (wheels.size() > length) {
      budget.spend(8 + length);
      std::string& text = found.emplace_back();
      for (const Wheel& each : std::span(wheels).first(length))
        append_char(text, runs[each.run].chars.first + each.offset);
    } else if (wheel.run < runs.size()) {
      const auto [chars, symbol] = runs[wheel.run];
      const StateId target = language.dfa.target(wheel.state, symbol);
      if (chars.first + wheel.offset <= chars.last &&
          std::ranges::binary_search(layers[length - wheels.size()], target)) {
        wheels.push_back({target});
      } else {
        wheel = {wheel.state, wheel.run + 1};
      }
      continue;
    }
    wheels.pop_back();
    if (!wheels.empty()) ++wheels.back().offset;
  }
}

}  // namespace

char32_t readable_rank(char32_t code) {
  const auto tier = std::ranges::find_if(
      kReadableTiers, [&](CharRange each) { return each.first <= code && code <= each.last; });
  return (static_cast<char32_t>(tier - kReadableTiers.begin()) * (kMaxChar + 1)) + code;
}

std::u32string readable_chars(CharSet chars, std::size_t count) {
  std::u32string found;
  for (const auto [first, last] : kReadableTiers) {
    if (chars.empty()) break;
    const CharSet tier = chars & CharSet::range(first, last);
    chars = chars - tier;
    for (const CharRange range : tier.ranges()) {
      for (char32_t code = range.first; code <= range.last && found.size() < count; ++code) found += code;
    }
  }
  return found;
}

bool is_member(const Language& language, std::string_view text) {
  StateId state = language.start();
  for (std::size_t at = 0; at < text.size() && state != kDeadState;) {
    const auto [code, size] = char_at(text, at, language.encoding);
    state = language.step(state, code);
    at += size;
  }
  return language.accepts(state);
}

std::optional<std::string> shortest_member(const Language& language) {
  return PathFinder(language).path(language.start(), [&](StateId state) { return language.accepts(state); });
}

std::optional<Pumping> pump(const Language& language, std::string_view member) {
  if (!is_member(language, member)) return std::nullopt;
  StateId state = language.start();
  std::unordered_map<StateId, std::size_t> first_seen{{state, 0}};
  for (std::size_t at = 0; at < member.size();) {
    const auto [code, size] = char_at(member, at, language.encoding);
    state = language.step(state, code);
    at += size;
    const std::size_t first = first_seen.try_emplace(state, at).first->second;
    if (first != at)
      return Pumping{std::string(member.substr(0, first)), std::string(member.substr(first, at - first)),
                     std::string(member.substr(at))};
  }
  return std::nullopt;
}

std::optional<std::string> shortest_pumpable(const Language& language) {
  const Predecessors predecessors(language.dfa);
  PathFinder finder(language);
  // The shortest member through each state, to which its shortest loop will be added.
  std::vector<std::size_t> through = distances_to_accept(language, predecessors);
  finder.search(language.start(), [](StateId) { return false; });
  for (StateId state{1}; state < through.size(); ++state)
    through[state] += state == language.start() ? 0 : finder.length_to(state);

  // Loops tend to come late, and one that is found cuts short the searches after it.
  std::vector<StateId> states = states_before_loops(language, predecessors);
  std::ranges::sort(states, {}, [&](StateId state) { return std::pair(through[state], ~state); });
  Budget budget(language.limits);
  std::size_t best_length = kFar;
  StateId best = kDeadState;
  std::string loop;
  for (const StateId state : states) {
    if (through[state] >= best_length) break;
    if (finder.search(
            state, [&](StateId each) { return each == state; }, best_length - through[state] - 1) !=
        kDeadState) {
      best_length = through[state] + finder.length_to(state);
      best = state;
      loop = finder.path_to(state);
    }
    budget.spend(finder.work());
  }
  if (best == kDeadState) return std::nullopt;
  const std::string prefix = *finder.path(language.start(), [&](StateId each) { return each == best; });
  return prefix + loop + *finder.path(best, [&](StateId each) { return language.accepts(each); });
}

std::vector<std::string> first_members(const Language& language, std::size_t count) {
  const std::vector<SymbolRun> runs = readable_runs(language);
  const Predecessors predecessors(language.dfa);
  Budget budget(language.limits);
  std::vector<std::string> found;
  std::vector<std::vector<StateId>> layers{accepting_states(language)};
  while (found.size() < count && !layers.back().empty()) {
    if (std::ranges::binary_search(layers.back(), language.start()))
      list_members(language, runs, layers, count, budget, found);
    std::vector<StateId> layer;
    for (const StateId target : layers.back())
      for_each_source(language, predecessors, target, [&](StateId source) { layer.push_back(source); });
    budget.spend((layers.back().size() * language.alphabet->size()) + (4 * layer.size()) + 8);
    std::ranges::sort(layer);
    layers.emplace_back(layer.begin(), std::ranges::unique(layer).begin());
  }
  return found;
}

}  // namespace rxjit::detail
