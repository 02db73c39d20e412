// What goes wrong, as an exception or as a value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "rxjit/export.h"

namespace rxjit {

enum class ErrorCode : std::uint8_t {
  Syntax,          ///< The pattern is malformed.
  Unsupported,     ///< The pattern uses a feature that rxjit refuses, or that its options do not admit.
  TooLarge,        ///< The pattern, an automaton made from it, or a search that backtracks passes a limit.
  Replacement,     ///< A replacement template is malformed or names no group of the pattern.
  JitUnavailable,  ///< Machine code was asked for, and the JIT cannot run.
  OutOfMemory,
  NoToken,  ///< A lexer cannot go on in its text.
};

class RXJIT_API Error : public std::exception {
 public:
  /// The `offset` of an error that has no one place.
  static constexpr std::size_t npos = std::string_view::npos;

  Error(ErrorCode code, std::string message, std::string hint = {});
  /// An error at `length` bytes from `offset` in `source`, a pattern or a template.
  Error(ErrorCode code, std::string message, std::string hint, std::string_view source, std::size_t offset,
        std::size_t length, std::size_t pattern_index = 0);

  // Moving copies, so that no error is ever left empty.
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;
  ~Error() override = default;

  /// The cause, the source with carets under the place, and the hint, on lines of their own.
  /// Control characters in the source are escaped, so the text is safe to print.
  [[nodiscard]] const char* what() const noexcept override;

  [[nodiscard]] ErrorCode code() const noexcept;
  /// The cause, in one line.
  [[nodiscard]] const std::string& message() const noexcept;
  /// What to write or do instead. May be empty.
  [[nodiscard]] const std::string& hint() const noexcept;
  [[nodiscard]] std::size_t offset() const noexcept;
  [[nodiscard]] std::size_t length() const noexcept;
  /// Which of several patterns is at fault.
  [[nodiscard]] std::size_t pattern_index() const noexcept;

 private:
  struct Details;
  std::shared_ptr<const Details> details_;  // Shared, so that copying an exception cannot throw.
};

/// A value or the error that prevented it, in the manner of C++23's `std::expected`.
template <class T>
class Result {
 public:
  Result(T value) : state_(std::move(value)) {}
  Result(const Error& error) : state_(error) {}

  [[nodiscard]] bool has_value() const noexcept { return state_.index() == 0; }
  explicit operator bool() const noexcept { return has_value(); }

  /// The value. Throws the error if there is none, as `*` and `->` do; without exceptions, it aborts.
  [[nodiscard]] const T& value() const& {
    if (!has_value()) fail();
    return std::get<T>(state_);
  }
  [[nodiscard]] T value() && {
    if (!has_value()) fail();
    return std::get<T>(std::move(state_));
  }
  const T& operator*() const& { return value(); }
  T operator*() && { return std::move(*this).value(); }
  const T* operator->() const { return &value(); }

  /// Requires `!has_value()`.
  [[nodiscard]] const Error& error() const { return std::get<Error>(state_); }

 private:
  [[noreturn]] void fail() const {
#ifdef __cpp_exceptions
    throw Error(error());
#else
    std::fprintf(stderr, "%s\n", error().what());
    std::abort();
#endif
  }

  std::variant<T, Error> state_;
};

}  // namespace rxjit
