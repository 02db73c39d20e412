// The matches of a whole Pattern, from those of its Expr: it applies margins, `\K` and lookarounds, and keeps
// empty matches out of characters. Most patterns need none of that, and go straight to the Searcher.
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

  LookaroundMarks marks;
  /// For an Alternation.
  std::vector<Alternative> alternatives;
};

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

  [[nodiscard]] std::optional<Span> find(std::string_view text, std::size_t from, MemoPointer& memo) {
    return is_straight(text, from) ? searcher_.find(text, from) : find_span(text, from, memo);
  }
  /// `slots` has `Pattern::slot_count()` elements.
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, MemoPointer& memo,
                                 std::span<std::size_t> slots) {
    return is_straight(text, from) && slots.size() > 2 ? searcher_.find_groups(text, from, slots)
                                                       : find_slots(text, from, memo, slots);
  }

 private:
  [[nodiscard]] bool is_straight(std::string_view text, std::size_t from) const {
    return is_plain_ && (from < text.size() ? !is_continuation(byte_at(text, from)) : from == text.size());
  }
  bool confirms(std::string_view text);
  std::optional<Span> find_span(std::string_view text, std::size_t from, MemoPointer& memo);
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
