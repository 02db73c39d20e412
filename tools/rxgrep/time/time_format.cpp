#include "time/time_format.h"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "decode/json_object.h"
#include "decode/plain_text.h"

namespace rxgrep {
namespace {

constexpr std::size_t kNotations = static_cast<std::size_t>(Notation::Custom) + 1;
constexpr std::size_t kMaxPrefixBytes = 2048;
constexpr std::size_t kAnyWords = 64;

/// The likeliest come first.
constexpr auto kTimeKeys = std::to_array<std::string_view>(
    {"@timestamp", "timestamp", "time", "ts", "@t", "t", "Timestamp", "Time", "timeMillis", "asctime",
     "datetime", "eventTime", "__REALTIME_TIMESTAMP", "date", "created"});

/// So many of those name a time even in a log that is not JSON.
constexpr std::size_t kSureTimeKeys = 5;

bool is_blank(char byte) { return byte == ' ' || byte == '\t'; }

std::string_view without_indent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

/// After syslog's priority and version, and a bracket or a quote.
std::string_view after_opening(std::string_view line) {
  if (line.starts_with('<')) {
    const std::size_t end = line.find_first_not_of("0123456789", 1);
    if (end != std::string_view::npos && line[end] == '>') line.remove_prefix(end + 1);
    if (line.starts_with("1 ")) line.remove_prefix(2);
  }
  return line.substr(line.starts_with('[') || line.starts_with('"') ? 1 : 0);
}

/// Gives `visit` the rest of the line from the start of each later word, and how many come before it, until
/// it returns true. A file's name with a date in it is one word, and all in brackets or quotes counts as one.
void for_each_later_word(std::string_view line, std::size_t max_words, const auto& visit) {
  static constexpr std::array<bool, 256> kParts = [] {
    std::array<bool, 256> parts{};
    for (const char each : std::string_view(" \t[]()<>\"'=|,;"))
      parts[static_cast<unsigned char>(each)] = true;
    return parts;
  }();
  const auto parts_words = [&](std::size_t at) { return kParts[static_cast<unsigned char>(line[at])]; };
  const std::size_t end = std::min(line.size(), kMaxPrefixBytes);
  std::size_t depth = 0;
  bool is_quoted = false;
  std::size_t words = 0;
  for (std::size_t at = 0; at < end && max_words > 0;) {
    bool was_outside = false;
    while (at < end && !parts_words(at)) ++at;
    const bool follows_word = at > 0;
    for (; at < end && parts_words(at); ++at) {
      was_outside |= depth == 0 && !is_quoted;
      is_quoted ^= line[at] == '"';
      if (line[at] == '[') ++depth;
      if (line[at] == ']' && depth > 0) --depth;
    }
    words += follows_word && was_outside ? 1 : 0;
    if (at == end || words > max_words) return;
    if (follows_word && visit(line.substr(at), std::max<std::size_t>(words, 1))) return;
  }
}

std::optional<Stamp> read_unmistakable(std::string_view text) {
  for (std::size_t each = 0; each <= static_cast<std::size_t>(kLastUnmistakable); ++each) {
    if (const std::optional<Stamp> stamp = read_stamp(text, Notation(each))) return stamp;
  }
  return std::nullopt;
}

/// As in `192.0.2.1 - - [14/Mar/2024:06:30:00 +0000]`.
std::optional<Stamp> read_access_log(std::string_view line) {
  const std::size_t bracket = line.substr(0, kMaxPrefixBytes).find('[', 1);
  if (bracket == std::string_view::npos || line.size() < bracket + 13 || line[bracket + 12] != ':')
    return std::nullopt;
  return read_stamp(line.substr(bracket + 1), Notation::DayMonthName);
}

std::optional<Stamp> read_json_value(std::string_view value, std::string_view custom, bool may_be_epoch) {
  // As in MongoDB's {"$date": "..."}.
  if (value.starts_with('{')) {
    const std::optional<JsonMember> inner = JsonObject(value).next();
    return inner && !inner->value.starts_with('{') ? read_json_value(inner->value, custom, may_be_epoch)
                                                   : std::nullopt;
  }
  std::string unescaped;
  if (value.starts_with('"') && value.find('\\') != std::string_view::npos)
    append_unescaped(unescaped, value);
  value = !unescaped.empty() ? unescaped : value.substr(value.starts_with('"') ? 1 : 0);
  if (!custom.empty()) return read_stamp(value, Notation::Custom, custom);
  const std::optional<Stamp> stamp = read_unmistakable(value);
  return stamp || !may_be_epoch ? stamp : read_stamp(value, Notation::Epoch);
}

bool is_time_key(std::string_view key) { return std::ranges::find(kTimeKeys, key) != kTimeKeys.end(); }

bool is_sure_time_key(std::string_view key) {
  return std::ranges::find(kTimeKeys, key) < kTimeKeys.begin() + kSureTimeKeys;
}

/// As in `[ERROR] 2024-03-14 06:30:00`, `E, [2024-...` and `level=info ts=2024-...`.
std::optional<Stamp> read_after_labels(std::string_view line) {
  static constexpr auto kLabels = std::to_array<std::string_view>(
      {"trace", "debug", "info", "notice", "warn", "warning", "error", "severe", "critical", "fatal", "d",
       "i", "w", "e", "f", "level", "time", "ts", "timestamp"});
  constexpr std::size_t kMaxLabels = 3;
  for (std::size_t count = 0; count < kMaxLabels; ++count) {
    const std::string_view word = line.substr(0, line.substr(0, 10).find_first_of(" ]:,=\""));
    const auto is_word = [&](std::string_view label) {
      return std::ranges::equal(label, word, [](char a, char b) { return a == (b | 0x20); });
    };
    if (std::ranges::none_of(kLabels, is_word)) break;
    line.remove_prefix(std::min(line.find_first_not_of(" []:,=\"", word.size()), line.size()));
    if (const std::optional<Stamp> stamp = read_unmistakable(line)) return stamp;
  }
  return std::nullopt;
}

/// Under the input's key, or else under a usual one.
std::optional<Stamp> find_in_json(std::string_view line, const TimeFormat& format) {
  std::optional<Stamp> other;
  JsonObject object(line);
  while (const std::optional<JsonMember> member = object.next()) {
    if (member->key == format.json_key) return read_json_value(member->value, format.custom, true);
    if (!other && (format.json_key ? is_time_key(member->key) : is_sure_time_key(member->key)))
      other = read_json_value(member->value, format.custom, true);
  }
  return other;
}

std::optional<Stamp> find_in_plain(std::string_view line, const TimeFormat& format) {
  if (format.is_indented) line = without_indent(line);
  if (line.empty() || is_blank(line.front())) return std::nullopt;
  std::optional<Stamp> stamp = line.front() == '{' ? find_in_json(line, format) : std::nullopt;
  if (stamp || (format.json_key && line.front() == '{')) return stamp;
  const std::string_view start = after_opening(line);
  stamp = read_stamp(start, format.notation, format.custom);
  if (stamp) return stamp;
  if (!format.custom.empty() && start.size() != line.size())
    stamp = read_stamp(line, Notation::Custom, format.custom);
  const auto read_word = [&](std::string_view rest, std::size_t) {
    stamp = read_stamp(rest, format.notation, format.custom);
    return stamp.has_value();
  };
  if (!stamp) for_each_later_word(line, format.max_words, read_word);
  if (stamp || !format.custom.empty()) return stamp;
  stamp = read_access_log(line);
  if (!stamp) stamp = read_unmistakable(start);
  return stamp ? stamp : read_after_labels(start);
}

/// Each line votes for what its first timestamp could be.
class Ballot {
 public:
  explicit Ballot(std::string_view custom) : custom_(custom) {}

