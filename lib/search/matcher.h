// The matches of a whole Pattern, from those of its Expr: it applies margins, `\K` and lookarounds, and keeps
// empty matches out of characters. Most patterns need none of that, and go straight to the Searcher.
//
// It also keeps an iteration linear. Each search for `.*[^A-Z]|[A-Z]` in a run of capitals reads all the rest
// before it settles for one letter. Once such overruns add up, NFA simulation with `FailedThreads` takes
// over.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "search/searcher.h"

namespace rxjit::detail {

/// What the searches of one iteration share, so that each need not go over the whole text again.
struct Memo {
  struct Alternative {
    std::size_t rule = 0;
    Span next;
    std::shared_ptr<Memo> memo;
  };

  std::shared_ptr<const LookaroundMarks> marks;
  /// The bytes read past matches, and the furthest that any was.
  std::size_t overrun = 0;
  std::size_t frontier = 0;
  FailedThreads failed;
  /// For an Alternation: those that match in its window, where that ends, and its size.
  std::vector<Alternative> alternatives;
  std::size_t window_end = 0;
  std::size_t window_bytes = 0;
  /// A match that starts before this is the same in the window as in the whole text.
  std::size_t horizon = 0;
};

/// The memo, to be changed. If an iterator was copied, each goes on alone.
Memo& own(std::shared_ptr<Memo>& memo);

/// One thread's working memory for one regex. A text's data must not be null.
class Matcher {
 public:
  using MemoPointer = std::shared_ptr<Memo>;

  explicit Matcher(Tiers& tiers);

  [[nodiscard]] Searcher& searcher() { return searcher_; }

  /// `candidate` is as for `Searcher::is_match`.
  [[nodiscard]] bool is_match(std::string_view text, const char* candidate = nullptr) {
    return searcher_.is_match(text, candidate) && (is_plain_ || confirms(text));
  }
  [[nodiscard]] bool full_match(std::string_view text);

  [[nodiscard]] Span find(std::string_view text, std::size_t from, MemoPointer& memo) {
    if (!is_straight(text, from, memo)) return find_span(text, from, memo);
    const Span match = searcher_.find(text, from);
    if (searcher_.has_overrun()) note_overrun(from, match.end, searcher_.take_overrun(), memo);
    return match;
  }
  /// `slots` has `Pattern::slot_count()` elements.
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, MemoPointer& memo,
                                 std::span<std::size_t> slots) {
    if (!is_straight(text, from, memo) || slots.size() == 2) return find_slots(text, from, memo, slots);
    const bool found = searcher_.find_groups(text, from, slots);
    if (searcher_.has_overrun()) note_overrun(from, slots[1], searcher_.take_overrun(), memo);
    return found;
  }

 private:
  [[nodiscard]] bool is_straight(std::string_view text, std::size_t from, const MemoPointer& memo) const {
    return is_plain_ && memo == nullptr &&
           (from < text.size() ? !is_continuation(byte_at(text, from)) : from == text.size());
  }
  void note_overrun(std::size_t from, std::size_t end, std::size_t bytes, MemoPointer& memo);
  bool confirms(std::string_view text);
  Span find_span(std::string_view text, std::size_t from, MemoPointer& memo);
  bool find_slots(std::string_view text, std::size_t from, MemoPointer& memo, std::span<std::size_t> slots);
  bool search(std::string_view text, std::size_t from, MemoPointer& memo, std::span<std::size_t> slots);
  bool prepare_exact(std::string_view text, MemoPointer& memo);

  Tiers& tiers_;
  const Pattern& pattern_;
  bool is_plain_;
  Searcher searcher_;
  std::optional<NfaSimulation> exact_;
  std::vector<std::size_t> slots_;
};

}  // namespace rxjit::detail
