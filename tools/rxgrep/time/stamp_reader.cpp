#include "time/stamp_reader.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>
#include <utility>

#include "time/clock_suffix.h"
#include "time/words.h"

namespace rxgrep {
namespace {

using Parts = StampPattern::Match;
using Flaw = Stamp::Flaw;

int nanos_of(std::string_view fraction) {
  static constexpr std::array kScales{1'000'000'000, 100'000'000, 10'000'000, 1'000'000, 100'000,
                                      10'000,        1000,        100,        10,        1};
  fraction = fraction.substr(0, kScales.size() - 1);
  int sum = 0;
  for (const char digit : fraction) sum = (10 * sum) + (digit - '0');
  return sum * kScales[fraction.size()];
}

/// Whether the number is likely to be a time: a word of its own, from 2001 to 2065.
bool read_epoch(const Parts& parts, std::string_view text, Stamp& stamp) {
  stamp = {.year = 1970, .month = 1, .day = 1, .nanos = nanos_of(parts[Part::Fraction]), .offset = 0};
  const std::string_view digits = parts[Part::Epoch];
  if (digits.find('.') == std::string_view::npos) {
    stamp.seconds = parts.number<Seconds>(Part::Epoch);
  } else if (text.substr(digits.size()).starts_with("e+09")) {
    // The nine digits after the point are the rest of the seconds.
    stamp.seconds = ((digits[0] - '0') * kNanosPerSecond) + nanos_of(digits.substr(2));
    stamp.nanos = nanos_of(digits.substr(std::min<std::size_t>(digits.size(), 11)));
  }
  const int next = parts.size() < text.size() ? text[parts.size()] | 0x20 : 0;
  return stamp.seconds >= 1'000'000'000 && stamp.seconds < 3'000'000'000 && (next < 'a' || next > 'z');
}

int year_in(const Parts& parts) {
  const int year = parts.number(Part::Year);
  if (parts[Part::Year].size() != 2) return year;
  // As POSIX has it.
  return year + (parts.has(Part::Century) ? 100 * parts.number(Part::Century) : year < 69 ? 2000 : 1900);
}

/// For a date that counts days or weeks from the start of its year.
[[gnu::noinline]] void read_ordinal_date(const Parts& parts, Stamp& stamp) {
  using namespace std::chrono;
  const sys_days new_year = year(stamp.year != Stamp::kUnknown ? stamp.year : 1970) / 1 / 1;
  sys_days date = new_year + days(parts.number(Part::DayOfYear) - 1);
  if (!parts.has(Part::DayOfYear)) {
    const std::optional<int> named = english_weekday(parts[Part::Weekday]);
    if (!named && parts[Part::Weekday].size() > 1) stamp.flaw = Flaw::NoSuchTime;
    const weekday day(static_cast<unsigned>(named.value_or(parts[Part::Weekday].back() - '0')) % 7);
    const weekday first_day = parts.has(Part::SundayWeek) ? Sunday : Monday;
    // ISO's first week has the fourth of January. The others start with the year's first Sunday or Monday.
    const sys_days earliest = new_year - days(parts.has(Part::IsoWeek) ? 3 : 0);
    const int week =
        parts.number(Part::SundayWeek) + parts.number(Part::MondayWeek) + parts.number(Part::IsoWeek);
    date = earliest + (first_day - weekday(earliest)) + weeks(week - 1) + (day - first_day);
  }
  const year_month_day civil(date);
  if (stamp.year != Stamp::kUnknown) stamp.year = static_cast<int>(civil.year());
  stamp.month = static_cast<int>(static_cast<unsigned>(civil.month()));
  stamp.day = static_cast<int>(static_cast<unsigned>(civil.day()));
}

void read_date(const Parts& parts, const Languages& languages, Stamp& stamp) {
  if (parts.has(Part::Year)) stamp.year = year_in(parts);
  if (!parts.has(Part::Day) && (parts.has(Part::DayOfYear) || parts.has(Part::SundayWeek) ||
                                parts.has(Part::MondayWeek) || parts.has(Part::IsoWeek)))
    return read_ordinal_date(parts, stamp);
  if (!parts.has(Part::Day) && !parts.has(Part::Year)) return;
  stamp.day = parts.has(Part::Day) ? parts.number(Part::Day) : 1;
  stamp.month = parts.has(Part::Month) ? parts.number(Part::Month) : 1;
  if (const std::string_view name = parts[Part::MonthName]; !name.empty()) {
    stamp.month = english_month(name);
    if (stamp.month == 0 && languages.are_all) stamp.month = foreign_month(name, languages.preferred);
    if (stamp.month <= 0) stamp.flaw = stamp.month == 0 ? Flaw::UnknownMonth : Flaw::AmbiguousMonth;
  }
  const bool is_date = stamp.month >= 1 && stamp.month <= 12 && stamp.day >= 1 && stamp.day <= 31;
  if (!is_date && stamp.flaw == Flaw::None) stamp.flaw = Flaw::NoSuchTime;
}

void read_clock(const Parts& parts, Stamp& stamp) {
  const int minute = parts.number(Part::Minute);
  const int second = parts.number(Part::Second);
  stamp.seconds = (parts.number(Part::Hour) * kHour) + (minute * kMinute) + second;
  stamp.nanos = nanos_of(parts[Part::Fraction]);
  if (minute >= 60 || second > 60 || stamp.seconds > kDay) stamp.flaw = Flaw::NoSuchTime;
  if (const std::string_view word = parts[Part::HalfDay]; !word.empty()) {
    // The two letters of "p. m." are its first and its last.
    const bool is_spaced = word.size() > 4 && word[1] == '.';
    HalfDay half = english_half_day(is_spaced ? std::string{word[0], word[word.size() - 2]} : word);
    if (half == HalfDay::None) half = foreign_half_day(word);
    if (half == HalfDay::None) stamp.flaw = Flaw::UnknownHalfDay;
    apply_half_day(half, stamp);
  }
}

/// Drops the timestamp from `text`. False if there is none.
bool take_stamp(std::string_view& text, const StampLayout& layout, const Languages& languages, Stamp& stamp) {
  const std::optional<Parts> match = layout.pattern().match(text);
  if (!match) return false;
  const Parts& parts = *match;
  const bool is_given = layout.kind == StampLayout::Kind::Given;
  if (parts.has(Part::Epoch))
    return read_epoch(parts, std::exchange(text, text.substr(parts.size())), stamp) || is_given;
  read_date(parts, languages, stamp);
  // As in "Attempt 2 10:00:00", which is no date in an unknown language.
  constexpr std::size_t kMaxAbbreviationBytes = 6;
  if (stamp.flaw == Flaw::UnknownMonth && parts[Part::MonthName].size() > kMaxAbbreviationBytes) return false;
  // Digits with nothing between them are a date only in the years of logs.
  if ((stamp.year < 1970 || stamp.year >= 2100) && !is_given && parts.has(Part::Year) &&
      parts[Part::Year].end() == parts[Part::Month].begin())
    return false;
  read_clock(parts, stamp);
  if (parts.has(Part::Zone)) read_zone(parts[Part::Zone], stamp);
  const SuffixRules rules{
      .takes_half_day = !parts.has(Part::HalfDay) && stamp.seconds < (kDay / 2) + kHour,
      .takes_year = stamp.year == Stamp::kUnknown && parts.has(Part::MonthName),
      .is_localized = layout.is_localized,
      .has_weekday = parts.has(Part::Weekday),
  };
  text = read_suffix(text.substr(parts.size()), rules, stamp);
  return true;
}

}  // namespace

[[gnu::flatten]] std::optional<Stamp> read_stamp(std::string_view text, const StampLayout& layout,
                                                 const Languages& languages) {
  std::optional<Stamp> stamp(std::in_place);
  if (!take_stamp(text, layout, languages, *stamp)) stamp.reset();
  return stamp;
}

std::optional<Stamp> read_whole_stamp(std::string_view text, const StampLayout& layout) {
  Stamp stamp;
  const bool is_whole = take_stamp(text, layout, {}, stamp) && text.empty() && stamp.flaw == Flaw::None;
  return is_whole ? std::optional(stamp) : std::nullopt;
}

}  // namespace rxgrep