  void add(std::string_view line) {
    ++lines_;
    if (line.front() == '{' && add_json(line)) return;
    // Beside a date, a number of ten digits is an id.
    if (read_stamp(line, Notation::Epoch) && line.find_first_not_of("0123456789.") == kEpochDigits) {
      bool has_date = false;
      for_each_later_word(line, kMaxWordsBeforeEpoch, [&](std::string_view rest, std::size_t words) {
        return has_date = read_unmistakable(rest) && add_place(rest, words);
      });
      if (has_date) return;
    }
    // A format that starts with a bracket has it.
    if (add_place(after_opening(line), 0) || (!custom_.empty() && add_place(line, 0))) return;
    for_each_later_word(line, kAnyWords,
                        [&](std::string_view rest, std::size_t words) { return add_place(rest, words); });
  }

  [[nodiscard]] Detection result() const {
    Detection best{{.notation = custom_.empty() ? Notation::Iso : Notation::Custom, .custom = custom_}};
    std::size_t best_score = 0;
    for (std::size_t each = 0; each < kNotations; ++each) {
      const auto [score, max_words] = score_of(Notation(each));
      if (score <= best_score) continue;
      best_score = score;
      best.format.notation = Notation(each);
      best.format.max_words = max_words;
    }
    best.format.json_key = best_key();
    best.is_found = best_score > 0 || best.format.json_key;
    const Notation notation = best.format.notation;
    const bool is_numeric = notation == Notation::DayFirst || notation == Notation::MonthFirst;
    best.is_ambiguous =
        notation == Notation::ShortDate || (is_numeric && shows_day_first_ == shows_month_first_);
    return best;
  }

