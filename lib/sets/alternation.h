// A Regex of very many alternatives, run as a set. The set says which alternatives match a text, and the
// regex's matches are the leftmost of theirs.
//
// A long text is taken a window at a time, where the matches have a bounded length or end with their line.
// So a search costs in proportion to how far it has to go.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "search/matcher.h"
#include "sets/rule_set.h"
#include "support/once.h"

namespace rxjit::detail {

class Alternation {
 public:
  /// Whether it would be better than one automaton.
  [[nodiscard]] static bool suits(std::size_t alternatives, const Options& options);
  /// Null if they cannot be run so. Throws `Error`.
  [[nodiscard]] static std::unique_ptr<Alternation> of(std::span<const std::string> patterns,
                                                       const Options& options);
  /// Null unless `pattern` is an alternation that suits.
  [[nodiscard]] static std::unique_ptr<Alternation> of(const Pattern& pattern, const Options& options);

  explicit Alternation(std::unique_ptr<const RuleSource> source, std::vector<std::string> shared_names);

  [[nodiscard]] const RuleSet& rules() const { return rules_; }
  [[nodiscard]] const std::vector<std::string>& group_names() const { return group_names_; }

  // As those of Matcher.
  [[nodiscard]] bool is_match(std::string_view text) const;
  [[nodiscard]] bool full_match(std::string_view text) const;
  [[nodiscard]] Span find(std::string_view text, std::size_t from, Matcher::MemoPointer& memo) const;
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, Matcher::MemoPointer& memo,
                                 std::span<std::size_t> slots) const;

 private:
  void note_extent(const Pattern& pattern);
  void open_window(std::string_view text, std::size_t from, Memo& memo) const;
  void advance_last(std::string_view text, std::size_t from, Memo& memo) const;
  const Program* fallback(std::string_view text, Matcher::MemoPointer& memo) const;
  [[nodiscard]] const Memo::Alternative* leftmost(std::string_view text, std::size_t from, Memo& memo) const;

  std::vector<std::string> group_names_;
  /// For each rule that numbers its groups on its own, how many come before them.
  std::unordered_map<std::size_t, std::size_t> groups_before_;
  /// `\K` moves a match's start, after which the leftmost cannot be told.
  bool has_keep_ = false;
  // All that decides a match lies within so many bytes of its start, or with `ends_at_line_feed_` may go on
  // to one.
  std::size_t bytes_behind_ = 0;
  std::size_t bytes_ahead_ = 0;
  bool ends_at_line_feed_ = false;
  RuleSet rules_;
  mutable Once<Regex> whole_;
};

}  // namespace rxjit::detail
