#include "time/time_format.h"

#include <algorithm>
#include <array>

#include "decode/plain_text.h"
#include "time/places.h"

namespace rxgrep {
namespace {

using Kind = StampLayout::Kind;

constexpr auto kTimeKeys = std::to_array<std::string_view>(
    {"@timestamp", "timestamp", "time",      "ts",         "@t",
     "t",          "Timestamp", "TimeStamp", "Time",       "_time",
     "timeMillis", "instant",   "asctime",   "datetime",   "time_iso8601",
     "time_local", "log_time",  "eventTime", "event_time", "__REALTIME_TIMESTAMP",
     "date",       "created"});

/// So many of those name a time even in a log whose other lines have no keys.
constexpr std::size_t kSureTimeKeys = 5;

std::optional<Stamp> if_sound(const std::optional<Stamp>& stamp) {
  return stamp && stamp->flaw == Stamp::Flaw::None ? stamp : std::nullopt;
}

/// As in `192.0.2.1 - - [14/Mar/2024:06:30:00 +0000]`.
std::optional<Stamp> read_access_log(std::string_view line) {
  const std::size_t bracket = line.substr(0, kMaxPrefixBytes).find('[', 1);
  if (bracket == std::string_view::npos || line.size() < bracket + 13 || line[bracket + 3] != '/' ||
      line[bracket + 12] != ':')
    return std::nullopt;
  return read_unmistakable(line.substr(bracket + 1));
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

/// Under the input's key, or else under the likeliest of the usual ones.
std::optional<Stamp> find_under_key(std::string_view line, const TimeFormat& format) {
  std::optional<Stamp> best;
  const auto* rank = format.key ? kTimeKeys.end() : kTimeKeys.begin() + kSureTimeKeys;
  KeyedValues values(line);
  while (const std::optional<JsonMember> member = values.next()) {
    if (member->key == format.key) return format.read_value(member->value, true);
    const auto* const found = std::find(kTimeKeys.begin(), rank, member->key);
    if (found == rank) continue;
    if (const std::optional<Stamp> stamp = format.read_value(member->value, true)) {
      best = stamp;
      rank = found;
    }
  }
  return best;
}

/// A server may change its columns in mid-file, so if the usual ones hold no date and time, the first that do
/// count.
std::optional<Stamp> find_in_columns(std::string_view line, const TimeFormat::W3c& usual) {
  if (line.starts_with('#')) return std::nullopt;
  std::string_view date;
  std::string_view time;
  Columns columns(line);
  for (std::size_t index = 0; const std::optional<std::string_view> column = columns.next(); ++index) {
    const bool is_date = column->size() == 10 && (*column)[4] == '-' && (*column)[7] == '-';
    const bool is_time = column->size() >= 5 && (*column)[2] == ':' &&
                         column->find_first_not_of("0123456789:.") == std::string_view::npos;
    if (is_date && (date.empty() || index == usual.date)) date = *column;
    if (is_time && (time.empty() || index == usual.time)) time = *column;
    if (!date.empty() && !time.empty() && index >= std::max(usual.date, usual.time)) break;
  }
  thread_local std::string both;
  both.assign(date).append(1, 'T').append(time).append(usual.is_local ? "" : "Z");
  return read_stamp(both, usual_layouts().front());
}

/// In the input's own layout. Words that only have its form, inside a line, are passed over.
std::optional<Stamp> find_among_words(std::string_view line, const TimeFormat& format) {
  std::optional<Stamp> found;
  const std::size_t end = format.has_keys_inside ? start_of_object(line) : line.size();
  for_each_later_word(line, format.max_words, [&](std::string_view rest, std::size_t) {
    const std::size_t at = line.size() - rest.size();
    if (at > end || (format.has_keys_inside && follows_key(line, at))) return at > end;
    const std::optional<Stamp> stamp = read_stamp(rest, *format.layout, format.languages);
    if (stamp) found = stamp;
    return if_sound(stamp).has_value();
  });
  return found;
}

std::optional<Stamp> find_in_plain(std::string_view line, const TimeFormat& format) {
  if (format.columns) return find_in_columns(line, *format.columns);
  if (format.is_indented) line = without_indent(line);
  if (line.empty() || line.front() == '\t') return std::nullopt;
  // A day or a month of one digit may be padded, as in " 3月 14" and " 4 Mar 2024".
  const bool is_padded = line.size() > 2 && line[0] == ' ' && line[1] >= '1' && line[1] <= '9';
  if (is_padded && format.max_words == 0)
    return if_sound(read_stamp(line.substr(1), *format.layout, format.languages));
  if (line.front() == ' ') return std::nullopt;
  if (line.front() == '{') {
    const std::optional<Stamp> stamp = find_under_key(line, format);
    if (stamp || format.key) return stamp;
  }
  const bool is_given = format.layout->kind == Kind::Given;
  const std::string_view start = after_opening(line);
  std::optional<Stamp> own = read_stamp(start, *format.layout, format.languages);
  // A format that starts with a bracket has it.
  if (!own && is_given && start.size() != line.size())
    own = read_stamp(line, *format.layout, format.languages);
  if (!if_sound(own) && format.max_words > 0) own = find_among_words(line, format);
  if (if_sound(own)) return own;

  std::optional<Stamp> other = format.has_keys_inside ? find_under_key(line, format) : std::nullopt;
  if (!is_given) {
    if (!other) other = read_access_log(line);
    if (!other) other = read_unmistakable(start);
    if (!other) other = read_after_labels(start);
    if (!other && format.max_words > 0 && !format.has_keys_inside) other = find_under_key(line, format);
  }
  return other ? other : own;
}

}  // namespace

std::optional<Stamp> TimeFormat::find_in(std::string_view line) const {
  // Most lines start with theirs.
  const bool tries_start = max_words == 0 && !key && !columns && layout != nullptr && !line.empty() &&
                           static_cast<unsigned char>(line.front()) > ' ';
  std::optional<Stamp> stamp =
      tries_start ? read_stamp(after_opening(line), *layout, languages) : std::nullopt;
  if (layout != nullptr && (!stamp || stamp->flaw != Stamp::Flaw::None || has_colors)) {
    // Colour codes may hide a timestamp, or cut its zone off.
    thread_local PlainText plain;
    const bool is_colored = line.substr(0, kMaxPrefixBytes).find(kEscape) != std::string_view::npos;
    stamp = find_in_plain(is_colored ? plain.of(line, {.colors = true}) : line, *this);
  }
  if (!stamp) return stamp;
  if (!has_zones && stamp->abbreviation != nullptr && stamp->abbreviation->is_word)
    stamp->abbreviation = nullptr;
  if (!has_years_apart && stamp->is_year_apart && stamp->year > year_of(current_instant() / kNanosPerSecond))
    stamp->year = Stamp::kUnknown;
  return stamp;
}

std::optional<Stamp> TimeFormat::read_value(std::string_view value, bool may_be_epoch) const {
  // As in MongoDB's {"$date": "..."}.
  if (value.starts_with('{')) {
    const std::optional<JsonMember> inner = JsonObject(value).next();
    return inner && !inner->value.starts_with('{') ? read_value(inner->value, may_be_epoch) : std::nullopt;
  }
  std::string unescaped;
  if (value.starts_with('"') && value.find('\\') != std::string_view::npos)
    append_unescaped(unescaped, value);
  value = !unescaped.empty() ? unescaped : value.substr(value.starts_with('"') ? 1 : 0);
  if (layout != nullptr && layout->kind == Kind::Given)
    return if_sound(read_stamp(value, *layout, languages));
  const std::optional<Stamp> epoch = may_be_epoch ? read_stamp(value, usual_layouts().back()) : std::nullopt;
  return epoch ? epoch : read_unmistakable(value);
}

std::span<const std::string_view> time_keys() { return kTimeKeys; }

bool is_time_key(std::string_view key) { return std::ranges::find(kTimeKeys, key) != kTimeKeys.end(); }

std::optional<Stamp> read_unmistakable(std::string_view text) {
  if (!may_start_stamp(text)) return std::nullopt;
  for (const StampLayout& layout : usual_layouts()) {
    if (layout.kind != Kind::Unmistakable) break;
    if (const std::optional<Stamp> stamp = if_sound(read_stamp(text, layout))) return stamp;
  }
  return std::nullopt;
}

}  // namespace rxgrep
