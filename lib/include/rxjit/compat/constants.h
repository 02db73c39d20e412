// The flags and the error of <regex>. Include rxjit/compat/regex.h.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <type_traits>

// NOLINTBEGIN(performance-enum-size): the standard's bitmasks take any bits.
namespace rxjit::compat {
namespace regex_constants {

// The standard makes each constant an object, whose address a program may take.

enum syntax_option_type : unsigned {};
inline constexpr syntax_option_type icase{1U << 0};
inline constexpr syntax_option_type nosubs{1U << 1};
inline constexpr syntax_option_type optimize{1U << 2};
inline constexpr syntax_option_type collate{1U << 3};
inline constexpr syntax_option_type ECMAScript{1U << 4};
inline constexpr syntax_option_type basic{1U << 5};
inline constexpr syntax_option_type extended{1U << 6};
inline constexpr syntax_option_type awk{1U << 7};
inline constexpr syntax_option_type grep{1U << 8};
inline constexpr syntax_option_type egrep{1U << 9};
inline constexpr syntax_option_type multiline{1U << 10};

enum match_flag_type : unsigned {};
inline constexpr match_flag_type match_default{0};
inline constexpr match_flag_type match_not_bol{1U << 0};
inline constexpr match_flag_type match_not_eol{1U << 1};
inline constexpr match_flag_type match_not_bow{1U << 2};
inline constexpr match_flag_type match_not_eow{1U << 3};
inline constexpr match_flag_type match_any{1U << 4};
inline constexpr match_flag_type match_not_null{1U << 5};
inline constexpr match_flag_type match_continuous{1U << 6};
inline constexpr match_flag_type match_prev_avail{1U << 7};
inline constexpr match_flag_type format_default{0};
inline constexpr match_flag_type format_sed{1U << 8};
inline constexpr match_flag_type format_no_copy{1U << 9};
inline constexpr match_flag_type format_first_only{1U << 10};

enum error_type : int {};
inline constexpr error_type error_collate{0};
inline constexpr error_type error_ctype{1};
inline constexpr error_type error_escape{2};
inline constexpr error_type error_backref{3};
inline constexpr error_type error_brack{4};
inline constexpr error_type error_paren{5};
inline constexpr error_type error_brace{6};
inline constexpr error_type error_badbrace{7};
inline constexpr error_type error_range{8};
inline constexpr error_type error_space{9};
inline constexpr error_type error_badrepeat{10};
inline constexpr error_type error_complexity{11};
inline constexpr error_type error_stack{12};

template <class T>
using bitmask =
    std::enable_if_t<std::is_same_v<T, syntax_option_type> || std::is_same_v<T, match_flag_type>, T>;

// clang-format off
template <class T> constexpr bitmask<T> operator|(T a, T b) { return T(unsigned{a} | unsigned{b}); }
template <class T> constexpr bitmask<T> operator&(T a, T b) { return T(unsigned{a} & unsigned{b}); }
template <class T> constexpr bitmask<T> operator^(T a, T b) { return T(unsigned{a} ^ unsigned{b}); }
template <class T> constexpr bitmask<T> operator~(T a) { return T(~unsigned{a}); }
template <class T> constexpr bitmask<T>& operator|=(T& a, T b) { return a = a | b; }
template <class T> constexpr bitmask<T>& operator&=(T& a, T b) { return a = a & b; }
template <class T> constexpr bitmask<T>& operator^=(T& a, T b) { return a = a ^ b; }
// clang-format on

}  // namespace regex_constants
// NOLINTEND(performance-enum-size)

class regex_error : public std::runtime_error {
 public:
  explicit regex_error(regex_constants::error_type code,
                       const std::string& message = "regular expression error")
      : std::runtime_error(message), code_(code) {}

  [[nodiscard]] regex_constants::error_type code() const noexcept { return code_; }

 private:
  regex_constants::error_type code_;
};

namespace detail {

/// Without exceptions it ends the program, as the standard libraries do.
[[noreturn]] inline void fail(regex_constants::error_type code, const std::string& message) {
#ifdef __cpp_exceptions
  throw regex_error(code, message);
#else
  static_cast<void>(std::fprintf(stderr, "regex_error %d: %s\n", code, message.c_str()));
  std::abort();
#endif
}

}  // namespace detail
}  // namespace rxjit::compat
