#include "search/matcher.h"

#include <algorithm>

namespace rxjit::detail {

Matcher::Matcher(Tiers& tiers)
    : tiers_(tiers),
      pattern_(tiers.pattern()),
      is_plain_(!pattern_.may_split_chars && !pattern_.has_keep && !pattern_.exact &&
                pattern_.margin_before == 0 && pattern_.margin_after == 0),
      searcher_(tiers),
      slots_(pattern_.has_keep ? pattern_.slot_count() : 2) {
  if (const Nfa* const exact = tiers.exact_nfa()) exact_.emplace(*exact);
}

bool Matcher::confirms(std::string_view text) {
  MemoPointer memo;
  return (!exact_ && !pattern_.may_split_chars) || find_span(text, 0, memo).has_value();
}

bool Matcher::full_match(std::string_view text) {
  if (!exact_) return pattern_.margin_before == 0 && pattern_.margin_after == 0 && searcher_.full_match(text);
  MemoPointer memo;
  return prepare_exact(text, memo) && exact_->search(text, 0, Goal::WholeText).has_value();
}

/// False if the filter shows that nothing matches.
bool Matcher::prepare_exact(std::string_view text, MemoPointer& memo) {
  if (memo == nullptr) {
    if (!searcher_.is_match(text)) return false;
    const auto fresh = std::make_shared<Memo>();
    exact_->mark_lookarounds(text, fresh->marks);
    memo = fresh;
  }
  exact_->use_marks(memo->marks);
  return true;
}

bool Matcher::search(std::string_view text, std::size_t from, MemoPointer& memo,
                     std::span<std::size_t> slots) {
  if (!exact_ && slots.size() > 2) return searcher_.find_groups(text, from, slots);
  if (exact_ && !prepare_exact(text, memo)) return false;
  const std::optional<Span> match =
      exact_ ? exact_->search(text, from, tiers_.goal_of(Kernel::MatchEnd)) : searcher_.find(text, from);
  if (!match) return false;
  slots[0] = match->start;
  slots[1] = match->end;
  if (slots.size() > 2) exact_->capture(text, *match, slots);
  return true;
}

bool Matcher::find_slots(std::string_view text, std::size_t from, MemoPointer& memo,
                         std::span<std::size_t> slots) {
  const auto splits_char = [&](std::size_t at) { return char_start(text, at) != at; };
  for (; from <= text.size(); ++from) {
    const std::size_t first = from - std::min<std::size_t>(from, pattern_.margin_before);
    if (pattern_.encoding == Encoding::Utf8 && splits_char(first)) continue;
    if (!search(text, first, memo, slots)) return false;
    slots[0] += pattern_.margin_before;
    slots[1] -= pattern_.margin_after;
    if (pattern_.may_split_chars && slots[0] == slots[1] && splits_char(slots[0])) {
      from = slots[0];
      continue;
    }
    if (pattern_.has_keep && slots.back() != kNoOffset) slots[0] = slots.back();
    return true;
  }
  return false;
}

std::optional<Span> Matcher::find_span(std::string_view text, std::size_t from, MemoPointer& memo) {
  if (!find_slots(text, from, memo, slots_)) return std::nullopt;
  return Span{slots_[0], slots_[1]};
}

}  // namespace rxjit::detail
