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

enum syntax_option_type : unsigned {
  icase = 1U << 0,
  nosubs = 1U << 1,
  optimize = 1U << 2,
  collate = 1U << 3,
  ECMAScript = 1U << 4,
  basic = 1U << 5,
  extended = 1U << 6,
  awk = 1U << 7,
  grep = 1U << 8,
  egrep = 1U << 9,
  multiline = 1U << 10,
};

enum match_flag_type : unsigned {
  match_default = 0,
  match_not_bol = 1U << 0,
  match_not_eol = 1U << 1,
  match_not_bow = 1U << 2,
  match_not_eow = 1U << 3,
  match_any = 1U << 4,
  match_not_null = 1U << 5,
  match_continuous = 1U << 6,
  match_prev_avail = 1U << 7,
  format_default = 0,
  format_sed = 1U << 8,
  format_no_copy = 1U << 9,
  format_first_only = 1U << 10,
};

enum error_type : int {
  error_collate,
  error_ctype,
  error_escape,
  error_backref,
  error_brack,
  error_paren,
  error_brace,
  error_badbrace,
  error_range,
  error_space,
  error_badrepeat,
  error_complexity,
  error_stack,
};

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
