// The patterns of a search, compiled.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "select/forms.h"
#include "settings.h"

namespace rxgrep {

using FieldTypes = decltype(rxjit::GrokPattern::types);

/// Safe to share among threads.
class Query {
 public:
  /// Reads pattern files. Throws what `main` prints.
  explicit Query(const QuerySettings& settings);

  /// The main patterns.
  [[nodiscard]] const rxjit::Regex& regex() const { return regex_; }
  /// It matches a line of each entry that they match.
  [[nodiscard]] const rxjit::Regex& filter() const { return filter_; }
  /// Those and the required ones: what is coloured, or printed by a plain -o.
  [[nodiscard]] const rxjit::Regex& highlighter() const { return highlighter_ ? *highlighter_ : regex_; }

  /// Each of the main patterns, with grok names expanded, if the settings keep them.
  [[nodiscard]] const std::vector<std::string>& patterns() const { return patterns_; }
  [[nodiscard]] bool is_linear() const { return is_linear_; }

  /// Of --and and --not.
  [[nodiscard]] bool has_conditions() const { return !required_.empty() || !forbidden_.empty(); }
  [[nodiscard]] bool meets_conditions(const Forms& forms) const;
  [[nodiscard]] const std::optional<rxjit::Regex>& record_start() const { return record_start_; }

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
  /// The one pattern is empty, as when only times matter.
  [[nodiscard]] bool matches_all() const { return matches_all_; }
  [[nodiscard]] bool can_select_nothing() const { return can_select_nothing_; }
  [[nodiscard]] bool is_beyond_ascii() const { return is_beyond_ascii_; }
  /// What anyone should know before the search, and what only a person at a terminal should.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::vector<std::string>& cautions() const { return cautions_; }

 private:
  rxjit::Regex compile_main(const QuerySettings& settings);
  std::vector<std::string> compile_rules(const QuerySettings& settings);
  /// With grok names expanded.
  std::vector<std::string> expanded(std::vector<std::string> patterns);
  rxjit::Regex compile_record_start(const std::string& pattern);

  bool inverts_;
  rxjit::Options options_;
  bool matches_all_ = false;
  bool can_select_nothing_ = false;
  bool is_beyond_ascii_ = false;
  bool is_linear_ = true;
  std::vector<std::string> patterns_;
  std::vector<std::string> warnings_;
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
  rxjit::Regex filter_;
  std::optional<rxjit::Regex> record_start_;
  std::vector<rxjit::Regex> required_;
  std::vector<rxjit::Regex> forbidden_;
};

}  // namespace rxgrep
