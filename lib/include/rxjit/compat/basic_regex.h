// A compiled pattern. Include rxjit/compat/regex.h.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <locale>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "rxjit/compat/grammar.h"
#include "rxjit/rxjit_c.h"

namespace rxjit::compat {
namespace detail {

/// The flags that deny the text's edges change what the anchors are rewritten to. So there is a regex for
/// each combination that is used, made on first need. Threads may share it.
class Compiled {
 public:
  Compiled(std::string pattern, rc::syntax_option_type syntax)
      : pattern_(std::move(pattern)), syntax_(syntax) {
    const unsigned grammars = syntax & (kPosixGrammars | rc::ECMAScript);
    if ((grammars & (grammars - 1)) != 0) fail(rc::error_complexity, "the flags name more than one grammar");
    check_locale();
    const Translation translation = Translator(pattern_, syntax, rc::match_default).run();
    groups_ = translation.groups;
    edge_flags_ = translation.edge_flags;
    variants_[0] = compile(translation.pattern);
  }
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  ~Compiled() {
    for (const std::atomic<rxjit_regex*>& variant : variants_) {
      if (rxjit_regex* const regex = variant.load(std::memory_order_acquire)) rxjit_free(regex);
    }
  }

  [[nodiscard]] unsigned groups() const { return groups_; }

  /// Fills `count` spans. With `is_whole`, the match must be all the text from `from` on.
  bool search(std::string_view text, std::size_t from, rc::match_flag_type flags, bool is_whole,
              rxjit_span* spans, std::size_t count) const {
    const rxjit_regex* const regex =
        variant(from > 0 ? flags & ~(rc::match_not_bol | rc::match_not_bow) : flags);
    const bool needs_bytes = (flags & rc::match_not_null) != 0;
    const auto attempt = [&](std::size_t start) {
      const unsigned extent =
          (is_whole ? unsigned{RXJIT_TO_END} : 0) | (needs_bytes ? unsigned{RXJIT_NOT_EMPTY} : 0);
      return has_matched(rxjit_match_at(regex, text.data(), text.size(), start, extent, spans, count));
    };
    if (is_whole || (flags & rc::match_continuous) != 0) return attempt(from);
    if (count == 0 && from == 0 && !needs_bytes)
      return has_matched(rxjit_is_match(regex, text.data(), text.size()));
    rxjit_span own{};
    rxjit_span* const found = count > 0 ? spans : &own;
    for (; has_matched(rxjit_find(regex, text.data(), text.size(), from, found, count > 0 ? count : 1));
         ++from) {
      from = found->start;
      if (!needs_bytes || found->end > from || attempt(from)) return true;
    }
    return false;
  }

 private:
  static bool has_matched(rxjit_status status) {
    if (status < 0)
      fail(status == RXJIT_ERROR_OUT_OF_MEMORY ? rc::error_stack : rc::error_complexity,
           rxjit_last_error().message);
    return status == RXJIT_MATCH;
  }

  /// Classes, case and ranges are those of the "C" locale, which any UTF-8 locale agrees with for single
  /// bytes.
  void check_locale() const {
    const std::locale locale;
    if (locale == std::locale::classic()) return;
    if ((syntax_ & rc::collate) != 0) fail(rc::error_collate, "regex::collate needs the \"C\" locale");
    const auto& types = std::use_facet<std::ctype<char>>(locale);
    for (int byte = 0x80; byte <= 0xFF; ++byte) {
      if (types.is(std::ctype_base::alpha, static_cast<char>(byte)))
        fail(rc::error_ctype, "the global locale has letters above 127, which this regex would not know");
    }
  }

  [[nodiscard]] rxjit_regex* compile(const std::string& pattern) const {
    const bool is_posix = (syntax_ & kPosixGrammars) != 0;
    rxjit_options options{};
    options.flags = RXJIT_NO_UNICODE | RXJIT_ALLOW_BACKTRACKING;
    if (is_posix) options.flags |= RXJIT_LONGEST;
    if ((syntax_ & rc::icase) != 0) options.flags |= RXJIT_IGNORE_CASE;
    // As in POSIX, PCRE2's loops may have an empty round, and its reference to an unset group fails.
    options.syntax = is_posix ? RXJIT_SYNTAX_PCRE : RXJIT_SYNTAX_ECMASCRIPT;
    rxjit_regex* regex = nullptr;
    if (rxjit_compile(pattern.data(), pattern.size(), &options, &regex) < 0)
      fail(rc::error_space, rxjit_last_error().message);
    return regex;
  }

