#include "engine/nfa_simulation.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <tuple>
#include <utility>

namespace rxjit::detail {
namespace {

constexpr NfaStateId kUnknown{0xFFFFFFFF};
constexpr NfaStateId kNotPlain{kUnknown - 1};

}  // namespace

NfaSimulation::NfaSimulation(const Nfa& nfa)
    : nfa_(nfa),
      lookarounds_(nfa.lookarounds.begin(), nfa.lookarounds.end()),
      seen_(nfa.states.size()),
      plain_targets_(nfa.states.size(), kUnknown) {}

void NfaSimulation::clear_next() {
  interrupts_.count(current_.states.size() + 1);
  next_.states.clear();
  next_.slots.clear();
  seen_.clear();
}

/// At the edge of the text, one of no size that is in no set.
Char NfaSimulation::char_at(std::string_view text, std::size_t at, Direction direction) const {
  const bool is_forward = direction == Direction::Forward;
  if (at == (is_forward ? text.size() : 0)) return {Neighbor().code, 0};
  if (nfa_.encoding == Encoding::Bytes) return {char_of_byte(byte_at(text, is_forward ? at : at - 1)), 1};
  return is_forward ? char_after(text, at) : char_before(text, at);
}

bool NfaSimulation::passes(const Nfa::State& state, std::string_view text, std::size_t at) const {
  if (state.kind == Nfa::Kind::Around) {
    assert(marks_ != nullptr && at < (*marks_)[state.operand].size());
    return (*marks_)[state.operand][at] == state.look.wants_member();
  }
  return holds_at(state.look, nfa_.chars_of(state), nfa_.encoding, text, at);
}

void NfaSimulation::mark_lookarounds(std::string_view text, LookaroundMarks& marks) {
  marks.resize(lookarounds_.size());
  for (std::size_t i = 0; i < marks.size(); ++i) {
    lookarounds_[i].use_marks(marks);
    lookarounds_[i].mark_matches(text, marks[i]);
  }
}

/// Marks each position at which a match is complete, wherever it started.
void NfaSimulation::mark_matches(std::string_view text, std::vector<bool>& marks) {
  marks.assign(text.size() + 1, false);
  slots_.clear();
  clear_next();
  const bool is_forward = nfa_.direction == Direction::Forward;
  for (std::size_t at = is_forward ? 0 : text.size();;) {
    add_thread(nfa_.start, text, at);
    std::swap(current_, next_);
    clear_next();
    const Char next = char_at(text, at, nfa_.direction);
    const std::size_t then = is_forward ? at + next.size : at - next.size;
    for (const NfaStateId id : current_.states) {
      const Nfa::State& state = nfa_.states[id];
      if (state.kind == Nfa::Kind::Match) {
        marks[at] = true;
      } else if (nfa_.sets[state.operand].contains(next.code)) {
        add_thread(state.next, text, then);
      }
    }
    if (std::exchange(at, then) == then) break;
  }
}

std::optional<Span> NfaSimulation::search(std::string_view text, std::size_t from, Goal goal,
                                          FailedThreads* failed, std::size_t stop) {
  std::array<std::size_t, 2> found{};
  if (!run(text, {from, text.size()}, goal, found, failed, stop)) return std::nullopt;
  return Span{found[0], found[1]};
}

void NfaSimulation::capture(std::string_view text, Span match, std::span<std::size_t> slots) {
  // Each thread has its own slots, so thousands of groups are found a few at a time.
  constexpr std::size_t kMaxSlotsInAll = 4 << 20;
  const std::size_t most = std::max<std::size_t>(kMaxSlotsInAll / nfa_.states.size(), 2);
  if (slots.size() <= most) return static_cast<void>(run(text, match, Goal::WholeText, slots));
  std::vector<std::size_t> some;
  for (; skipped_slots_ + 2 < slots.size(); skipped_slots_ += most) {
    some.resize(std::min(most + 2, slots.size() - skipped_slots_));
    run(text, match, Goal::WholeText, some);
    std::ranges::copy(std::span(some).subspan(2), &slots[skipped_slots_ + 2]);
  }
  skipped_slots_ = 0;
  std::tie(slots[0], slots[1]) = std::pair(match.start, match.end);
}

bool NfaSimulation::run(std::string_view text, Span range, Goal goal, std::span<std::size_t> found,
                        FailedThreads* failed, std::size_t stop) {
  assert(nfa_.direction == Direction::Forward && found.size() >= 2);
  assert(range.start <= range.end && range.end <= text.size());
  const bool is_anchored = nfa_.anchored || goal == Goal::LongestHere || goal == Goal::WholeText;
  bool has_match = false;
  std::size_t chars_past_match = 0;
  clear_next();
  failed_.clear();
  if (failed != nullptr) start_failed(text, range.start, *failed);
  for (std::size_t& at = reached_ = range.start;;) {
    is_idle_ = at >= stop && at != range.start && next_.states.empty() && !(is_anchored || has_match);
    if (is_idle_) {
      if (failed != nullptr && failed->at <= at) failed->assign(at, failed_);
      return false;
    }
    if (at == range.start || !(is_anchored || has_match)) {
      slots_.assign(found.size(), kNoOffset);
      slots_[0] = at;
      add_thread(nfa_.start, text, at);
    } else if (next_.states.empty()) {
      return has_match;
    }
    const Char next = char_at(text.substr(0, range.end), at, Direction::Forward);
    std::swap(current_, next_);
    clear_next();
    if (failed != nullptr) step_failed(text, at, next, failed);
    const bool matches = step(text, at, next, goal, found);
    has_match |= matches;
    chars_past_match = matches ? 0 : chars_past_match + 1;
    if (failed != nullptr && has_match) note_failed(at + next.size, chars_past_match, *failed);
    if (at == range.end || (has_match && goal == Goal::AnyMatch)) return has_match;
    at += next.size;
  }
}

void NfaSimulation::start_failed(std::string_view text, std::size_t at, FailedThreads& failed) {
  if (failed.at > at) return;
  failed_ = failed.states;
  for (std::size_t behind = failed.at; behind < at && !failed_.empty();) {
    const Char next = char_at(text, behind, Direction::Forward);
    step_failed(text, behind, next, nullptr);
    clear_next();
    behind += next.size;
  }
  for (const NfaStateId id : failed_) seen_.insert(id);
  failed.assign(at, failed_);
}

/// The threads that are left `delay` characters past a match are taken to fail. If one matches after all,
/// that is undone.
void NfaSimulation::note_failed(std::size_t at, std::size_t chars_past_match, FailedThreads& failed) {
  if (failed.at > at || (chars_past_match != 0 && chars_past_match != failed.delay)) return;
  failed.assign(at, failed_);
  if (chars_past_match == failed.delay)
    failed.states.insert(failed.states.end(), next_.states.begin(), next_.states.end());
}

/// They go before all other threads, so that each state that they reach is already taken.
void NfaSimulation::step_failed(std::string_view text, std::size_t at, Char next,
                                const FailedThreads* failed) {
  for (const NfaStateId id : failed_) {
    const Nfa::State& state = nfa_.states[id];
    if (nfa_.sets[state.operand].contains(next.code)) add_thread(state.next, text, at + next.size);
  }
  if (failed != nullptr && failed->at == at + next.size && next.size != 0) {
    for (const NfaStateId id : failed->states) add_thread(id, text, failed->at);
  }
  std::swap(failed_, next_.states);
  next_.states.clear();
  next_.slots.clear();
}

bool NfaSimulation::step(std::string_view text, std::size_t at, Char next, Goal goal,
                         std::span<std::size_t> found) {
  // At most one thread is in each state, and each has a row of slots.
  assert(current_.states.size() <= nfa_.states.size());
  assert(current_.slots.size() == current_.states.size() * found.size());
  const bool is_at_end = next.size == 0;
  bool has_match = false;
  for (std::size_t i = 0; i < current_.states.size(); ++i) {
    const Nfa::State& state = nfa_.states[current_.states[i]];
    const auto slots = std::span(current_.slots).subspan(i * found.size(), found.size());
    // Threads are in order of their starts, and one that started after a match cannot beat it.
    assert(i == 0 || current_.slots[(i - 1) * found.size()] <= slots[0]);
    if (has_match && slots[0] > found[0]) break;
    if (state.kind == Nfa::Kind::Chars) {
      if (!nfa_.sets[state.operand].contains(next.code)) continue;
      if (found.size() == 2 && add_plain_thread(current_.states[i], slots[0])) continue;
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

/// `add_thread` after `from` has read, for a search with no groups, where the closure is one state, as all
/// through a counted repetition.
[[gnu::always_inline]] inline bool NfaSimulation::add_plain_thread(NfaStateId from, std::size_t start) {
  NfaStateId id = plain_targets_[from];
  if (id == kUnknown) {
    id = nfa_.states[from].next;
    while (nfa_.states[id].kind == Nfa::Kind::Capture) id = nfa_.states[id].next;
    if (nfa_.states[id].kind != Nfa::Kind::Chars) id = kNotPlain;
    plain_targets_[from] = id;
  }
  if (id == kNotPlain) return false;
  if (seen_.insert(id)) {
    next_.states.push_back(id);
    next_.slots.push_back(start);
    next_.slots.push_back(kNoOffset);
  }
  return true;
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
    for (NfaStateId id{task.id}; seen_.insert(id); id = nfa_.states[id].next) {
      const Nfa::State& state = nfa_.states[id];
      if (state.kind == Nfa::Kind::Split) {
        stack_.push_back({.id = state.alternative()});
      } else if (state.kind == Nfa::Kind::Look || state.kind == Nfa::Kind::Around) {
        if (!passes(state, text, at)) break;
      } else if (state.kind != Nfa::Kind::Capture) {
        next_.states.push_back(id);
        next_.slots.insert(next_.slots.end(), slots_.begin(), slots_.end());
        break;
      } else if (const std::size_t slot = state.operand - skipped_slots_; slot >= 2 && slot < slots_.size()) {
        stack_.push_back({true, static_cast<std::uint32_t>(slot), std::exchange(slots_[slot], at)});
      }
    }
  }
}

}  // namespace rxjit::detail
