#include "time/stamp.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ctime>
#include <string>
#include <utility>

namespace rxgrep {
namespace {

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
/// As POSIX has it.
constexpr int full_year(int two_digits) { return two_digits + (two_digits < 69 ? 2000 : 1900); }

/// A recursive descent. Each step says whether it read its part; after a failure the place is lost, unless
/// the part was one character or was `maybe`.
class StampReader {
 public:
  explicit StampReader(std::string_view text) : at_(text.data()), end_(at_ + text.size()) {}

  [[nodiscard]] std::optional<Stamp> result(bool is_read) const {
    const bool is_valid = stamp_.month == Stamp::kUnknown ||
                          (stamp_.month >= 1 && stamp_.month <= 12 && stamp_.day >= 1 && stamp_.day <= 31);
    return is_read && is_valid && !is_digit(peek()) ? std::optional(stamp_) : std::nullopt;
  }

  bool iso() { return iso_date() && before_clock() && clock(); }

  bool month_name() {
    const bool has_weekday = weekday();
    if (!month() || !spaces() || !number(stamp_.day, 1, 2)) return false;
    any_of(",");
    const bool has_year =
        spaces() && maybe([&] { return number(stamp_.year, 4) && (take(", ") || spaces()); });
    if (!clock()) return false;
    // As `date` writes it, the name of a zone may come first.
    if (has_weekday && !has_year)
      maybe([&] { return spaces() && (!capitals() || spaces()) && number(stamp_.year, 4); });
    return true;
  }

  bool day_month_name() {
    weekday();
    return number(stamp_.day, 1, 2) && any_of("/- ") && month() && any_of("/- ") &&
           (digits() != 4 || (number(stamp_.year, 4) && any_of(": "))) && clock();
  }

  bool glog() {
    return any_of("IWEF") && (digits() == 4 || number(stamp_.year, 4)) && number(stamp_.month, 2) &&
           number(stamp_.day, 2) && any_of(" ") && clock();
  }

  bool logcat() {
    return number(stamp_.month, 2) && any_of("-") && number(stamp_.day, 2) && any_of(" ") && clock();
  }

  bool compact() {
    const std::size_t size = digits();
    if (size != 6 && size != 8 && size != 14 && size != 17) return false;
    number(stamp_.year, size == 6 ? 2 : 4);
    if (size == 6) stamp_.year = full_year(stamp_.year);
    if (stamp_.year < 1970 || stamp_.year >= 2100 || !number(stamp_.month, 2) || !number(stamp_.day, 2))
      return false;
    return (size > 8 || spaces() || (size == 8 && any_of("T-_"))) &&
           (digits() >= 6 ? compact_clock() : clock());
  }

  /// The date's order is known only because a level and a name follow, as in Spark's own layout.
  bool spark() {
    if (!short_date(true) || !spaces() || !capitals() || !any_of(" ")) return false;
    const std::string_view rest(at_, end_);
    const std::string_view name = rest.substr(0, rest.find(' '));
    return name.ends_with(':') && !is_digit(name.front());
  }

  template <bool kIsDayFirst>
  bool numeric() {
    return number(kIsDayFirst ? stamp_.day : stamp_.month, 1, 2) && any_of("/.-") &&
           number(kIsDayFirst ? stamp_.month : stamp_.day, 1, 2) && any_of("/.-") && number(stamp_.year, 4) &&
           (any_of(":") || before_clock()) && clock();
  }

  bool short_date(bool has_slashes) {
    const auto separator = [&] { return any_of("/") || (!has_slashes && any_of(".-")); };
    int year = 0;
    if (!number(year, 1, 2) || !separator() || !number(stamp_.month, 1, 2) || !separator() ||
        !number(stamp_.day, 2))
      return false;
    stamp_.year = full_year(year);
    return before_clock() && clock();
  }

  bool any_short_date() {
    if (!short_date(false)) return false;
    stamp_.month = stamp_.day = 1;
    return true;
  }

  /// From 2001 to 2065.
  bool epoch() {
    const std::size_t size = digits();
    if (size == 1) return epoch_with_exponent();
    if (size < 10 || size > 19 || size % 3 != 1 || (peek() != '1' && peek() != '2')) return false;
    stamp_ = {.year = 1970, .month = 1, .day = 1, .offset = 0};
    number(stamp_.seconds, 10);
    if (size > 10 || maybe([&] { return any_of(".") && digits() > 0; })) fraction();
    return !is_letter(peek());
  }

