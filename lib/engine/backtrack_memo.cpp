#include "engine/backtrack_memo.h"

#include <new>

namespace rxjit::detail {

std::uint32_t* BacktrackMemo::row(Key key, std::uint32_t size) {
  const std::size_t number = key.at / kPageSize;
  if (pages_.empty()) first_page_ = number;
  for (; number < first_page_; --first_page_) pages_.emplace_front();
  if (number - first_page_ >= pages_.size()) pages_.resize(number - first_page_ + 1);
  std::vector<Page>& by_conditions = pages_[number - first_page_];
  if (key.conditions >= by_conditions.size()) by_conditions.resize(key.conditions + 1);
  Page& page = by_conditions[key.conditions];
  if (key.point >= page.rows.size()) page.rows.resize(key.point + 1);
  Row& row = page.rows[key.point];
  if (row.size == 0) {
    row = {static_cast<std::uint32_t>(page.words.size()), size};
    page.words.resize(page.words.size() + size);
  }
  return &page.words[row.first];
}

std::uint32_t BacktrackMemo::add_link(Link link) {
  if (links_.size() == Link::kEnd) throw std::bad_alloc();
  links_.push_back(link);
  return static_cast<std::uint32_t>(links_.size() - 1);
}

void BacktrackMemo::begin_attempt(std::size_t start, bool keeps_past) {
  for (; !keeps_past && !pages_.empty() && first_page_ < start / kPageSize; ++first_page_) pages_.pop_front();
  if (pages_.empty()) links_.resize(kFailed + 1);
  const std::size_t end =
      std::min(std::exchange(distrusted_end_, 0), (first_page_ + pages_.size()) * kPageSize);
  for (std::size_t at = std::max(start, first_page_ * kPageSize); at < end; ++at) {
    for (Page& page : pages_[(at / kPageSize) - first_page_]) {
      for (const Row row : page.rows) {
        if (row.size == kPageSize) page.words[row.first + (at % kPageSize)] = kUnknown;
        if (row.size == kPageSize / 32) page.words[row.first + (at % kPageSize / 32)] &= ~(1U << (at % 32));
      }
    }
  }
}

}  // namespace rxjit::detail