 private:
  // A timestamp at the start of a line outweighs so many inside one, which may be dates in messages.
  static constexpr std::size_t kStartWeight = 10;
  // The share of the lines, as a divisor, that must have a date inside, a number inside, or a number at the
  // start.
  static constexpr std::size_t kDateInside = 20;
  static constexpr std::size_t kNumberInside = 2;
  static constexpr std::size_t kNumberAtStart = 10;
  // The share of the timestamps inside lines that makes a place the usual one, and that adds the place after
  // it.
  static constexpr std::size_t kUsualPlace = 10;
  static constexpr std::size_t kAdjoiningPlace = 50;
  static constexpr std::size_t kMaxWordsBeforeEpoch = 5;
  static constexpr std::size_t kEpochDigits = 10;

  struct Votes {
    std::size_t at_start = 0;
    std::vector<std::size_t> words_before;
  };

  bool add_json(std::string_view line) {
    bool has_time = false;
    JsonObject object(line);
    while (const std::optional<JsonMember> member = object.next()) {
      if (!read_json_value(member->value, custom_, is_time_key(member->key))) continue;
      has_time = true;
      keys_.try_emplace(std::string(member->key), KeyVotes{0, keys_.size()}).first->second.lines++;
    }
    json_lines_ += has_time ? 1 : 0;
    return has_time;
  }

  /// Whether the line need be read no further.
  bool add_place(std::string_view text, std::size_t words) {
    const auto votes_for = [&](Notation notation) {
      if (!read_stamp(text, notation, custom_)) return false;
      Votes& votes = votes_[static_cast<std::size_t>(notation)];
      words == 0 ? void(++votes.at_start) : votes.words_before.push_back(words);
      return true;
    };
    if (!custom_.empty()) return votes_for(Notation::Custom);
    for (std::size_t each = 0; each <= static_cast<std::size_t>(kLastUnmistakable); ++each) {
      if (votes_for(Notation(each))) return true;
    }
    const bool is_day_first = votes_for(Notation::DayFirst);
    const bool is_month_first = votes_for(Notation::MonthFirst);
    shows_day_first_ |= is_day_first && !is_month_first;
    shows_month_first_ |= is_month_first && !is_day_first;
    if (is_day_first || is_month_first || votes_for(Notation::ShortDate)) return true;
    // A long number may be anything, so it must come early, and what follows gets its turn.

    return words <= kMaxWordsBeforeEpoch && votes_for(Notation::Epoch) && words == 0;
  }