  bool whole_iso() {
    const bool has_date = maybe([&] { return iso_date(); }) || maybe([&] {
                            return number(stamp_.year, 4) && number(stamp_.month, 2) && number(stamp_.day, 2);
                          });
    if (has_date && at_ == end_) return true;
    if (has_date && !any_of("Tt ")) return false;
    if (has_date && digits() == 2 && peek(2) != ':') {
      int hour = 0;
      return number(hour, 2) && end_clock(hour, 0, 0) && at_ == end_;
    }
    return (digits() == 6 ? compact_clock() : clock()) && at_ == end_;
  }

  void fraction() {
    static constexpr std::array kScales{1'000'000'000, 100'000'000, 10'000'000, 1'000'000, 100'000,
                                        10'000,        1000,        100,        10,        1};
    int sum = 0;
    std::size_t size = 0;
    for (; size + 1 < kScales.size() && is_digit(peek()); ++size) sum = (sum * 10) + (*at_++ - '0');
    stamp_.nanos = sum * kScales[size];
    while (is_digit(peek())) ++at_;
  }

  [[nodiscard]] const char* place() const { return at_; }
  [[nodiscard]] int nanos() const { return stamp_.nanos; }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const { return at_ + ahead < end_ ? at_[ahead] : '\0'; }

  [[nodiscard]] std::size_t digits() const {
    return static_cast<std::size_t>(std::find_if_not(at_, end_, is_digit) - at_);
  }

  bool maybe(const auto& part) {
    const StampReader before = *this;
    if (part()) return true;
    *this = before;
    return false;
  }

  template <std::size_t kSize>
  bool any_of(const char (&choices)[kSize]) {
    const char byte = peek();
    bool is_found = false;
    for (std::size_t index = 0; index + 1 < kSize; ++index) is_found |= byte == choices[index];
    if (is_found) ++at_;
    return is_found;
  }

  bool take(std::string_view word) {
    const bool is_found = std::string_view(at_, end_).starts_with(word);
    at_ += is_found ? word.size() : 0;
    return is_found;
  }

  bool run_of(const auto& is_member) {
    const char* const start = at_;
    at_ = std::find_if_not(at_, end_, is_member);
    return at_ != start;
  }
  bool spaces() {
    return run_of([](char byte) { return byte == ' '; });
  }
  bool capitals() {
    return run_of([](char byte) { return byte >= 'A' && byte <= 'Z'; });
  }

  template <class Number>
  bool number(Number& value, std::size_t least, std::size_t most = 0) {
    if (static_cast<std::size_t>(end_ - at_) < least) return false;
    Number sum = 0;
    bool are_digits = true;
    for (const char* const end = at_ + least; at_ != end; ++at_) {
      are_digits &= is_digit(*at_);
      sum = (sum * 10) + (*at_ - '0');
    }
    for (std::size_t size = least; size < most && is_digit(peek()); ++size) sum = (sum * 10) + (*at_++ - '0');
    value = sum;
    return are_digits;
  }

  /// The number, from 1, of the name that starts here with one of the `abbreviations`. Otherwise 0.
  int name_among(std::string_view abbreviations) {
    const auto lower = [&](std::size_t ahead) { return static_cast<char>(peek(ahead) | 0x20); };
    const std::array letters{lower(0), lower(1), lower(2)};
    if (!is_letter(peek())) return 0;
    for (std::size_t at = 0; at < abbreviations.size(); at += letters.size()) {
      if (!std::equal(letters.begin(), letters.end(), &abbreviations[at])) continue;
      run_of(is_letter);
      return static_cast<int>(at / letters.size()) + 1;
    }
    return 0;
  }

  bool month() {
    stamp_.month = name_among("janfebmaraprmayjunjulaugsepoctnovdec");
    return stamp_.month != 0;
  }

  bool weekday() {
    if (name_among("montuewedthufrisatsun") == 0) return false;
    any_of(",");
    return spaces();
  }

  bool iso_date() {
    return number(stamp_.year, 4) && any_of("-/.") && number(stamp_.month, 1, 2) && any_of("-/.") &&
           number(stamp_.day, 1, 2);
  }

  bool before_clock() {
    if (!any_of("T \t-_") && !take(", ")) return false;
    // An hour may be padded with a space.
    if (!is_digit(peek()) && !take("- ")) spaces();
    return true;
  }

  /// As 1.7103978e+09.
  bool epoch_with_exponent() {
    double value = 0;
    const char* const end = std::from_chars(at_, end_, value).ptr;
    if (!std::string_view(at_, end).ends_with("e+09") || value < 1e9 || value >= 3e9) return false;
    at_ = end;
    const auto micros = static_cast<std::int64_t>(std::llround(value * 1e6));
    stamp_ = {1970, 1, 1, micros / 1'000'000, static_cast<int>(micros % 1'000'000) * 1000, 0};
    return true;
  }

  bool clock() {
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!number(hour, 1, 2) || !any_of(":") || !number(minute, 1, 2)) return false;
    if (is_digit(peek(1)) && any_of(":")) {
      number(second, 1, 2);
      if (is_digit(peek(1)) && any_of(".,:")) fraction();
    }
    if (peek(2) == 'M' && !is_letter(peek(3)) && hour >= 1 && hour <= 12) {
      if (take(" AM")) hour %= 12;
      if (take(" PM")) hour = (hour % 12) + 12;
    }
    return end_clock(hour, minute, second);
  }