  [[nodiscard]] const rxjit_regex* variant(rc::match_flag_type flags) const {
    std::atomic<rxjit_regex*>& slot = variants_[flags & edge_flags_];
    rxjit_regex* known = slot.load(std::memory_order_acquire);
    if (known != nullptr) return known;
    rxjit_regex* const made = compile(Translator(pattern_, syntax_, flags).run().pattern);
    if (slot.compare_exchange_strong(known, made)) return made;
    rxjit_free(made);
    return known;
  }

  std::string pattern_;
  rc::syntax_option_type syntax_;
  unsigned groups_ = 0;
  rc::match_flag_type edge_flags_ = rc::match_default;
  mutable std::array<std::atomic<rxjit_regex*>, 2 * rc::match_not_eow> variants_{};
};

struct Searcher;

}  // namespace detail

template <class Char>
class basic_regex {
  static_assert(std::is_same_v<Char, char>, "rxjit::compat has only regexes of char");

 public:
  using value_type = Char;
  using string_type = std::basic_string<Char>;
  using flag_type = regex_constants::syntax_option_type;

  static constexpr flag_type icase = regex_constants::icase;
  static constexpr flag_type nosubs = regex_constants::nosubs;
  static constexpr flag_type optimize = regex_constants::optimize;
  static constexpr flag_type collate = regex_constants::collate;
  static constexpr flag_type ECMAScript = regex_constants::ECMAScript;
  static constexpr flag_type basic = regex_constants::basic;
  static constexpr flag_type extended = regex_constants::extended;
  static constexpr flag_type awk = regex_constants::awk;
  static constexpr flag_type grep = regex_constants::grep;
  static constexpr flag_type egrep = regex_constants::egrep;
  static constexpr flag_type multiline = regex_constants::multiline;

  /// It matches nothing.
  basic_regex() = default;
  explicit basic_regex(const Char* pattern, flag_type syntax = ECMAScript) { assign(pattern, syntax); }
  basic_regex(const Char* pattern, std::size_t size, flag_type syntax = ECMAScript) {
    assign(pattern, size, syntax);
  }
  template <class Traits, class Allocator>
  explicit basic_regex(const std::basic_string<Char, Traits, Allocator>& pattern,
                       flag_type syntax = ECMAScript) {
    assign(pattern, syntax);
  }
  template <class Iterator>
  basic_regex(Iterator first, Iterator last, flag_type syntax = ECMAScript) {
    assign(first, last, syntax);
  }
  basic_regex(std::initializer_list<Char> pattern, flag_type syntax = ECMAScript) { assign(pattern, syntax); }

  basic_regex& operator=(const Char* pattern) {
    assign(pattern);
    return *this;
  }
  basic_regex& operator=(std::initializer_list<Char> pattern) {
    assign(pattern);
    return *this;
  }
  template <class Traits, class Allocator>
  basic_regex& operator=(const std::basic_string<Char, Traits, Allocator>& pattern) {
    assign(pattern);
    return *this;
  }

  basic_regex& assign(const basic_regex& other) { return *this = other; }
  basic_regex& assign(basic_regex&& other) noexcept { return *this = std::move(other); }
  basic_regex& assign(const Char* pattern, flag_type syntax = ECMAScript) {
    return assign(pattern, std::char_traits<Char>::length(pattern), syntax);
  }
  basic_regex& assign(const Char* pattern, std::size_t size, flag_type syntax = ECMAScript) {
    return assign(pattern, pattern + size, syntax);
  }
  template <class Traits, class Allocator>
  basic_regex& assign(const std::basic_string<Char, Traits, Allocator>& pattern,
                      flag_type syntax = ECMAScript) {
    return assign(pattern.begin(), pattern.end(), syntax);
  }
  basic_regex& assign(std::initializer_list<Char> pattern, flag_type syntax = ECMAScript) {
    return assign(pattern.begin(), pattern.end(), syntax);
  }
  template <class Iterator>
  basic_regex& assign(Iterator first, Iterator last, flag_type syntax = ECMAScript) {
    compiled_ = std::make_shared<const detail::Compiled>(std::string(first, last), syntax);
    flags_ = syntax;
    return *this;
  }

  [[nodiscard]] unsigned mark_count() const { return compiled_ != nullptr ? compiled_->groups() : 0; }
  [[nodiscard]] flag_type flags() const { return flags_; }

  void swap(basic_regex& other) noexcept { std::swap(*this, other); }

 private:
  friend struct detail::Searcher;

  std::shared_ptr<const detail::Compiled> compiled_;
  flag_type flags_ = ECMAScript;
};

template <class Iterator>
basic_regex(Iterator, Iterator, regex_constants::syntax_option_type = regex_constants::ECMAScript)
    -> basic_regex<typename std::iterator_traits<Iterator>::value_type>;

template <class Char>
void swap(basic_regex<Char>& a, basic_regex<Char>& b) noexcept {
  a.swap(b);
}

using regex = basic_regex<char>;

}  // namespace rxjit::compat