  /// With the words that may come before it.
  std::pair<std::size_t, std::size_t> score_of(Notation notation) const {
    const Votes& votes = votes_[static_cast<std::size_t>(notation)];
    const std::vector<std::size_t>& words = votes.words_before;
    const bool is_number = notation == Notation::Epoch;

    const std::size_t inside =
        words.size() * (is_number ? kNumberInside : kDateInside) >= lines_ ? words.size() : 0;
    const std::size_t at_start = !is_number || votes.at_start * kNumberAtStart >= lines_ ? votes.at_start : 0;
    const std::size_t weight = is_number ? 1 : 2;
    if (inside <= at_start * kStartWeight) return {at_start * kStartWeight * weight, 0};
    // The first usual place, and those that adjoin it. Dates in messages come later.
    const auto count_at = [&](std::size_t place) {
      return static_cast<std::size_t>(std::ranges::count(words, place));
    };
    std::size_t place = 1;
    while (place < kAnyWords && count_at(place) * kUsualPlace < words.size()) ++place;
    while (count_at(place + 1) * kAdjoiningPlace >= words.size()) ++place;
    return {inside * weight, place};
  }

  /// Of the keys that most objects have, the likeliest.
  [[nodiscard]] std::optional<std::string> best_key() const {
    std::size_t others = 0;
    for (const Votes& votes : votes_) others += votes.at_start;
    if (json_lines_ == 0 || json_lines_ * kStartWeight < others) return std::nullopt;
    const auto rank = [&](const auto& entry) {
      const auto& [key, votes] = entry;
      return std::tuple(2 * votes.lines <= json_lines_, std::ranges::find(kTimeKeys, key), votes.order);
    };
    return std::ranges::min_element(keys_, {}, rank)->first;
  }

  struct KeyVotes {
    std::size_t lines;
    std::size_t order;
  };

  std::string_view custom_;
  std::size_t lines_ = 0;
  std::size_t json_lines_ = 0;
  std::array<Votes, kNotations> votes_;
  std::map<std::string, KeyVotes> keys_;
  bool shows_day_first_ = false;
  bool shows_month_first_ = false;
};

}  // namespace

std::optional<Stamp> TimeFormat::find_in(std::string_view line) const {
  // Most lines start with theirs.
  const bool tries_start = max_words == 0 && notation != Notation::Custom;
  std::optional<Stamp> stamp = tries_start ? read_stamp(after_opening(line), notation) : std::nullopt;
  if (!stamp) stamp = find_in_plain(line, *this);
  if (!stamp && line.substr(0, kMaxPrefixBytes).find(kEscape) != std::string_view::npos) {
    thread_local PlainText plain;
    stamp = find_in_plain(plain.of(line, {.colors = true}), *this);
  }
  return stamp;
}

Detection detect_time_format(std::string_view sample, char terminator, std::string_view custom) {
  PlainText plain;
  sample = plain.of(sample, {.colors = true});
  Detection detection;
  for (const bool is_indented : {false, true}) {
    Ballot ballot(custom);
    for (std::size_t start = 0, end = 0; start < sample.size(); start = end + 1) {
      end = std::min(sample.find(terminator, start), sample.size());
      const std::string_view line = sample.substr(start, end - start);
      const std::string_view bare = without_indent(line);
      if (bare.size() > 1 && (is_indented || bare.size() == line.size())) ballot.add(bare);
    }
    detection = ballot.result();
    detection.format.is_indented = is_indented && detection.is_found;
    if (detection.is_found) break;
  }
  return detection;
}

}  // namespace rxgrep
