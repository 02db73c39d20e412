// The results of a search. Include rxjit/compat/regex.h.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <memory_resource>
#include <ostream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#if __cplusplus >= 202002L
#include <compare>
#endif

#include "rxjit/compat/constants.h"

namespace rxjit::compat {

template <class Iterator>
class sub_match : public std::pair<Iterator, Iterator> {
 public:
  using iterator = Iterator;
  using value_type = typename std::iterator_traits<Iterator>::value_type;
  using difference_type = typename std::iterator_traits<Iterator>::difference_type;
  using string_type = std::basic_string<value_type>;

  bool matched = false;

  [[nodiscard]] difference_type length() const {
    return matched ? std::distance(this->first, this->second) : 0;
  }
  [[nodiscard]] string_type str() const {
    return matched ? string_type(this->first, this->second) : string_type();
  }
  operator string_type() const { return str(); }

  [[nodiscard]] int compare(const sub_match& other) const { return str().compare(other.str()); }
  [[nodiscard]] int compare(const string_type& other) const { return str().compare(other); }
  [[nodiscard]] int compare(const value_type* other) const { return str().compare(other); }

  void swap(sub_match& other) noexcept { std::swap(*this, other); }

  // These must be better matches than std::pair's, which compare positions.
  friend bool operator==(const sub_match& a, const sub_match& b) { return a.compare(b) == 0; }
  friend bool operator!=(const sub_match& a, const sub_match& b) { return a.compare(b) != 0; }
#if __cplusplus >= 202002L
  friend std::strong_ordering operator<=>(const sub_match& a, const sub_match& b) {
    return a.compare(b) <=> 0;
  }
#endif

  friend std::ostream& operator<<(std::ostream& out, const sub_match& match) { return out << match.str(); }
};

using csub_match = sub_match<const char*>;
using ssub_match = sub_match<std::string::const_iterator>;

namespace detail {

struct Searcher;

template <class T>
constexpr bool kIsSubMatch = false;
template <class Iterator>
constexpr bool kIsSubMatch<sub_match<Iterator>> = true;

/// What a `sub_match` can be compared with.
template <class Iterator>
std::string compared(const sub_match<Iterator>& match) {
  return match.str();
}
template <class Traits, class Allocator>
std::string compared(const std::basic_string<char, Traits, Allocator>& text) {
  return {text.begin(), text.end()};
}
inline std::string compared(const char* text) { return text; }
inline std::string compared(char letter) { return {letter}; }

template <class A, class B>
using Order = std::enable_if_t<kIsSubMatch<A> || kIsSubMatch<B>,
                               decltype(compared(std::declval<A>()).compare(compared(std::declval<B>())))>;

template <class A, class B>
int order(const A& a, const B& b) {
  return compared(a).compare(compared(b));
}

}  // namespace detail

// clang-format off
template <class A, class B, class = detail::Order<A, B>> bool operator==(const A& a, const B& b) { return detail::order(a, b) == 0; }
template <class A, class B, class = detail::Order<A, B>> bool operator!=(const A& a, const B& b) { return detail::order(a, b) != 0; }
template <class A, class B, class = detail::Order<A, B>> bool operator<(const A& a, const B& b) { return detail::order(a, b) < 0; }
template <class A, class B, class = detail::Order<A, B>> bool operator<=(const A& a, const B& b) { return detail::order(a, b) <= 0; }
template <class A, class B, class = detail::Order<A, B>> bool operator>(const A& a, const B& b) { return detail::order(a, b) > 0; }
template <class A, class B, class = detail::Order<A, B>> bool operator>=(const A& a, const B& b) { return detail::order(a, b) >= 0; }
#if __cplusplus >= 202002L
template <class A, class B, class = detail::Order<A, B>> std::strong_ordering operator<=>(const A& a, const B& b) { return detail::order(a, b) <=> 0; }
#endif
// clang-format on

template <class Iterator, class Allocator = std::allocator<sub_match<Iterator>>>
class match_results {
  using Groups = std::vector<sub_match<Iterator>, Allocator>;

 public:
  using value_type = sub_match<Iterator>;
  using const_reference = const value_type&;
  using reference = value_type&;
  using const_iterator = typename Groups::const_iterator;
  using iterator = const_iterator;
  using difference_type = typename value_type::difference_type;
  using size_type = typename Groups::size_type;
  using allocator_type = Allocator;
  using char_type = typename value_type::value_type;
  using string_type = std::basic_string<char_type>;

  match_results() = default;
  explicit match_results(const Allocator& allocator) : groups_(allocator) {}
  match_results(const match_results& other, const Allocator& allocator) : groups_(allocator) {
    groups_.assign(other.begin(), other.end());
    prefix_ = other.prefix_;
    suffix_ = other.suffix_;
    unmatched_ = other.unmatched_;
    origin_ = other.origin_;
    is_ready_ = other.is_ready_;
  }

