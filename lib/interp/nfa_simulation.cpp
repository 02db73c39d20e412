#include "interp/nfa_simulation.h"

#include <algorithm>
#include <array>
#include <utility>

namespace rxjit::detail {

NfaSimulation::NfaSimulation(const Nfa& nfa) : nfa_(nfa), seen_(nfa.states.size()) {}

std::optional<Span> NfaSimulation::search(std::string_view text, std::size_t from, Goal goal) {
  std::array<std::size_t, 2> found{};
  if (!run(text, {from, text.size()}, goal, found)) return std::nullopt;
  return Span{found[0], found[1]};
}

void NfaSimulation::capture(std::string_view text, Span match, std::span<std::size_t> slots) {
  run(text, match, Goal::WholeText, slots);
}

bool NfaSimulation::run(std::string_view text, Span range, Goal goal, std::span<std::size_t> found) {
  const bool is_anchored = nfa_.anchored || goal == Goal::LongestHere || goal == Goal::WholeText;
  bool has_match = false;
  next_.states.clear();
  next_.slots.clear();
  seen_.clear();
  for (std::size_t at = range.start;;) {
    if (at == range.start || !(is_anchored || has_match)) {
      slots_.assign(found.size(), kNoOffset);
      slots_[0] = at;
      add_thread(nfa_.start, text, at);
    } else if (next_.states.empty()) {
      return has_match;
    }
    Char next{0, 0};
    if (at != range.end) {
      next =
          nfa_.encoding == Encoding::Utf8 ? char_after(text, at) : Char{char_of_byte(byte_at(text, at)), 1};
    }
    has_match |= step(text, at, next, goal, found);
    if (at == range.end || (has_match && goal == Goal::AnyMatch)) return has_match;
    at += next.size;
  }
}

bool NfaSimulation::step(std::string_view text, std::size_t at, Char next, Goal goal,
                         std::span<std::size_t> found) {
  std::swap(current_, next_);
  next_.states.clear();
  next_.slots.clear();
  seen_.clear();
  const bool is_at_end = next.size == 0;
  bool has_match = false;
  for (std::size_t i = 0; i < current_.states.size(); ++i) {
    const Nfa::State& state = nfa_.states[current_.states[i]];
    const auto slots = std::span(current_.slots).subspan(i * found.size(), found.size());
    // Threads are in order of their starts, and one that started after a match cannot beat it.
    if (has_match && slots[0] > found[0]) break;
    if (state.kind == Nfa::Kind::Chars) {
      if (is_at_end || !nfa_.sets[state.operand].contains(next.code)) continue;
      std::ranges::copy(slots, slots_.begin());
      add_thread(state.next, text, at + next.size);
    } else if (goal != Goal::WholeText || is_at_end) {
      has_match = true;
      std::ranges::copy(slots, found.begin());
      found[1] = at;
      if (goal == Goal::FirstMatch) break;
    }
  }
  return has_match;
}

void NfaSimulation::add_thread(NfaStateId root, std::string_view text, std::size_t at) {
  stack_.push_back({.id = root});
  while (!stack_.empty()) {
    const Task task = stack_.back();
    stack_.pop_back();
    if (task.restores) {
      slots_[task.id] = task.offset;
      continue;
    }
    for (NfaStateId id = task.id; seen_.insert(id); id = nfa_.states[id].next) {
      const Nfa::State& state = nfa_.states[id];
      if (state.kind == Nfa::Kind::Split) {
        stack_.push_back({.id = state.operand});
      } else if (state.kind == Nfa::Kind::Look) {
        if (!state.look.holds(side_before(text, at), side_after(text, at))) break;
      } else if (state.kind != Nfa::Kind::Capture) {
        next_.states.push_back(id);
        next_.slots.insert(next_.slots.end(), slots_.begin(), slots_.end());
        break;
      } else if (state.operand < slots_.size()) {
        stack_.push_back({true, state.operand, std::exchange(slots_[state.operand], at)});
      }
    }
  }
}

}  // namespace rxjit::detail
