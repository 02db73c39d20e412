// What a memoized backtracker has learnt of one text: for each choice of its program, and each position, what
// comes of going on from there (Fujinami and Hasuo, "Efficient Matching with Memoization for Regexes with
// Look-around and Atomic Grouping", 2024).
//
// Outside any scope that can only be failure, as a success ends the search, so a bit will do. Inside one it
// may be the position at which the scope ends, with the groups that are set on the way. Each choice is then
// made at most once at each position, however many attempts and searches there are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

namespace rxjit::detail {

class BacktrackMemo {
 public:
  /// A choice at a position. `conditions` has a bit for each group that the pattern tests, if that is set.
  struct Key {
    std::uint32_t point = 0;
    std::uint32_t conditions = 0;
    std::size_t at = 0;
  };

  /// A list: a register's value at the end of a scope, and so on, and last of all that end.
  struct Link {
    static constexpr std::uint32_t kEnd = 0xFFFFFFFF;

    std::uint32_t target = kEnd;
    std::uint32_t rest = 0;
    std::size_t value = 0;
  };

  static constexpr std::uint32_t kUnknown = 0;
  static constexpr std::uint32_t kFailed = 1;

  /// For a choice outside any scope. False if it has been made before.
  bool visit(Key key) {
    std::uint32_t& word = row(key, kPageSize / 32)[key.at % kPageSize / 32];
    const std::uint32_t bit = 1U << (key.at % 32);
    return (std::exchange(word, word | bit) & bit) == 0;
  }
  /// For one inside a scope: `kUnknown`, `kFailed` or a link.
  std::uint32_t& outcome(Key key) { return row(key, kPageSize)[key.at % kPageSize]; }

  [[nodiscard]] const Link& link(std::uint32_t id) const { return links_[id]; }
  std::uint32_t add_link(Link link);

  /// What is known up to `last` holds only for the attempt that has just ended. A match was found there, say.
  void distrust_up_to(std::size_t last) { distrusted_end_ = std::max(distrusted_end_, last + 1); }
  /// If `keeps_past`, an attempt may look before its start.
  void begin_attempt(std::size_t start, bool keeps_past);

 private:
  static constexpr std::size_t kPageSize = 256;

  struct Row {
    std::uint32_t first = 0;
    std::uint32_t size = 0;
  };
  struct Page {
    std::vector<Row> rows;  ///< By point.
    std::vector<std::uint32_t> words;
  };

  std::uint32_t* row(Key key, std::uint32_t size);

  // From `first_page_` on, and each by its conditions.
  std::deque<std::vector<Page>> pages_;
  std::size_t first_page_ = 0;
  std::vector<Link> links_ = std::vector<Link>(kFailed + 1);
  std::size_t distrusted_end_ = 0;
};

}  // namespace rxjit::detail