  bool compact_clock() {
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!number(hour, 2) || !number(minute, 2) || !number(second, 2)) return false;
    if (digits() == 3 || (is_digit(peek(1)) && any_of(".,"))) fraction();
    return end_clock(hour, minute, second);
  }

  bool end_clock(int hour, int minute, int second) {
    stamp_.seconds = (hour * kHour) + (minute * 60) + second;
    const std::size_t gap = peek() == ' ' ? 1 : 0;
    const char first = peek(gap);
    if (first == '+' || first == '-' || first == 'Z' || first == 'U' || peek(gap + 2) == 'T' ||
        peek(gap + 3) == 'T')
      maybe([&] { return zone(); });
    return minute < 60 && second <= 60 && stamp_.seconds <= kDay;
  }

  /// Of those that mean one thing in logs. CST, IST and BST do not.
  bool zone_name() {
    static constexpr auto kHours = std::to_array<std::pair<std::string_view, int>>({{"PST", -8},
                                                                                    {"PDT", -7},
                                                                                    {"MST", -7},
                                                                                    {"MDT", -6},
                                                                                    {"CDT", -5},
                                                                                    {"EST", -5},
                                                                                    {"EDT", -4},
                                                                                    {"CET", 1},
                                                                                    {"CEST", 2},
                                                                                    {"EET", 2},
                                                                                    {"EEST", 3},
                                                                                    {"HKT", 8},
                                                                                    {"SGT", 8},
                                                                                    {"JST", 9},
                                                                                    {"KST", 9},
                                                                                    {"AEST", 10},
                                                                                    {"AEDT", 11},
                                                                                    {"NZST", 12},
                                                                                    {"NZDT", 13}});
    const std::string_view word(at_, std::find_if_not(at_, end_, is_letter));
    const auto* const found = std::ranges::find(kHours, word, &std::pair<std::string_view, int>::first);
    if (found == kHours.end()) return false;
    stamp_.offset = found->second * static_cast<int>(kHour);
    at_ += word.size();
    return true;
  }

  bool zone() {
    const bool is_apart = any_of(" ");
    if (zone_name()) return true;
    const bool is_named = (!is_apart && any_of("Z")) || take("UTC") || take("GMT");
    stamp_.offset = 0;
    const bool is_west = peek() == '-';
    if (!any_of("+-")) return is_named && !is_letter(peek());
    int hours = 0;
    int minutes = 0;
    if (!number(hours, is_named ? 1 : 2, 2)) return false;
    if (is_digit(peek(1))) any_of(":");
    // "-12 dBm" is a message. PostgreSQL writes "-05 [pid]" and "-05 LOG".
    const auto is_capital = [&](std::size_t ahead) { return peek(ahead) >= 'A' && peek(ahead) <= 'Z'; };
    if (is_apart && !is_named && peek() == ' ' && peek(1) != '[' && !(is_capital(1) && is_capital(2)))
      return false;
    if (is_digit(peek()) && !number(minutes, 2)) return false;
    stamp_.offset = ((hours * 60) + minutes) * (is_west ? -60 : 60);
    return hours <= 14 && minutes < 60 && minutes % 15 == 0 && !is_digit(peek()) && !is_letter(peek()) &&
           (peek() != '.' || !is_digit(peek(1)));
  }

