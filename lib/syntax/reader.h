// A position in a pattern, and errors that point at it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rxjit/error.h"

namespace rxjit::detail {

class Reader {
 public:
  static constexpr std::uint32_t kSaturated = 1'000'000'000;

  Reader(std::string_view source, std::size_t pattern_index)
      : source_(source), pattern_index_(pattern_index) {}

  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] std::size_t pattern_index() const { return pattern_index_; }
  void seek(std::size_t offset) { offset_ = offset; }

  [[nodiscard]] bool at_end() const { return offset_ == source_.size(); }
  [[nodiscard]] std::string_view rest() const { return source_.substr(offset_); }
  [[nodiscard]] std::string_view since(std::size_t start) const {
    return source_.substr(start, offset_ - start);
  }
  [[nodiscard]] bool sees(std::string_view text) const { return rest().starts_with(text); }
  [[nodiscard]] bool sees_any(std::string_view bytes) const {
    return !at_end() && bytes.find(source_[offset_]) != std::string_view::npos;
  }

  /// Moves past `text` if it comes next.
  bool eat(std::string_view text) {
    if (!sees(text)) return false;
    offset_ += text.size();
    return true;
  }
  /// Requires `!at_end()`.
  char32_t take();
  /// The same, with each byte as a character.
  char32_t take_byte();
  /// The text before the next `terminator`, moving past both; or nothing, without moving.
  std::optional<std::string_view> take_until(std::string_view terminator);
  /// A number of one to `max_digits` digits. One too large to be a count or a character saturates.
  std::optional<std::uint32_t> take_number(int base = 10, std::size_t max_digits = std::string_view::npos);

  /// Throws an error that points at the text from `start` to here.
  [[noreturn]] void fail(std::size_t start, std::string message, std::string hint = {},
                         ErrorCode code = ErrorCode::Syntax) const;
  /// The same for a feature that is well formed but not offered.
  [[noreturn]] void refuse(std::size_t start, std::string message, std::string hint) const;

 private:
  std::string_view source_;
  std::size_t pattern_index_;
  std::size_t offset_ = 0;
};

constexpr std::string_view kDigits = "0123456789";

}  // namespace rxjit::detail
