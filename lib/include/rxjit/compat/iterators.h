// Iterating over matches, and regex_replace. Include rxjit/compat/regex.h.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rxjit/compat/search.h"

namespace rxjit::compat {

template <class Iterator, class Char = char>
class regex_iterator {
 public:
  using regex_type = basic_regex<Char>;
  using value_type = match_results<Iterator>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  using reference = const value_type&;
  using iterator_category = std::forward_iterator_tag;
  using iterator_concept = std::input_iterator_tag;  // A reference lasts only until the next step.

  /// The end.
  regex_iterator() = default;
  regex_iterator(Iterator first, Iterator last, const regex_type& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default)
      : first_(first), last_(last), pattern_(&pattern), flags_(flags) {
    if (!search(first, flags)) pattern_ = nullptr;
  }
  regex_iterator(Iterator, Iterator, const regex_type&&,
                 regex_constants::match_flag_type = regex_constants::match_default) = delete;

  reference operator*() const { return match_; }
  pointer operator->() const { return &match_; }

  regex_iterator& operator++() {
    const Iterator last_end = match_[0].second;
    if (search_on()) {
      detail::Searcher::resume(match_, first_, last_end);
    } else {
      pattern_ = nullptr;
    }
    return *this;
  }
  regex_iterator operator++(int) {
    regex_iterator before = *this;
    ++*this;
    return before;
  }

  friend bool operator==(const regex_iterator& a, const regex_iterator& b) {
    if (a.pattern_ == nullptr || a.pattern_ != b.pattern_) return a.pattern_ == b.pattern_;
    return a.first_ == b.first_ && a.last_ == b.last_ && a.flags_ == b.flags_ &&
           a.match_[0].first == b.match_[0].first && a.match_[0].second == b.match_[0].second;
  }
  friend bool operator!=(const regex_iterator& a, const regex_iterator& b) { return !(a == b); }
#if __cplusplus >= 202002L
  friend bool operator==(const regex_iterator& a, std::default_sentinel_t /*end*/) {
    return a == regex_iterator();
  }
#endif

 private:
  bool search(Iterator start, regex_constants::match_flag_type flags) {
    return compat::regex_search(start, last_, match_, *pattern_, flags);
  }

  /// After an empty match, a longer one at the same place comes first.
  bool search_on() {
    using namespace regex_constants;
    Iterator start = match_[0].second;
    if (start == match_[0].first) {
      if (start == last_) return false;
      if (search(start, flags_ | match_not_null | match_continuous)) return true;
      ++start;
    }
    return search(start, flags_ |= match_prev_avail);
  }

  Iterator first_{};
  Iterator last_{};
  const regex_type* pattern_ = nullptr;  // Null at the end.
  regex_constants::match_flag_type flags_ = regex_constants::match_default;
  value_type match_;
};

using cregex_iterator = regex_iterator<const char*>;
using sregex_iterator = regex_iterator<std::string::const_iterator>;

template <class Iterator, class Char = char>
class regex_token_iterator {
  using Matches = regex_iterator<Iterator, Char>;
  using Flags = regex_constants::match_flag_type;
  static constexpr int kBetweenMatches = -1;

 public:
  using regex_type = basic_regex<Char>;
  using value_type = sub_match<Iterator>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  using reference = const value_type&;
  using iterator_category = std::forward_iterator_tag;
  using iterator_concept = std::input_iterator_tag;  // A reference lasts only until the next step.

  /// The end.
  regex_token_iterator() = default;
  regex_token_iterator(Iterator first, Iterator last, const regex_type& pattern, std::vector<int> groups,
                       Flags flags = regex_constants::match_default)
      : matches_(first, last, pattern, flags), groups_(std::move(groups)) {
    if (matches_ == Matches() && splits()) {
      rest_.emplace();
      rest_->first = first;
      rest_->second = last;
      rest_->matched = true;
    }
  }
  regex_token_iterator(Iterator first, Iterator last, const regex_type& pattern, int group = 0,
                       Flags flags = regex_constants::match_default)
      : regex_token_iterator(first, last, pattern, std::vector<int>{group}, flags) {}
  regex_token_iterator(Iterator first, Iterator last, const regex_type& pattern,
                       std::initializer_list<int> groups, Flags flags = regex_constants::match_default)
      : regex_token_iterator(first, last, pattern, std::vector<int>(groups), flags) {}
  template <std::size_t kCount>
  regex_token_iterator(Iterator first, Iterator last, const regex_type& pattern, const int (&groups)[kCount],
                       Flags flags = regex_constants::match_default)
      : regex_token_iterator(first, last, pattern, std::vector<int>(groups, groups + kCount), flags) {}
  template <class Groups = std::initializer_list<int>>
  regex_token_iterator(Iterator, Iterator, const regex_type&&, const Groups& = {},
                       Flags = regex_constants::match_default) = delete;

