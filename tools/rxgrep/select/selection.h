// Which entries of a chunk are selected.
//
// An entry has up to two forms: with its colour codes and without, and a pattern matches if it matches
// either. In both, a record's lines are joined by line feeds. Plain lines are searched where they lie, a
// chunk at a time. Anything else is first narrowed down in that way, by the query's filter, and then judged
// on its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cut/entries.h"
#include "select/query.h"
#include "settings.h"

namespace rxgrep {

/// An entry that is to be printed or tallied.
struct Hit : Entry {
  /// How many lines lie between its chunk's start and it, if they were counted.
  std::uint64_t index = 0;
  /// If times are needed.
  Instant time = kNoTime;
  /// Its part of `Selection::rules`.
  std::uint32_t first_rule = 0;
  std::uint32_t rule_count = 0;
  /// Otherwise it is context, or passed through.
  bool is_selected = true;
};

/// A problem that does not end the search of its input.
struct Fault {
  std::string message;
  /// Of its entry, if it has one, and how many lines lie between its chunk's start and that.
  std::optional<std::size_t> position;
  std::uint64_t index = 0;
};

/// Whether it is that of a search which passed the limit on backtracking.
[[nodiscard]] inline bool is_about_one_entry(const rxjit::Error& error) {
  return error.code() == rxjit::ErrorCode::TooLarge;
}
[[nodiscard]] Fault fault_of(const rxjit::Error& error, const Entry& entry);

struct Selection {
  /// They may be left out if only their count is needed.
  std::vector<Hit> hits;
  std::uint64_t selected = 0;
  /// With --rules, those that match each hit.
  std::vector<std::size_t> rules;
  /// For the user.
  std::string_view caution;
  std::vector<Fault> faults;

  [[nodiscard]] std::span<const std::size_t> rules_of(const Hit& hit) const {
    return std::span(rules).subspan(hit.first_rule, hit.rule_count);
  }
};

/// If it throws, `selection` has what came before the problem.
void select_entries(const Query& query, const Settings& settings, const Entries& entries,
                    Selection& selection);

}  // namespace rxgrep
