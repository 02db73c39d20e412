// Which lines are selected.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "settings.h"

namespace rxgrep {

/// A line of a chunk.
struct LineSpan {
  std::size_t start = 0;
  std::size_t end = 0;   ///< Before its line end.
  std::size_t next = 0;  ///< After it.
  /// How many lines of the chunk come before it, if they were counted.
  std::uint64_t index = 0;
  /// Its part of `Selection::rules`.
  std::uint32_t first_rule = 0;
  std::uint32_t rule_count = 0;

  [[nodiscard]] bool had_return() const { return next - end == 2; }
};

struct Selection {
  std::vector<LineSpan> lines;
  /// With --rules, those that match each line.
  std::vector<std::size_t> rules;
};

using FieldTypes = decltype(rxjit::GrokPattern::types);

/// Safe to share among threads. A text is whole lines, of which the last may lack its terminator.
class Query {
 public:
  /// Reads pattern files. Throws what `main` prints.
  explicit Query(const QuerySettings& settings);

  [[nodiscard]] std::uint64_t count(std::string_view text) const;
  /// Appends at most `limit` lines.
  void select(std::string_view text, std::uint64_t limit, Selection& selection) const;
  [[nodiscard]] LineSpan line_at(std::string_view text, std::size_t start) const;

  /// The main patterns.
  [[nodiscard]] const rxjit::Regex& regex() const { return regex_; }
  /// Those and the required ones: what is coloured, or printed by a plain -o.
  [[nodiscard]] const rxjit::Regex& highlighter() const { return highlighter_ ? *highlighter_ : regex_; }

  /// Null without --rules.
  [[nodiscard]] const rxjit::RegexSet* rules() const { return rules_ ? &*rules_ : nullptr; }
  [[nodiscard]] const std::vector<std::string>& rule_names() const { return rule_names_; }
  [[nodiscard]] const FieldTypes& field_types() const { return field_types_; }
  /// Whether a group of `regex()` is a field. Grok's definitions may have groups that are not.
  [[nodiscard]] bool is_field(std::size_t group) const {
    return group > is_field_.size() || is_field_[group - 1];
  }
  /// The groups of `regex()` before those of `rule`. Unless there is grok, every group is a field, and this
  /// is 0.
  [[nodiscard]] std::size_t grok_groups_before(std::size_t rule) const {
    return grok_ ? groups_before_[rule] : 0;
  }
  [[nodiscard]] bool can_select_nothing() const { return can_select_nothing_; }
  [[nodiscard]] bool is_beyond_ascii() const { return is_beyond_ascii_; }
  /// Things that a person at a terminal should know before the search, and after one that found nothing.
  [[nodiscard]] const std::vector<std::string>& cautions() const { return cautions_; }
  [[nodiscard]] std::optional<std::string> hint() const;

 private:
  rxjit::Regex compile_main(const QuerySettings& settings);
  std::vector<std::string> compile_rules(const QuerySettings& settings);
  /// With grok names expanded.
  std::vector<std::string> expanded(std::vector<std::string> patterns);
  [[nodiscard]] bool meets_conditions(std::string_view line) const;

  bool inverts_;
  rxjit::Options options_;
  char terminator_;
  bool can_select_nothing_ = false;
  bool is_beyond_ascii_ = false;
  std::vector<std::string> cautions_;
  std::optional<rxjit::Grok> grok_;
  FieldTypes field_types_;
  // For each group, and each pattern, in the order of their expansion. The main patterns come first.
  std::vector<bool> is_field_;
  std::vector<std::size_t> groups_before_;
  std::optional<rxjit::RegexSet> rules_;
  std::vector<std::string> rule_names_;
  std::optional<rxjit::Regex> highlighter_;
  rxjit::Regex regex_;
  std::vector<rxjit::Regex> required_;
  std::vector<rxjit::Regex> forbidden_;
};

}  // namespace rxgrep