  reference operator*() const {
    if (rest_) return *rest_;
    const int group = groups_[index_];
    return group == kBetweenMatches ? matches_->prefix() : (*matches_)[static_cast<std::size_t>(group)];
  }
  pointer operator->() const { return &**this; }

  regex_token_iterator& operator++() {
    if (rest_) return *this = {};
    if (++index_ < groups_.size()) return *this;
    index_ = 0;
    const value_type suffix = matches_->suffix();
    if (++matches_ == Matches() && splits() && suffix.matched) rest_ = suffix;
    return *this;
  }
  regex_token_iterator operator++(int) {
    regex_token_iterator before = *this;
    ++*this;
    return before;
  }

  friend bool operator==(const regex_token_iterator& a, const regex_token_iterator& b) {
    if (a.rest_ || b.rest_) return a.rest_ && b.rest_ && *a.rest_ == *b.rest_;
    return a.matches_ == b.matches_ &&
           (a.matches_ == Matches() || (a.index_ == b.index_ && a.groups_ == b.groups_));
  }
  friend bool operator!=(const regex_token_iterator& a, const regex_token_iterator& b) { return !(a == b); }
#if __cplusplus >= 202002L
  friend bool operator==(const regex_token_iterator& a, std::default_sentinel_t /*end*/) {
    return a == regex_token_iterator();
  }
#endif

 private:
  [[nodiscard]] bool splits() const {
    return std::find(groups_.begin(), groups_.end(), kBetweenMatches) != groups_.end();
  }

  Matches matches_;
  std::vector<int> groups_;
  std::size_t index_ = 0;
  std::optional<value_type> rest_;  // The text after the last match, when that is the token at hand.
};

using cregex_token_iterator = regex_token_iterator<const char*>;
using sregex_token_iterator = regex_token_iterator<std::string::const_iterator>;

namespace detail {

/// A format, as a C string or as a string of any kind.
struct Format : std::string_view {
  Format(const char* text) : std::string_view(text) {}
  template <class Traits, class Allocator>
  Format(const std::basic_string<char, Traits, Allocator>& text)
      : std::string_view(text.data(), text.size()) {}
};

}  // namespace detail

template <class Output, class Iterator>
Output regex_replace(Output out, Iterator first, Iterator last, const regex& pattern, detail::Format format,
                     regex_constants::match_flag_type flags = regex_constants::match_default) {
  const bool copies = (flags & regex_constants::format_no_copy) == 0;
  for (regex_iterator<Iterator> match(first, last, pattern, flags), end; match != end; ++match) {
    if (copies) out = std::copy(first, (*match)[0].first, out);
    out = match->format(out, format.data(), format.data() + format.size(), flags);
    first = (*match)[0].second;
    if ((flags & regex_constants::format_first_only) != 0) break;
  }
  return copies ? std::copy(first, last, out) : out;
}

template <class Traits, class Allocator>
std::basic_string<char, Traits, Allocator> regex_replace(
    const std::basic_string<char, Traits, Allocator>& text, const regex& pattern, detail::Format format,
    regex_constants::match_flag_type flags = regex_constants::match_default) {
  std::basic_string<char, Traits, Allocator> result;
  result.reserve(text.size());
  compat::regex_replace(std::back_inserter(result), text.data(), text.data() + text.size(), pattern, format,
                        flags);
  return result;
}

inline std::string regex_replace(const char* text, const regex& pattern, detail::Format format,
                                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_replace(std::string(text), pattern, format, flags);
}

}  // namespace rxjit::compat
