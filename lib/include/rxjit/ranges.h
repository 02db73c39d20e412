// The lazy ranges that `Regex` returns. Each is a C++20 forward view that searches as it is iterated.
// A range keeps its regex alive, and must itself outlive its iterators.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <ranges>
#include <string_view>
#include <utility>
#include <vector>

#include "rxjit/match.h"
#include "rxjit/regex.h"

namespace rxjit {

namespace detail {

// Each of these is the state of one iteration. `advance` moves it to its next `value`, or returns false.

/// The matches that one call into the library finds, at most.
constexpr std::size_t kBatchMatches = 32;

class MatchCursor {
 public:
  bool advance(const Regex& regex, std::string_view text) {
    if (++index_ >= count_ && !refill(regex, text)) return false;
    match_ = Match(text, batch_[2 * index_], batch_[(2 * index_) + 1]);
    return true;
  }
  [[nodiscard]] Match value() const noexcept { return match_; }

 private:
  // Batches start small and double, so that a loop that ends early has searched little in vain.
  bool refill(const Regex& regex, std::string_view text) {
    if (capacity_ == 0) cursor_ = Cursor(text);
    capacity_ = std::clamp<std::size_t>(2 * capacity_, 1, kBatchMatches);
    index_ = count_ = 0;
    while (count_ == 0 && !cursor_.is_done())
      count_ = regex.fill(cursor_, batch_.data(), capacity_, Call::Find);
    return count_ != 0;
  }

  Cursor cursor_;
  Match match_;
  std::size_t index_ = 0;
  std::size_t count_ = 0;
  std::size_t capacity_ = 0;
  std::array<std::size_t, 2 * kBatchMatches> batch_{};
};

class CapturesCursor {
 public:
  bool advance(const Regex& regex, std::string_view text) {
    if (groups_.size() == 0) cursor_ = Cursor(text);
    return regex.fill(cursor_, text, groups_);
  }
  [[nodiscard]] const Captures& value() const noexcept { return groups_; }

 private:
  Cursor cursor_;
  Captures groups_;
};

class LineCursor {
 public:
  bool advance(const Regex& regex, std::string_view buffer) {
    if (++index_ >= count_ && !refill(regex, buffer)) return false;
    line_ = Match(buffer, batch_[2 * index_], batch_[(2 * index_) + 1]);
    return true;
  }
  [[nodiscard]] Match value() const noexcept { return line_; }

 private:
  bool refill(const Regex& regex, std::string_view buffer) {
    if (batch_.empty()) {
      cursor_ = Cursor(buffer);
      batch_.resize(2 * std::clamp<std::size_t>(buffer.size() / 32, 8, 512));
    }
    index_ = count_ = 0;
    while (count_ == 0 && !cursor_.is_done())
      count_ = regex.fill(cursor_, batch_.data(), batch_.size() / 2, Call::Lines);
    return count_ != 0;
  }

  Cursor cursor_;
  Match line_;
  std::size_t index_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> batch_;
};

class PieceCursor {
 public:
  bool advance(const Regex& regex, std::string_view text) {
    if (last_) return false;
    const std::size_t start = matches_.value().end();
    last_ = !matches_.advance(regex, text);
    piece_ = text.substr(start, (last_ ? text.size() : matches_.value().start()) - start);
    return true;
  }
  [[nodiscard]] std::string_view value() const noexcept { return piece_; }

 private:
  MatchCursor matches_;
  std::string_view piece_;
  bool last_ = false;
};

}  // namespace detail

void Regex::for_each_match(std::string_view text, std::invocable<const Match&> auto&& visit) const {
  std::array<std::size_t, 2 * detail::kBatchMatches> batch;
  for (detail::Cursor cursor(text); !cursor.is_done();) {
    const std::size_t count = fill(cursor, batch.data(), detail::kBatchMatches, detail::Call::Find);
    for (std::size_t i = 0; i < count; ++i) {
      const Match match(text, batch[2 * i], batch[(2 * i) + 1]);
      visit(match);
    }
  }
}

void Regex::for_each_match(std::string_view text, Captures& groups,
                           std::invocable<const Captures&> auto&& visit) const {
  for (detail::Cursor cursor(text); fill(cursor, text, groups);) visit(std::as_const(groups));
}

template <class Cursor>
class SearchRange : public std::ranges::view_interface<SearchRange<Cursor>> {
 public:
  class iterator {
   public:
    using iterator_concept = std::forward_iterator_tag;
    using iterator_category = std::input_iterator_tag;
    using value_type = std::remove_cvref_t<decltype(Cursor().value())>;
    using difference_type = std::ptrdiff_t;
    // By value, so that nothing refers into an iterator that an adaptor has since dropped.
    using reference = value_type;

    /// Keeps the value alive for the length of an `it->member` expression.
    struct pointer {
      value_type value;
      const value_type* operator->() const noexcept { return &value; }
    };

    iterator() = default;

    reference operator*() const { return cursor_.value(); }
    pointer operator->() const { return {cursor_.value()}; }
    iterator& operator++() {
      steps_ = cursor_.advance(range_->regex_, range_->text_) ? steps_ + 1 : 0;
      return *this;
    }
    iterator operator++(int) {
      iterator before = *this;
      ++*this;
      return before;
    }
    friend bool operator==(const iterator& a, const iterator& b) noexcept { return a.steps_ == b.steps_; }

   private:
    friend SearchRange;
    explicit iterator(const SearchRange* range) : range_(range) { ++*this; }

    const SearchRange* range_ = nullptr;
    Cursor cursor_;
    std::size_t steps_ = 0;  // Zero at the end.
  };

  [[nodiscard]] iterator begin() const { return iterator(this); }
  [[nodiscard]] iterator end() const { return {}; }

 private:
  friend Regex;
  SearchRange(const Regex& regex, std::string_view text) : regex_(regex), text_(text) {}

  Regex regex_;
  std::string_view text_;
};

}  // namespace rxjit
