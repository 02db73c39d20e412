#include "language/named_dfa.h"

#include <map>
#include <numeric>

#include "language/names.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr std::string_view kDeadName = "dead";
constexpr std::size_t kMaxCompoundBytes = 60;

/// For each state, the symbols on which it goes to the dead one.
std::vector<CharSet> dead_ends(const NamedDfa& dfa) {
  const Language& language = dfa.language;
  const std::vector<CharSet> members = language.alphabet->members();
  const CharSet symbols = dfa.symbols();
  std::vector<CharSet> all(language.dfa.size());
  for (StateId state{0}; state < all.size(); ++state) {
    for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol) {
      if (language.dfa.target(state, symbol) == kDeadState)
        all[state] = all[state] | (members[symbol] & symbols);
    }
  }
  return all;
}

}  // namespace

std::string NamedDfa::name(StateId state) const {
  return !names.empty()        ? printable(names[state])
         : state == kDeadState ? std::string(kDeadName)
                               : std::to_string(state);
}

CharSet NamedDfa::symbols() const {
  if (style.alphabet) return *style.alphabet;
  const std::vector<CharSet> members = language.alphabet->members();
  CharSet chars;
  for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol) {
    for (StateId state{1}; state < language.dfa.size(); ++state) {
      if (language.dfa.target(state, symbol) == kDeadState) continue;
      chars = chars | members[symbol];
      break;
    }
  }
  return chars;
}

bool NamedDfa::is_total() const {
  const std::vector<CharSet> ends = dead_ends(*this);
  return language.start() != kDeadState &&
         std::all_of(ends.begin() + 1, ends.end(), [](const CharSet& chars) { return chars.empty(); });
}

bool NamedDfa::shows_dead_state() const { return style.alphabet && !is_total(); }

Graph NamedDfa::graph() const {
  Graph graph = graph_of(language.dfa);
  if (!names.empty()) graph.names.assign(names.begin() + 1, names.end());
  if (!shows_dead_state()) return graph;
  const Graph::Node dead = graph.add_node(names.empty() ? std::string(kDeadName) : names.front());
  if (graph.starts.empty()) graph.starts = {dead};
  const std::vector<CharSet> ends = dead_ends(*this);
  for (StateId state{0}; state < ends.size(); ++state) {
    if (!ends[state].empty())
      graph.arcs.push_back({state == kDeadState ? dead : state - 1, one_of(ends[state]), dead});
  }
  return graph;
}

std::string NamedDfa::heading() const {
  const std::size_t live = language.dfa.size() - 1;
  if (!shows_dead_state()) return counted(live, style.is_textbook ? "state" : "live state");
  return counted(live + 1, "state") + ", with the dead one";
}

void NamedDfa::name_by_letters() {
  constexpr std::size_t kLetters = 26;
  names.assign(1, std::string(kDeadName));
  for (std::size_t i = 0; i + 1 < language.dfa.size(); ++i)
    names.push_back(static_cast<char>('A' + (i % kLetters)) +
                    (i < kLetters ? "" : std::to_string(i / kLetters)));
}

void NamedDfa::sort_by(std::span<const std::size_t> keys) {
  const Dfa old = language.dfa;
  const std::vector<std::string> old_names = names;
  std::vector<StateId> order(old.size());
  std::iota(order.begin(), order.end(), kDeadState);
  std::ranges::sort(order.begin() + 1, order.end(), {}, [&](StateId state) { return keys[state]; });
  std::vector<StateId> numbers(order.size());
  for (StateId state{0}; state < order.size(); ++state) numbers[order[state]] = state;
  Dfa& dfa = language.dfa;
  for (StateId& start : dfa.starts) start = numbers[start];
  dfa.targets.clear();
  for (StateId state{0}; state < order.size(); ++state) {
    names[state] = old_names[order[state]];
    dfa.accepts[state] = old.accepts[order[state]];
    for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol)
      dfa.targets.push_back(numbers[old.target(order[state], symbol)]);
  }
}