  const char* at_;
  const char* end_;
  Stamp stamp_;
};

/// Flattened, a reader can keep its place in a register.
template <bool (StampReader::*kNotation)()>
[[gnu::flatten, gnu::noinline]] std::optional<Stamp> read_as(std::string_view text) {
  StampReader reader(text);
  return reader.result((reader.*kNotation)());
}

/// Where `format` has its first %f.
std::size_t fraction_in(std::string_view format) {
  std::size_t at = format.find('%');
  while (at != std::string_view::npos && format.substr(at, 2) != "%f") at = format.find('%', at + 2);
  return at;
}

std::optional<Stamp> read_custom(std::string_view text, std::string_view format) {
  constexpr std::size_t kMaxStampBytes = 255;
  // strptime sets only what the format has.
  constexpr int kUnset = -99'999;
  std::tm parts{.tm_mday = 0, .tm_mon = 0, .tm_year = kUnset, .tm_gmtoff = kUnset};
  std::array<char, kMaxStampBytes + 1> copy;
  const char* at = copy.data();
  const std::size_t size = text.copy(copy.data(), kMaxStampBytes);
  copy[size] = '\0';
  const auto read = [&](std::string_view part) {
    thread_local std::string terminated;
    at = strptime(at, terminated.assign(part).c_str(), &parts);
    return at != nullptr;
  };
  const std::size_t split = fraction_in(format);
  if (!read(format.substr(0, split))) return std::nullopt;
  const bool has_fraction = split != std::string_view::npos;
  // A fraction after the last seconds counts even if the format does not ask for it.
  const bool adds_fraction = !has_fraction && (*at == '.' || *at == ',') && is_digit(at[1]) &&
                             (format.ends_with("%S") || format.ends_with("%T") || format.ends_with("%s"));
  StampReader rest({at + (adds_fraction ? 1 : 0), copy.data() + size});
  if (has_fraction || adds_fraction) rest.fraction();
  const bool has_digits = is_digit(*at);
  at = rest.place();
  if (has_fraction && (!has_digits || !read(format.substr(split + 2)))) return std::nullopt;

  Stamp stamp{.seconds = (parts.tm_hour * kHour) + (parts.tm_min * 60) + parts.tm_sec, .nanos = rest.nanos()};
  if (parts.tm_year != kUnset) stamp.year = parts.tm_year + 1900;
  if (parts.tm_year != kUnset || parts.tm_mday != 0) {
    stamp.month = parts.tm_mon + 1;
    stamp.day = std::max(parts.tm_mday, 1);
  }
  if (parts.tm_gmtoff != kUnset) stamp.offset = static_cast<int>(parts.tm_gmtoff);
  return stamp;
}

}  // namespace

Instant Stamp::instant(Seconds latest) const {
  const auto on = [&](Seconds midnight) {
    return offset != kUnknown ? midnight + seconds - offset : from_local(midnight + seconds);
  };
  if (year != kUnknown) {
    // Programs write the years 1 and 9999 for no time at all.
    const std::optional<Seconds> midnight = start_of_day(year, month, day);
    return midnight && year >= 1900 && year <= 2200 ? to_instant(on(*midnight), nanos) : kNoTime;
  }
  // Two leap years are at most this far apart. In a zone to the east, the next day may have begun.
  constexpr int kMaxYearsBack = 8;
  const Seconds last_day = (floor_divide(latest, kDay) + 1) * kDay;
  const int last_year = year_of(last_day);
  for (int back = 0; back <= kMaxYearsBack + 1; ++back) {
    const std::optional<Seconds> midnight =
        month == kUnknown ? last_day - (back * kDay) : start_of_day(last_year - back, month, day);
    if (!midnight || *midnight > last_day) continue;
    if (const Seconds time = on(*midnight); time <= latest) return to_instant(time, nanos);
  }
  return kNoTime;
}

std::optional<Stamp> read_stamp(std::string_view text, Notation notation, std::string_view custom) {
  switch (notation) {
    case Notation::Iso: return read_as<&StampReader::iso>(text);
    case Notation::MonthName: return read_as<&StampReader::month_name>(text);
    case Notation::DayMonthName: return read_as<&StampReader::day_month_name>(text);
    case Notation::Glog: return read_as<&StampReader::glog>(text);
    case Notation::Logcat: return read_as<&StampReader::logcat>(text);
    case Notation::Compact: return read_as<&StampReader::compact>(text);
    case Notation::Spark: return read_as<&StampReader::spark>(text);
    case Notation::DayFirst: return read_as<&StampReader::numeric<true>>(text);
    case Notation::MonthFirst: return read_as<&StampReader::numeric<false>>(text);
    case Notation::ShortDate: return read_as<&StampReader::any_short_date>(text);
    case Notation::Epoch: return read_as<&StampReader::epoch>(text);
    case Notation::Custom: break;
  }
  return read_custom(text, custom);
}

std::optional<std::string> problem_with_custom(std::string_view custom) {
  if (custom.find('%') == std::string_view::npos)
    return "write it as for strptime, such as '%d/%m/%Y %H:%M:%S'";
  constexpr std::string_view kConversions = "%aAbBcCdDeEfFgGhHIjklmMnOprRsStTuUVwWxXyYzZ_-0^#";
  for (std::size_t at = custom.find('%'); at != std::string_view::npos; at = custom.find('%', at + 2)) {
    if (at + 1 == custom.size() || kConversions.find(custom[at + 1]) == std::string_view::npos)
      return "strptime has no such conversion; a fraction of a second is %f";
  }
  return std::nullopt;
}

std::optional<Stamp> parse_iso(std::string_view text) {
  StampReader reader(text);
  return reader.result(reader.whole_iso());
}

}  // namespace rxgrep
