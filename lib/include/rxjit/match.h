// The results of a search. They view the searched text, which must outlive them.
#pragma once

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

  /// The same span of the same buffer.
  friend bool operator==(const Match&, const Match&) = default;

 private:
  const char* text_ = nullptr;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

/// The groups of one match. Group 0 is the whole match.
class RXJIT_API Captures {
 public:
  /// The number of groups, counting group 0. Zero before a search and after one that failed.
  [[nodiscard]] std::size_t size() const noexcept { return names_ != nullptr ? size_ : 0; }

  /// Empty if the group took no part in the match, or does not exist.
  [[nodiscard]] std::optional<Match> operator[](std::size_t group) const noexcept {
    if (group >= size() || offsets_[2 * group] == std::string_view::npos) return std::nullopt;
    return Match(text_, offsets_[2 * group], offsets_[(2 * group) + 1]);
  }
  [[nodiscard]] std::optional<Match> operator[](std::string_view name) const noexcept;

 private:
  friend class Regex;

  std::string_view text_;
  std::size_t size_ = 0;
  std::vector<std::size_t> offsets_;  // The start and end of each group.
  std::shared_ptr<const std::vector<std::string>> names_;
};

}  // namespace rxjit