void NamedDfa::set_names(std::span<const std::string> wanted) {
  Namer namer;
  names.assign(1, "");
  for (const std::string& name : wanted.subspan(1)) names.push_back(namer.fresh(name));
  names.front() = namer.fresh(wanted.front().empty() ? std::string(kDeadName) : wanted.front());
}

std::string compound_name(std::span<const std::string> parts, std::string_view brackets, StateId state) {
  if (parts.size() == 1) return parts.front();
  std::string name(1, brackets.front());
  for (const std::string& part : parts) {
    if (&part != parts.data()) name += ',';
    if (name.size() + part.size() > kMaxCompoundBytes)
      return name + "…" + std::to_string(state) + brackets.back();
    name += part;
  }
  return name + brackets.back();
}

NamedDfa merged(const NamedDfa& dfa, Language minimal) {
  NamedDfa result{std::move(minimal), dfa.style};
  if (dfa.names.empty()) return result;
  const std::vector<StateId> images = companions(dfa.language, result.language);
  std::vector<std::vector<std::string>> blocks(result.language.dfa.size());
  std::vector<std::size_t> firsts(blocks.size());
  for (StateId state{1}; state < images.size(); ++state) {
    std::vector<std::string>& block = blocks[images[state]];
    if (block.empty()) firsts[images[state]] = state;
    if (block.empty() || dfa.are_names_given) block.push_back(dfa.names[state]);
  }
  std::vector<std::string> names;
  for (StateId state{0}; state < blocks.size(); ++state)
    names.push_back(blocks[state].empty() ? dfa.names.front() : compound_name(blocks[state], "[]", state));
  result.set_names(names);
  result.sort_by(firsts);
  // A trap that was drawn stays in the picture.
  if (dfa.style.is_textbook && dfa.are_names_given && !blocks.front().empty())
    result.style.alphabet = dfa.symbols();
  return result;
}

void record_growth(const NamedDfa& dfa, Recorder& recorder,
                   const std::function<std::string(StateId)>& heading,
                   const std::function<std::string(StateId, char32_t, StateId)>& edge) {
  if (!recorder.is_listening()) return;
  recorder.next_part();
  const Language& language = dfa.language;
  const std::vector<CharSet> members = language.alphabet->members();
  const CharSet symbols = dfa.style.alphabet.value_or(CharSet());
  Graph::Node newest = 0;
  for (StateId state{1}; state < language.dfa.size(); ++state) {
    const std::string title = heading(state) + (language.accepts(state) ? ", which accepts" : "");
    // Each text of an edge, with its symbols, in the order of those.
    std::vector<std::pair<std::string, CharSet>> lines;
    std::map<std::string, std::size_t> places;
    for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol) {
      const StateId target = language.dfa.target(state, symbol);
      const CharSet chars = target == kDeadState ? members[symbol] & symbols : members[symbol];
      if (chars.empty()) continue;
      newest = std::max<Graph::Node>(newest, target);
      const std::string text =
          target == kDeadState ? dfa.name(target) : edge(state, language.alphabet->example(symbol), target);
      const auto [place, is_new] = places.try_emplace(text, lines.size());
      if (is_new) lines.emplace_back(text, CharSet());
      lines[place->second].second = lines[place->second].second | chars;
    }
    std::ranges::sort(lines, {}, [](const auto& line) { return line.second.ranges().front(); });
    recorder.write([&] {
      std::string text = title + '\n';
      for (const auto& [target, chars] : lines)
        text += "    " + label_text(chars, dfa.style) + " -> " + target + '\n';
      return text;
    });
    recorder.draw([&] {
      const Graph::Node node = state - 1;
      Sketch sketch = sketch_of(dfa.graph(), dfa.style).captioned(title, {&node, 1});
      std::erase_if(sketch.labels, [&](const auto& each) { return each.first.first > node; });
      for (Graph::Node later = std::max(newest, node + 1); later + 1 < language.dfa.size(); ++later)
        sketch.names[later].clear();
      return dot_of(sketch);
    });
  }
}

}  // namespace rxjit::detail
