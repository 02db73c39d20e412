// A pattern for a timestamp, whose named groups are its parts, matched at the start of a text.
//
// The lines of a log repeat the *shape* of their timestamp: its bytes, with any digit for any other. So each
// thread remembers where the parts were in the last few shapes, and runs the regex only for a new one.
//
// That is sound if a pattern takes all digits alike, and looks no further than a space that ends its match,
// or else `kLookaheadBytes` past it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

namespace rxgrep {

/// A pattern names them in lower case, as in `day_of_year`.
enum class Part : std::uint8_t {
  Year,
  Month,
  MonthName,
  Day,
  Hour,
  Minute,
  Second,
  Fraction,
  HalfDay,
  Weekday,
  Epoch,
  Zone,
  Sign,
  // Only --time-format has these.
  Century,
  DayOfYear,
  SundayWeek,
  MondayWeek,
  IsoWeek,
};

class StampPattern {
 public:
  static constexpr std::size_t kParts = static_cast<std::size_t>(Part::IsoWeek) + 1;

  /// Where a match has its parts.
  struct Places {
    std::array<std::uint8_t, kParts> starts{};
    std::array<std::uint8_t, kParts> sizes{};
    std::size_t end = 0;
  };

  /// It lasts until the thread's next match of the same pattern.
  class Match {
   public:
    Match(std::string_view text, const Places& places) : text_(text.data()), places_(&places) {}

    /// Empty if it has no such part.
    [[nodiscard]] std::string_view operator[](Part part) const {
      const auto index = static_cast<std::size_t>(part);
      return {text_ + places_->starts[index], places_->sizes[index]};
    }
    [[nodiscard]] bool has(Part part) const { return !(*this)[part].empty(); }
    /// 0 if it has no such part.
    template <class Number = int>
    [[nodiscard]] Number number(Part part) const {
      const std::string_view digits = (*this)[part];
      const auto pair_at = [&](std::size_t at) { return (10 * (digits[at] - '0')) + (digits[at + 1] - '0'); };
      if (digits.size() == 2) return pair_at(0);
      if (digits.size() == 4) return (100 * pair_at(0)) + pair_at(2);
      Number sum = 0;
      for (const char digit : digits) sum = (10 * sum) + (digit - '0');
      return sum;
    }
    [[nodiscard]] std::size_t size() const { return places_->end; }

   private:
    const char* text_;
    const Places* places_;
  };

  /// `pattern` is in Perl's syntax, over bytes.
  explicit StampPattern(std::string_view pattern);

  /// A match does not end before a digit.
  [[nodiscard]] std::optional<Match> match(std::string_view text) const;

 private:
  [[nodiscard]] std::optional<Match> match_new_shape(std::string_view text) const;
  [[nodiscard]] bool run_regex(std::string_view text, Places& places) const;

  rxjit::Regex regex_;
  std::vector<Part> parts_;  // By group, from 1.
  std::size_t id_;           // Of its shapes, among a thread's.
};

}  // namespace rxgrep
