// NFA simulation (Thompson 1968, with Pike's captures): all threads advance in step, in order of preference.
//
// A thread is an NFA state with the offsets of its groups. After the "a" of "abc", `(ab|a)(c|bc)` has a
// thread before each b and one before the lone c. Two of them go on to the match state together, and the one
// that took `ab` is there first, so group 1 is "ab", as a backtracker would find.
//
// At each position a state holds at most one thread, the most preferred to reach it: any other has the same
// future and would lose. So it takes O(m) a character for m states. It runs any pattern, and is the reference
// for every other engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "automata/nfa.h"
#include "automata/sparse_set.h"
#include "automata/subsets.h"
#include "support/interrupts.h"

namespace rxjit::detail {

struct Span {
  std::size_t start = 0;
  std::size_t end = 0;

  friend bool operator==(const Span&, const Span&) = default;
};

/// A slot that was never reached.
constexpr std::size_t kNoOffset = std::string_view::npos;

/// For each lookaround of an NFA, and each position in one text, whether its body matches there.
using LookaroundMarks = std::vector<std::vector<bool>>;

/// States that cannot reach a match from one position of a text. After a match, a search reads on until every
/// preferred thread has failed. A later search that carries those threads along can drop any thread that
/// meets one. So no position is read past a match by more searches than there are states.
struct FailedThreads {
  std::size_t at = 0;
  std::vector<NfaStateId> states;
  /// Only threads that live this many characters past a match are worth carrying.
  std::size_t delay = 0;

  void assign(std::size_t offset, const std::vector<NfaStateId>& known) {
    at = offset;
    states = known;
  }
};

/// Holds the memory for one search at a time.
class NfaSimulation {
 public:
  /// `nfa` must outlive this.
  explicit NfaSimulation(const Nfa& nfa);

  /// One pass over the text for each lookaround (Mamouras and Chattopadhyay, 2024).
  void mark_lookarounds(std::string_view text, LookaroundMarks& marks);
  /// Searches need the marks for their text, if there are lookarounds.
  void use_marks(const LookaroundMarks& marks) { marks_ = &marks; }

  /// It heeds `failed`, if given, and adds to it.
  [[nodiscard]] std::optional<Span> search(std::string_view text, std::size_t from, Goal goal,
                                           FailedThreads* failed = nullptr, std::size_t stop = kNoOffset);
  /// Whether the last search ended with no match under way, at or past its `stop`.
  [[nodiscard]] bool is_idle() const { return is_idle_; }
  /// How far the last search read.
  [[nodiscard]] std::size_t reached() const { return reached_; }

  /// Fills `slots` from the most preferred way to match exactly `match`. There must be one.
  void capture(std::string_view text, Span match, std::span<std::size_t> slots);

 private:
  struct Threads {
    std::vector<NfaStateId> states;  ///< Those that read or match.
    std::vector<std::size_t> slots;  ///< A row for each.
  };

  /// A state to visit, or a slot to restore once the states pushed after it are done.
  struct Task {
    bool restores = false;
    std::uint32_t id = 0;
    std::size_t offset = 0;
  };

  void mark_matches(std::string_view text, std::vector<bool>& marks);
  void clear_next();
  [[nodiscard]] Char char_at(std::string_view text, std::size_t at, Direction direction) const;
  [[nodiscard]] bool passes(const Nfa::State& state, std::string_view text, std::size_t at) const;
  bool run(std::string_view text, Span range, Goal goal, std::span<std::size_t> found,
           FailedThreads* failed = nullptr, std::size_t stop = kNoOffset);
  void start_failed(std::string_view text, std::size_t at, FailedThreads& failed);
  void note_failed(std::size_t at, std::size_t chars_past_match, FailedThreads& failed);
  void step_failed(std::string_view text, std::size_t at, Char next, const FailedThreads* failed);
  bool step(std::string_view text, std::size_t at, Char next, Goal goal, std::span<std::size_t> found);
  bool add_plain_thread(NfaStateId from, std::size_t start);
  void add_thread(NfaStateId root, std::string_view text, std::size_t at);

  const Nfa& nfa_;
  std::vector<NfaSimulation> lookarounds_;
  const LookaroundMarks* marks_ = nullptr;
  Threads current_;
  Threads next_;
  SparseSet seen_;                         // The states visited for `next_`.
  std::vector<NfaStateId> plain_targets_;  // What `add_plain_thread` has found, by state.
  std::vector<std::size_t> slots_;         // Of the thread being added.
  std::size_t skipped_slots_ = 0;          // Between the match's two and the groups' that are tracked.
  std::vector<Task> stack_;
  std::vector<NfaStateId> failed_;  // Where `next_` is.
  std::size_t reached_ = 0;
  bool is_idle_ = false;
  InterruptPoller interrupts_;
};

}  // namespace rxjit::detail
