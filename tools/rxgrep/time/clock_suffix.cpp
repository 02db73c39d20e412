#include "time/clock_suffix.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "time/layouts.h"

namespace rxgrep {
namespace {

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_capital(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_small(char byte) { return byte >= 'a' && byte <= 'z'; }
constexpr bool is_high(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }
constexpr char byte_at(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : '\0'; }

/// Whether there were any.
bool skip_blanks(std::string_view& text) {
  const std::size_t size = text.size();
  for (std::size_t blank = 1; blank != 0; text.remove_prefix(blank)) {
    blank = text.starts_with(' ') || text.starts_with('\t') ? 1 : 0;
    if (!is_high(byte_at(text, 0))) continue;
    for (const std::string_view special : {"\u00A0", "\u202F", "\u2009"})
      blank = text.starts_with(special) ? special.size() : blank;
  }
  return text.size() != size;
}

/// It runs on through what joins the parts of a name, so that the host `pm-2` is no half-day.
std::string_view first_word(std::string_view text) {
  static constexpr std::array<bool, 256> kIsInWord = [] {
    std::array<bool, 256> all{};
    for (std::size_t code = 0; code < all.size(); ++code) {
      const auto byte = static_cast<char>(code);
      // Those two bytes start the special blanks.
      all[code] = is_digit(byte) || is_capital(byte) || is_small(byte) ||
                  (is_high(byte) && code != 0xC2 && code != 0xE2) ||
                  std::string_view("._-+/").find(byte) != std::string_view::npos;
    }
    return all;
  }();
  constexpr std::size_t kMaxWordBytes = 40;
  const std::size_t limit = std::min(text.size(), kMaxWordBytes);
  std::size_t size = 0;
  while (size < limit && kIsInWord[static_cast<unsigned char>(text[size])]) ++size;
  return text.substr(0, size);
}

/// "PM" of "PM-0500", and "2024" of "2024+01:00".
std::string_view before_offset(std::string_view word) {
  const std::size_t sign = word.find_first_of("+-");
  if (sign == std::string_view::npos) return word;
  const std::string_view digits = word.substr(sign + 1);
  const bool is_offset = (digits.size() == 4 || (digits.size() == 2 && !is_small(word[0]))) &&
                         std::ranges::all_of(digits, is_digit);
  return is_offset ? word.substr(0, sign) : word;
}

bool is_in_area(std::string_view name) {
  constexpr auto kAreas = std::to_array<std::string_view>(
      {"Africa/", "America/", "Antarctica/", "Arctic/", "Asia/", "Atlantic/", "Australia/", "Brazil/",
       "Canada/", "Chile/", "Etc/", "Europe/", "Indian/", "Mexico/", "Pacific/", "US/"});
  return std::ranges::any_of(kAreas, [&](std::string_view area) { return name.starts_with(area); });
}

/// The size of a name such as "Central European Summer Time" at the start of `text`, or 0.
std::size_t long_zone_name_size(std::string_view text) {
  constexpr std::size_t kMaxNameBytes = 48;
  if (text.substr(0, kMaxNameBytes).find(" Time") == std::string_view::npos) return 0;
  static const rxjit::Regex kName(
      R"(\A(?:(?:[A-Z][\w.]* ){1,4}(?:Standard|Daylight|Summer|Mean|Universal) Time|(?:Central|Eastern|Mountain|Pacific) Time)\b)",
      {.unicode = false});
  const std::optional<rxjit::Match> name = kName.find(text);
  return name ? name->end() : 0;
}

/// Whether it starts as most messages do, with a level in capitals or a host in small letters, and no suffix
/// does.
bool starts_message(std::string_view text, SuffixRules rules) {
  if (text.size() < 4 || text[0] != ' ') return false;
  const char first = text[1];
  if (is_small(first)) return first != 'a' && first != 'p' && first != 'u' && first != 'g';
  return is_capital(first) && is_capital(text[2]) && is_capital(text[3]) && first != 'U' && first != 'G' &&
         !rules.has_weekday && !rules.is_localized && !may_start_abbreviation(text.substr(1));
}

class SuffixReader {
 public:
  SuffixReader(std::string_view text, SuffixRules rules, Stamp& stamp)
      : rest_(text), rules_(rules), stamp_(stamp) {}

  [[gnu::flatten, gnu::noinline]] std::string_view read() {
    for (bool is_first = true;; is_first = false) {
      text_ = rest_;
      is_apart_ = skip_blanks(text_);
      word_ = first_word(text_);
      const bool is_read = (is_first && rules_.takes_half_day && read_half_day()) ||
                           (!stamp_.names_zone() && (read_offset(false) || read_zone_name())) ||
                           (rules_.takes_year && read_year());
      if (!is_read || (stamp_.names_zone() && !rules_.takes_year)) return rest_;
    }
  }

  /// All of the text, which is known to be a zone.
  void read_whole_zone() {
    text_ = word_ = rest_;
    if (read_offset(true) || take_known_zone(word_)) return;
    stamp_.zone = Zone::named(word_);
    stamp_.has_unknown_zone = stamp_.zone == nullptr;
  }

 private:
  bool take(std::size_t size) {
    rest_ = text_.substr(size);
    return true;
  }

  bool read_half_day() {
    constexpr std::size_t kMaxHalfDayBytes = 12;
    const int first = byte_at(word_, 0) | 0x20;
    if (first != 'a' && first != 'p' && !rules_.is_localized && !is_high(byte_at(word_, 0))) return false;
    const std::string_view word = before_offset(word_);
    if (word.empty() || word.size() > kMaxHalfDayBytes) return false;
    std::size_t size = word.size();
    HalfDay half = english_half_day(word);
    // Spanish has "p. m.".
    if (std::string_view after = text_.substr(size); size == 2 && word[1] == '.' && skip_blanks(after) &&
                                                     (after.starts_with("m.") || after.starts_with("M."))) {
      half = english_half_day(std::string{word[0], 'm'});
      size = text_.size() - after.size() + 2;
    }
    // In small letters, those of other languages are also words and the names of hosts.
    const bool may_be_foreign = is_high(word[0]) || (rules_.is_localized && is_capital(word[0]) &&
                                                     std::ranges::none_of(word, is_small) &&
                                                     (word.size() <= 3 || word.ends_with('.')));
    if (half == HalfDay::None && may_be_foreign) half = foreign_half_day(word);
    apply_half_day(half, stamp_);
    return half != HalfDay::None && take(size);
  }

  bool read_offset(bool is_sure) {
    const bool has_sign = (text_.starts_with('+') || text_.starts_with('-')) && is_digit(byte_at(text_, 1));
    if (!has_sign && !text_.starts_with("−") && !text_.starts_with("UTC") && !text_.starts_with("GMT"))
      return false;
    const std::optional<StampPattern::Match> match = offset_pattern().match(text_);
    if (!match) return false;
    const int hours = match->number(Part::Hour);
    const int minutes = match->number(Part::Minute);
    const bool is_west = (*match)[Part::Sign] != "+";
    const std::string_view after = text_.substr(match->size());
    const char next = byte_at(after, 0);
    const bool is_measure =
        is_capital(next) || is_small(next) || (next == '.' && is_digit(byte_at(after, 1)));
    if (is_sure && !after.empty()) return false;
    if (hours > 14 || minutes >= 60 || (!is_sure && (minutes % 15 != 0 || is_measure))) return false;
    if (!is_sure && !match->has(Part::Zone)) {
      const bool has_one_digit = (*match)[Part::Hour].size() == 1;
      if (has_one_digit && (!match->has(Part::Minute) || text_.substr(0, match->size()).find(':') != 2))
        return false;
      // "-12 dBm" is a message, but no count starts with a zero. PostgreSQL writes "-10 [pid]" and "-10 LOG".
      const bool may_be_count = is_apart_ && is_west && hours >= 10 && !match->has(Part::Minute);
      const bool has_unit = next == ' ' && (is_small(byte_at(after, 1)) || is_small(byte_at(after, 2)));
      if (may_be_count && has_unit && !rules_.has_weekday) return false;
    }
    stamp_.offset = static_cast<int>(((hours * kHour) + (minutes * kMinute)) * (is_west ? -1 : 1));
    return take(match->size());
  }

  bool take_known_zone(std::string_view name) {
    if (name == "Z" || name == "UTC" || name == "GMT" || name == "UT" || name == "utc" || name == "gmt") {
      stamp_.offset = 0;
    } else if (name.size() <= 5) {
      stamp_.abbreviation = find_abbreviation(name);
    } else if (name.find('/') != std::string_view::npos && is_in_area(name)) {
      stamp_.zone = Zone::named(name);
      stamp_.has_unknown_zone = stamp_.zone == nullptr;
    }
    return stamp_.names_zone();
  }

  bool read_zone_name() {
    const char first = byte_at(text_, 0);
    if (!is_apart_ && (first == 'Z' || first == 'z') && !is_capital(byte_at(text_, 1)) &&
        !is_small(byte_at(text_, 1)))
      return take_known_zone("Z") && take(1);
    if (first == '[' || first == '(') {
      const std::string_view name = first_word(text_.substr(1));
      return byte_at(text_, name.size() + 1) == (first == '[' ? ']' : ')') && name.size() > 1 &&
             is_capital(name[0]) && take_known_zone(name) && take(name.size() + 2);
    }
    if (!is_capital(first) && first != 'u' && first != 'g') return false;
    std::string_view name = word_;
    while (name.ends_with('.') || name.ends_with('-')) name.remove_suffix(1);
    if (take_known_zone(name)) return take(name.size());

    std::size_t size = is_small(byte_at(word_, 1)) || word_.ends_with('.') ? long_zone_name_size(text_) : 0;
    // `date` writes the zone between the clock and the year.
    if (rules_.has_weekday && rules_.takes_year &&
        year_at(text_.substr(std::min(word_.size() + 1, text_.size()))))
      size = word_.size();
    if (size > 0 &&
        (text_.starts_with("Coordinated Universal Time") || text_.starts_with("Greenwich Mean Time")))
      return take_known_zone("UTC") && take(size);
    stamp_.has_unknown_zone = size > 0;
    return size > 0 && take(size);
  }

  static std::optional<int> year_at(std::string_view text) {
    std::string_view word = before_offset(first_word(text));
    if (word.ends_with('.')) word.remove_suffix(1);
    int year = 0;
    const bool is_number =
        word.size() == 4 && std::from_chars(word.begin(), word.end(), year).ptr == word.end();
    return is_number && year >= 1900 && year <= 2200 ? std::optional(year) : std::nullopt;
  }

  bool read_year() {
    // Go writes a zone's abbreviation after its offset.
    const bool has_abbreviation = stamp_.offset != Stamp::kUnknown && find_abbreviation(word_) != nullptr;
    if (has_abbreviation) return take(word_.size());
    const std::optional<int> year = is_apart_ && is_digit(byte_at(word_, 0)) ? year_at(text_) : std::nullopt;
    if (!year) return false;
    stamp_.year = *year;
    stamp_.is_year_apart = !rules_.has_weekday;
    rules_.takes_year = false;
    return take(4);
  }

  std::string_view rest_;  // After all that has been read.
  std::string_view text_;  // The same, after its blanks.
  std::string_view word_;
  bool is_apart_ = false;
  SuffixRules rules_;
  Stamp& stamp_;
};

}  // namespace

std::string_view read_suffix(std::string_view text, SuffixRules rules, Stamp& stamp) {
  return starts_message(text, rules) ? text : SuffixReader(text, rules, stamp).read();
}

void read_zone(std::string_view word, Stamp& stamp) { SuffixReader(word, {}, stamp).read_whole_zone(); }

void apply_half_day(HalfDay half, Stamp& stamp) {
  constexpr Seconds kHalfDay = kDay / 2;
  if (half != HalfDay::None && stamp.seconds < kHalfDay + kHour)
    stamp.seconds = (stamp.seconds % kHalfDay) + (half == HalfDay::Afternoon ? kHalfDay : 0);
}

}  // namespace rxgrep
