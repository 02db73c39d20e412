// The ways that a timestamp is written, up to the end of its clock. Each is a row of a table, or a
// --time-format.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "time/stamp_pattern.h"

namespace rxgrep {

class StampLayout {
 public:
  enum class Kind : std::uint8_t {
    /// No other text looks like it.
    Unmistakable,
    /// Some line of the input must show that the day is not the month.
    DayFirst,
    MonthFirst,
    /// Nothing shows the order of its three numbers.
    Unordered,
    /// Any long number looks like it.
    Epoch,
    Given,
  };

  /// `pattern` has the names that layouts.cpp defines.
  StampLayout(Kind its_kind, std::string pattern, bool localized = false)
      : kind(its_kind), is_localized(localized), source_(std::move(pattern)) {}

  const Kind kind;
  /// Programs write it with the half-days of their user's language.
  const bool is_localized;

  /// It is compiled on first use.
  [[nodiscard]] const StampPattern& pattern() const {
    if (!is_compiled_.load(std::memory_order_acquire)) compile();
    return *pattern_;
  }

 private:
  void compile() const;

  std::string source_;
  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_compiled_;
  mutable std::optional<StampPattern> pattern_;
};

/// Those that are detected. The first is ISO 8601's, the unmistakable ones come before the others, and the
/// last is the epoch's.
[[nodiscard]] std::span<const StampLayout> usual_layouts();
/// Whether one of those may start `text`. It is quicker than asking each.
[[nodiscard]] bool may_start_stamp(std::string_view text);

/// ISO 8601 as a command line has it: a date, a time of day, or both.
[[nodiscard]] const StampLayout& argument_layout();
/// An offset from UTC, with the parts zone, sign, hour and minute.
[[nodiscard]] const StampPattern& offset_pattern();

}  // namespace rxgrep