  [[nodiscard]] bool ready() const { return is_ready_; }
  [[nodiscard]] size_type size() const { return groups_.size(); }
  [[nodiscard]] size_type max_size() const { return groups_.max_size(); }
  [[nodiscard]] bool empty() const { return groups_.empty(); }

  const_reference operator[](size_type group) const { return group < size() ? groups_[group] : unmatched_; }
  [[nodiscard]] difference_type length(size_type group = 0) const { return (*this)[group].length(); }
  [[nodiscard]] difference_type position(size_type group = 0) const {
    return std::distance(origin_, (*this)[group].first);
  }
  [[nodiscard]] string_type str(size_type group = 0) const { return (*this)[group].str(); }
  [[nodiscard]] const_reference prefix() const { return prefix_; }
  [[nodiscard]] const_reference suffix() const { return suffix_; }

  [[nodiscard]] const_iterator begin() const { return groups_.begin(); }
  [[nodiscard]] const_iterator end() const { return groups_.end(); }
  [[nodiscard]] const_iterator cbegin() const { return begin(); }
  [[nodiscard]] const_iterator cend() const { return end(); }

  template <class Output>
  Output format(Output out, const char_type* first, const char_type* last,
                regex_constants::match_flag_type flags = regex_constants::format_default) const {
    const bool is_sed = (flags & regex_constants::format_sed) != 0;
    while (first != last) {
      const value_type* const part = is_sed ? take_sed_reference(first, last) : take_reference(first, last);
      if (part == nullptr) *out++ = *first++;
      if (part != nullptr && part->matched) out = std::copy(part->first, part->second, out);
    }
    return out;
  }
  template <class Output, class Traits, class StringAllocator>
  Output format(Output out, const std::basic_string<char_type, Traits, StringAllocator>& text,
                regex_constants::match_flag_type flags = regex_constants::format_default) const {
    return format(out, text.data(), text.data() + text.size(), flags);
  }
  template <class Traits, class StringAllocator>
  [[nodiscard]] auto format(const std::basic_string<char_type, Traits, StringAllocator>& text,
                            regex_constants::match_flag_type flags = regex_constants::format_default) const {
    std::basic_string<char_type, Traits, StringAllocator> result;
    format(std::back_inserter(result), text, flags);
    return result;
  }
  [[nodiscard]] string_type format(
      const char_type* text, regex_constants::match_flag_type flags = regex_constants::format_default) const {
    return format(string_type(text), flags);
  }

  [[nodiscard]] allocator_type get_allocator() const { return groups_.get_allocator(); }
  void swap(match_results& other) noexcept { std::swap(*this, other); }

  friend void swap(match_results& a, match_results& b) noexcept { a.swap(b); }
  friend bool operator==(const match_results& a, const match_results& b) {
    return a.is_ready_ == b.is_ready_ && a.groups_ == b.groups_ &&
           (a.empty() || (a.prefix_ == b.prefix_ && a.suffix_ == b.suffix_));
  }
  friend bool operator!=(const match_results& a, const match_results& b) { return !(a == b); }

 private:
  friend struct detail::Searcher;

  static bool starts_with_digit(const char* at, const char* end) {
    return at != end && *at >= '0' && *at <= '9';
  }

  /// Each passes a reference and gives its part. Otherwise it stops at a character that stands for itself.
  const value_type* take_reference(const char*& at, const char* end) const {
    if (*at != '$' || at + 1 == end) return nullptr;
    if (starts_with_digit(at + 1, end)) {
      size_type group = 0;
      for (const char* const start = ++at; at < start + 2 && starts_with_digit(at, end); ++at)
        group = (group * 10) + static_cast<size_type>(*at - '0');
      return &(*this)[group];
    }
    const value_type* const part = at[1] == '&'    ? &(*this)[0]
                                   : at[1] == '`'  ? &prefix_
                                   : at[1] == '\'' ? &suffix_
                                                   : nullptr;
    at += part != nullptr ? 2 : at[1] == '$' ? 1 : 0;
    return part;
  }

  const value_type* take_sed_reference(const char*& at, const char* end) const {
    if (*at == '&') {
      ++at;
      return &(*this)[0];
    }
    if (*at != '\\' || at + 1 == end) return nullptr;
    ++at;
    if (!starts_with_digit(at, end)) return nullptr;
    return &(*this)[static_cast<size_type>(*at++ - '0')];
  }

  Groups groups_;
  value_type prefix_;
  value_type suffix_;
  value_type unmatched_;
  Iterator origin_{};  // What positions count from.
  bool is_ready_ = false;
};

using cmatch = match_results<const char*>;
using smatch = match_results<std::string::const_iterator>;

namespace pmr {

template <class Iterator>
using match_results = compat::match_results<Iterator, std::pmr::polymorphic_allocator<sub_match<Iterator>>>;
using cmatch = match_results<const char*>;
using smatch = match_results<std::pmr::string::const_iterator>;

}  // namespace pmr

}  // namespace rxjit::compat
