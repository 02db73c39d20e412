#include "syntax/char_set.h"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

#include "support/utf8.h"

namespace rxjit::detail {
namespace {

/// Joins the sorted `ranges` where they overlap or touch.
std::vector<CharRange> coalesce(std::vector<CharRange> ranges) {
  std::size_t kept = 0;
  for (const CharRange range : ranges) {
    if (kept > 0 && range.first <= ranges[kept - 1].last + 1) {
      ranges[kept - 1].last = std::max(ranges[kept - 1].last, range.last);
    } else {
      ranges[kept++] = range;
    }
  }
  ranges.resize(kept);
  return ranges;
}

}  // namespace

CharSet::CharSet(const ByteSet& ascii, std::vector<CharRange> non_ascii) : ascii_(ascii) {
  if (!non_ascii.empty()) non_ascii_ = std::make_shared<const std::vector<CharRange>>(std::move(non_ascii));
}

CharSet::CharSet(std::span<const CharRange> ranges) {
  std::vector<CharRange> rest(ranges.begin(), ranges.end());
  if (!std::ranges::is_sorted(rest, {}, &CharRange::first)) std::ranges::sort(rest);
  rest = coalesce(std::move(rest));
  auto first_wide = rest.begin();
  for (; first_wide != rest.end() && first_wide->first < 0x80; ++first_wide) {
    ascii_ |= ByteSet::range(first_wide->first, std::min<char32_t>(first_wide->last, 0x7F));
    if (first_wide->last < 0x80) continue;
    first_wide->first = 0x80;
    break;
  }
  rest.erase(rest.begin(), first_wide);
  *this = CharSet(ascii_, std::move(rest));
}

CharSet CharSet::range(char32_t first, char32_t last) {
  return last < 0x80 ? CharSet(ByteSet::range(first, last), {}) : CharSet(std::array{CharRange{first, last}});
}

CharSet CharSet::of_bytes(const ByteSet& bytes) {
  std::vector<CharRange> strays;
  (bytes & ByteSet::high()).for_each_range([&](unsigned first, unsigned last) {
    strays.push_back({char_of_byte(first), char_of_byte(last)});
  });
  return {bytes & ByteSet::ascii(), std::move(strays)};
}

const CharSet& CharSet::scalars() {
  static const auto& set = *new CharSet(range(0, kFirstSurrogate - 1) | range(kLastSurrogate + 1, kMaxChar));
  return set;
}

const CharSet& CharSet::strays() {
  static const auto& set = *new CharSet(range(kFirstStray, kLastStray));
  return set;
}

bool CharSet::ranges_contain(char32_t code) const {
  const auto ranges = non_ascii();
  const auto range = std::ranges::lower_bound(ranges, code, {}, &CharRange::last);
  return range != ranges.end() && range->first <= code;
}

std::vector<CharRange> CharSet::ranges() const {
  std::vector<CharRange> ranges;
  ascii_.for_each_range([&](char32_t first, char32_t last) { ranges.push_back({first, last}); });
  std::ranges::copy(non_ascii(), std::back_inserter(ranges));
  return coalesce(std::move(ranges));
}

ByteSet CharSet::single_bytes() const {
  ByteSet bytes = ascii_;
  const auto ranges = non_ascii();
  for (auto range = std::ranges::lower_bound(ranges, kFirstStray, {}, &CharRange::last);
       range != ranges.end() && range->first <= kLastStray; ++range)
    bytes |=
        ByteSet::range(std::max(range->first, kFirstStray) & 0xFF, std::min(range->last, kLastStray) & 0xFF);
  return bytes;
}

CharSet operator|(const CharSet& a, const CharSet& b) {
  if (a.is_ascii() || b.is_ascii()) {
    CharSet result = a.is_ascii() ? b : a;
    result.ascii_ = a.ascii_ | b.ascii_;
    return result;
  }
  std::vector<CharRange> ranges(a.non_ascii().size() + b.non_ascii().size());
  std::ranges::merge(a.non_ascii(), b.non_ascii(), ranges.begin());
  return {a.ascii_ | b.ascii_, coalesce(std::move(ranges))};
}

CharSet operator-(const CharSet& a, const CharSet& b) {
  if (a.is_ascii() || b.is_ascii()) {
    CharSet result = a;
    result.ascii_ = a.ascii_ - b.ascii_;
    return result;
  }
  std::vector<CharRange> rest;
  const auto holes = b.non_ascii();
  auto hole = holes.begin();
  for (auto [first, last] : a.non_ascii()) {
    while (hole != holes.end() && hole->last < first) ++hole;
    for (auto next = hole; next != holes.end() && next->first <= last; ++next) {
      if (next->first > first) rest.push_back({first, next->first - 1});
      first = next->last + 1;
    }
    if (first <= last) rest.push_back({first, last});
  }
  return {a.ascii_ - b.ascii_, std::move(rest)};
}

CharSet operator&(const CharSet& a, const CharSet& b) { return a - (a - b); }

bool operator==(const CharSet& a, const CharSet& b) {
  return a.ascii_ == b.ascii_ &&
         (a.non_ascii_ == b.non_ascii_ || std::ranges::equal(a.non_ascii(), b.non_ascii()));
}

std::size_t CharSet::Hash::operator()(const CharSet& set) const noexcept {
  const auto ranges = set.non_ascii();
  // Large classes often differ in one character, which the sum shows at the speed of a vector loop.
  std::size_t sum = 0;
  for (const auto [first, last] : ranges) sum += (std::size_t{first} << 32) + last;
  return set.ascii_.hash() + sum;
}

CharSet CharSetPool::share(const CharSet& chars) {
  // Fewer ranges take less room than an entry here would.
  constexpr std::size_t kMinSharedRanges = 8;
  if (chars.non_ascii().size() < kMinSharedRanges) return chars;
  const auto [shared, is_new] = sets_.insert(chars.without_ascii());
  if (is_new) range_count_ += chars.non_ascii().size();
  return *shared | CharSet::of_bytes(chars.ascii());
}

void CharUnion::add(CharSet chars) {
  for (int carries = std::countr_zero(++count_); carries > 0; --carries) {
    chars = sums_.back() | chars;
    sums_.pop_back();
  }
  sums_.push_back(std::move(chars));
}

CharSet CharUnion::sum() const {
  return std::accumulate(sums_.begin(), sums_.end(), CharSet(), std::bit_or());
}

}  // namespace rxjit::detail
