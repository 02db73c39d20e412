// regex_search and regex_match. Include rxjit/compat/regex.h.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "rxjit/compat/basic_regex.h"
#include "rxjit/compat/match_results.h"

namespace rxjit::compat {
namespace detail {

template <class Iterator, class... Containers>
constexpr bool kIteratesAnyOf = ((std::is_same_v<Iterator, typename Containers::iterator> ||
                                  std::is_same_v<Iterator, typename Containers::const_iterator>) ||
                                 ...);

template <class Traits, class Own, class Allocator>
using ResultsIn = match_results<typename std::basic_string<char, Traits, Own>::const_iterator, Allocator>;

struct Searcher {
  template <class Iterator>
  static bool test(Iterator first, Iterator last, const regex& pattern, rc::match_flag_type flags,
                   bool is_whole, rxjit_span* spans = nullptr, std::size_t count = 0) {
    static_assert(std::is_same_v<typename std::iterator_traits<Iterator>::value_type, char>,
                  "rxjit::compat searches only texts of char");
    if (pattern.compiled_ == nullptr) return false;
    const std::size_t from = lead(flags);
    if (from > 0) --first;
    if constexpr (std::is_pointer_v<Iterator> ||
                  kIteratesAnyOf<Iterator, std::string, std::string_view, std::vector<char>>) {
      const auto size = static_cast<std::size_t>(last - first);
      return pattern.compiled_->search({size > 0 ? &*first : "", size}, from, flags, is_whole, spans, count);
    } else {
      return pattern.compiled_->search(std::string(first, last), from, flags, is_whole, spans, count);
    }
  }

  template <class Iterator, class Allocator>
  static bool find(Iterator first, Iterator last, match_results<Iterator, Allocator>& results,
                   const regex& pattern, rc::match_flag_type flags, bool is_whole) {
    const std::size_t count = pattern.mark_count() + std::size_t{1};
    std::array<rxjit_span, 32> few;
    std::vector<rxjit_span> many(count > few.size() ? count : 0);
    rxjit_span* const spans = many.empty() ? few.data() : many.data();
    const bool is_found = test(first, last, pattern, flags, is_whole, spans, count);

    results.is_ready_ = true;
    results.origin_ = first;
    set(results.unmatched_, last, last, false);
    results.groups_.resize(is_found ? count : 0);
    const auto at = [&](std::size_t offset) {
      using Distance = typename std::iterator_traits<Iterator>::difference_type;
      return offset == RXJIT_NONE ? last : std::next(first, static_cast<Distance>(offset - lead(flags)));
    };
    for (std::size_t group = 0; group < results.groups_.size(); ++group)
      set(results.groups_[group], at(spans[group].start), at(spans[group].end),
          spans[group].start != RXJIT_NONE);
    set(results.suffix_, results[0].second, last, results[0].second != last);
    resume(results, first, is_found ? first : last);
    return is_found;
  }

  /// For an iteration, whose positions count from its start, and whose prefixes start where the last match
  /// ended.
  template <class Iterator, class Allocator>
  static void resume(match_results<Iterator, Allocator>& results, Iterator origin, Iterator last_end) {
    results.origin_ = origin;
    set(results.prefix_, last_end, results[0].first, last_end != results[0].first);
  }

 private:
  /// The bytes before the text that assertions may see.
  static std::size_t lead(rc::match_flag_type flags) { return (flags & rc::match_prev_avail) != 0 ? 1 : 0; }

  template <class Iterator>
  static void set(sub_match<Iterator>& match, Iterator first, Iterator last, bool has_matched) {
    match.first = first;
    match.second = last;
    match.matched = has_matched;
  }
};

}  // namespace detail

template <class Iterator, class Allocator>
bool regex_search(Iterator first, Iterator last, match_results<Iterator, Allocator>& results,
                  const regex& pattern,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return detail::Searcher::find(first, last, results, pattern, flags, false);
}
template <class Iterator>
bool regex_search(Iterator first, Iterator last, const regex& pattern,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return detail::Searcher::test(first, last, pattern, flags, false);
}
template <class Allocator>
bool regex_search(const char* text, match_results<const char*, Allocator>& results, const regex& pattern,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_search(text, text + std::strlen(text), results, pattern, flags);
}
inline bool regex_search(const char* text, const regex& pattern,
                         regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_search(text, text + std::strlen(text), pattern, flags);
}
template <class Traits, class Own, class Allocator>
bool regex_search(const std::basic_string<char, Traits, Own>& text,
                  detail::ResultsIn<Traits, Own, Allocator>& results, const regex& pattern,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_search(text.begin(), text.end(), results, pattern, flags);
}
/// The results would point into a string that is gone.
template <class Traits, class Own, class Allocator>
bool regex_search(const std::basic_string<char, Traits, Own>&&, detail::ResultsIn<Traits, Own, Allocator>&,
                  const regex&, regex_constants::match_flag_type = regex_constants::match_default) = delete;
template <class Traits, class Own>
bool regex_search(const std::basic_string<char, Traits, Own>& text, const regex& pattern,
                  regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_search(text.data(), text.data() + text.size(), pattern, flags);
}

template <class Iterator, class Allocator>
bool regex_match(Iterator first, Iterator last, match_results<Iterator, Allocator>& results,
                 const regex& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return detail::Searcher::find(first, last, results, pattern, flags, true);
}
template <class Iterator>
bool regex_match(Iterator first, Iterator last, const regex& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return detail::Searcher::test(first, last, pattern, flags, true);
}
template <class Allocator>
bool regex_match(const char* text, match_results<const char*, Allocator>& results, const regex& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_match(text, text + std::strlen(text), results, pattern, flags);
}
inline bool regex_match(const char* text, const regex& pattern,
                        regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_match(text, text + std::strlen(text), pattern, flags);
}
template <class Traits, class Own, class Allocator>
bool regex_match(const std::basic_string<char, Traits, Own>& text,
                 detail::ResultsIn<Traits, Own, Allocator>& results, const regex& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_match(text.begin(), text.end(), results, pattern, flags);
}
/// The results would point into a string that is gone.
template <class Traits, class Own, class Allocator>
bool regex_match(const std::basic_string<char, Traits, Own>&&, detail::ResultsIn<Traits, Own, Allocator>&,
                 const regex&, regex_constants::match_flag_type = regex_constants::match_default) = delete;
template <class Traits, class Own>
bool regex_match(const std::basic_string<char, Traits, Own>& text, const regex& pattern,
                 regex_constants::match_flag_type flags = regex_constants::match_default) {
  return compat::regex_match(text.data(), text.data() + text.size(), pattern, flags);
}

}  // namespace rxjit::compat
