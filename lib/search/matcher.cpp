#include "search/matcher.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace rxjit::detail {

Memo& own(std::shared_ptr<Memo>& memo) {
  if (memo.use_count() != 1) memo = std::make_shared<Memo>(memo != nullptr ? *memo : Memo());
  return *memo;
}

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
  return (!exact_ && !pattern_.may_split_chars) || find_span(text, 0, memo) != kNoSpan;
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
    const auto marks = std::make_shared<LookaroundMarks>();
    exact_->mark_lookarounds(text, *marks);
    own(memo).marks = marks;
  }
  exact_->use_marks(*memo->marks);
  return true;
}

void Matcher::note_overrun(std::size_t from, std::size_t end, std::size_t bytes, MemoPointer& memo) {
  // A first search is free, so that a single one needs no memo.
  if (from == 0 || bytes <= tiers_.tuning().free_overrun_bytes) return;
  // Simulating is slow whether it heeds the failed or not, so there is no reason to wait.
  const bool is_simulated = exact_ || !searcher_.walks_dfas();
  own(memo).overrun += bytes * (is_simulated ? tiers_.tuning().max_overrun_factor + 1 : 1);
  memo->frontier = std::max(memo->frontier, end + bytes);
}

bool Matcher::search(std::string_view text, std::size_t from, MemoPointer& memo,
                     std::span<std::size_t> slots) {
  if (exact_ && !prepare_exact(text, memo)) return false;
  const bool is_wary = memo != nullptr && from < memo->frontier &&
                       memo->overrun / (text.size() + 1) >= tiers_.tuning().max_overrun_factor;
  if (!exact_ && !is_wary) {
    const Span match = slots.size() == 2 ? searcher_.find(text, from) : kNoSpan;
    if (match != kNoSpan) std::tie(slots[0], slots[1]) = std::pair(match.start, match.end);
    const bool found = match != kNoSpan || (slots.size() > 2 && searcher_.find_groups(text, from, slots));
    note_overrun(from, slots[1], searcher_.take_overrun(), memo);
    return found;
  }
  NfaSimulation& simulation = exact_ ? *exact_ : searcher_.simulation();
  const std::optional<Span> match =
      simulation.search(text, from, tiers_.goal_of(Kernel::MatchEnd), is_wary ? &own(memo).failed : nullptr);
  if (!match) return false;
  note_overrun(from, match->end, simulation.reached() - match->end, memo);
  std::tie(slots[0], slots[1]) = std::pair(match->start, match->end);
  if (slots.size() > 2) simulation.capture(text, *match, slots);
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

Span Matcher::find_span(std::string_view text, std::size_t from, MemoPointer& memo) {
  if (!find_slots(text, from, memo, slots_)) return kNoSpan;
  return Span{slots_[0], slots_[1]};
}

}  // namespace rxjit::detail
