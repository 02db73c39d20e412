// The lazy ranges that `Regex` returns. Each is a C++20 forward view that searches as it is iterated.
// A range keeps its regex alive, and must itself outlive its iterators.
#pragma once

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

// A cursor is the state of one iteration. `advance` moves it to its next `value`, or returns false.

class MatchCursor {
 public:
  bool advance(const Regex& regex, std::string_view text) {
    return advance_by(text, [&](std::size_t from) { return regex.find_next(text, from, memo_); });
  }
  bool advance(const Regex& regex, std::string_view text, Captures& groups) {
    return advance_by(text, [&](std::size_t from) {
      return regex.capture_next(text, from, memo_, groups) ? groups[0] : std::nullopt;
    });
  }
  [[nodiscard]] Match value() const noexcept { return match_; }

 private:
  bool advance_by(std::string_view text, const auto& find) {
    const std::size_t last_end = match_.end();
    // Field by field: a wider copy would wait for the stores that it spans, and the next search for it.
    const auto take = [&](const std::optional<Match>& next) {
      if (next) match_ = Match(text, next->start(), next->end());
      return next.has_value();
    };
    const bool has_started = std::exchange(started_, true);
    return take(find(last_end)) && (!has_started || match_.end() != last_end || take(find(last_end + 1)));
  }

  Match match_;
  bool started_ = false;
  std::shared_ptr<Memo> memo_;
};

class CapturesCursor {
 public:
  bool advance(const Regex& regex, std::string_view text) { return matches_.advance(regex, text, groups_); }
  [[nodiscard]] const Captures& value() const noexcept { return groups_; }

 private:
  MatchCursor matches_;
  Captures groups_;
};

class LineCursor {
 public:
  bool advance(const Regex& regex, std::string_view buffer) {
    if (++index_ < batch_.size()) return true;
    resume_ = regex.next_lines(buffer, resume_, batch_);
    index_ = 0;
    return !batch_.empty();
  }
  [[nodiscard]] Match value() const noexcept { return batch_[index_]; }

 private:
  std::vector<Match> batch_;
  std::size_t index_ = 0;
  std::size_t resume_ = 0;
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
  for (detail::MatchCursor cursor; cursor.advance(*this, text);) visit(cursor.value());
}

void Regex::for_each_match(std::string_view text, Captures& groups,
                           std::invocable<const Captures&> auto&& visit) const {
  for (detail::MatchCursor cursor; cursor.advance(*this, text, groups);) visit(std::as_const(groups));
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
