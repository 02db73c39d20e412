// The results of a search. They view the searched text, which must outlive them.
#pragma once

#include <charconv>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"

namespace rxjit {

/// A span of the searched text, in bytes.
class Match {
 public:
  Match() = default;
  Match(std::string_view text, std::size_t start, std::size_t end) noexcept
      : text_(text.data()), start_(start), end_(end) {}

  [[nodiscard]] std::size_t start() const noexcept { return start_; }
  /// One past the last byte.
  [[nodiscard]] std::size_t end() const noexcept { return end_; }
  [[nodiscard]] std::size_t size() const noexcept { return end_ - start_; }
  [[nodiscard]] bool empty() const noexcept { return start_ == end_; }
  [[nodiscard]] std::string_view str() const noexcept { return {text_ + start_, size()}; }

  /// All of it as a number, which may have a sign. Empty if it is none, or does not fit.
  template <std::integral Number>
  [[nodiscard]] std::optional<Number> as(int base = 10) const noexcept {
    return read<Number>(base);
  }
  template <std::floating_point Number>
  [[nodiscard]] std::optional<Number> as() const noexcept {
    return read<Number>(std::chars_format::general);
  }

  /// The same span of the same buffer.
  friend bool operator==(const Match&, const Match&) = default;

 private:
  template <class Number>
  [[nodiscard]] std::optional<Number> read(auto format) const noexcept {
    const std::string_view text = str().substr(str().starts_with('+') && !str().starts_with("+-") ? 1 : 0);
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, format);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
  }

  const char* text_ = nullptr;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

/// The groups of one match. Group 0 is the whole match.
class RXJIT_API RXJIT_HAS_CONTAINERS Captures {
 public:
  /// The number of groups, counting group 0. Zero before a search and after one that failed.
  [[nodiscard]] std::size_t size() const noexcept { return names_ != nullptr ? size_ : 0; }

  /// Empty if the group took no part in the match, or does not exist.
  [[nodiscard]] std::optional<Match> operator[](std::size_t group) const noexcept {
    if (group >= size() || offsets_[2 * group] == std::string_view::npos) return std::nullopt;
    return Match(text_, offsets_[2 * group], offsets_[(2 * group) + 1]);
  }
  [[nodiscard]] std::optional<Match> operator[](std::string_view name) const noexcept;

  /// A group, by its number or its name, as `Match::as` reads it.
  template <class Number>
  [[nodiscard]] std::optional<Number> as(const auto& group) const noexcept {
    const std::optional<Match> match = (*this)[group];
    return match ? match->template as<Number>() : std::nullopt;
  }

  /// The searched text on either side of the match. With no match, both are empty.
  [[nodiscard]] std::string_view before() const noexcept {
    return size() > 0 ? text_.substr(0, offsets_[0]) : "";
  }
  [[nodiscard]] std::string_view after() const noexcept {
    return size() > 0 ? text_.substr(offsets_[1]) : "";
  }

 private:
  friend class Regex;

  std::string_view text_;
  std::size_t size_ = 0;
  std::vector<std::size_t> offsets_;  // The start and end of each group.
  std::shared_ptr<const std::vector<std::string>> names_;
};

}  // namespace rxjit
