// Each line votes for the layout and the place of its first timestamp, or for the keys that have one.

#include "time/detection.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "common/text.h"
#include "decode/plain_text.h"
#include "time/places.h"

namespace rxgrep {
namespace {

// A timestamp at the start of a line outweighs so many inside one, which may be dates in messages.
constexpr std::size_t kStartWeight = 10;
// The share of the lines, as a divisor, that must have a date inside, a number inside, or a number at the
// start.
constexpr std::size_t kDateInside = 20;
constexpr std::size_t kNumberInside = 2;
constexpr std::size_t kNumberAtStart = 10;
// The share of the timestamps inside lines that makes a place the usual one, and that adds the place after
// it.
constexpr std::size_t kUsualPlace = 10;
constexpr std::size_t kAdjoiningPlace = 50;
// How many words may come before a date, and before a number.
constexpr std::size_t kMaxWordsBeforeDate = 64;
constexpr std::size_t kMaxWordsBeforeEpoch = 5;
constexpr std::size_t kEpochDigits = 10;

/// Whether a word of `text` is a time of day. A date that comes after one is in the message, even if the
/// timestamp's layout is not known.
bool has_clock(std::string_view text) {
  if (text.find(':') == std::string_view::npos) return false;
  static const rxjit::Regex kClock(R"((?:^|[ \t\[(])\d\d?:\d\d:\d\d(?:[^:0-9a-f]|:\d{3}))",
                                   {.unicode = false});
  return kClock.is_match(text);
}

class Ballot {
 public:
  /// With a `given` layout, that is the only one on it.
  Ballot(const StampLayout* given, const TimeSettings& settings)
      : layouts_(given != nullptr ? std::span(given, 1) : usual_layouts()),
        format_{.layout = layouts_.data(), .languages = {true, settings.language}},
        field_(settings.field),
        votes_(layouts_.size()) {}

  void add(std::string_view line) {
    ++lines_;
    if ((line.front() == '{' || field_) && add_keys(line)) return;
    if (field_ || add_date_after_id(line)) return;
    // A format that starts with a bracket has it.
    if (add_place(after_opening(line), 0) || (is_given() && add_place(line, 0))) return;
    const std::size_t object = start_of_object(line);
    bool has_tried_keys = line.front() == '{';
    for_each_later_word(line, kMaxWordsBeforeDate, [&](std::string_view rest, std::size_t words) {
      const std::size_t at = line.size() - rest.size();
      const bool is_keyed = at > object || (follows_key(line, at) && format_.read_value(rest, true));
      if (is_keyed && !std::exchange(has_tried_keys, true) && add_keys(line)) return true;
      if (!is_given() && !may_start_stamp(rest)) return false;
      return (!is_given() && has_clock(line.substr(0, at))) || add_place(rest, words);
    });
  }

  [[nodiscard]] Detection result() const {
    Detection best{format_};
    std::size_t best_score = 0;
    for (std::size_t each = 0; each < layouts_.size(); ++each) {
      const auto [score, max_words] = score_of(each);
      if (score <= best_score) continue;
      best_score = score;
      best.format.layout = &layouts_[each];
      best.format.max_words = max_words;
    }
    const StampLayout::Kind kind = best.format.layout->kind;
    const bool is_numeric = kind == StampLayout::Kind::DayFirst || kind == StampLayout::Kind::MonthFirst;
    if (kind == StampLayout::Kind::Unordered || (is_numeric && shows_day_first_ == shows_month_first_)) {
      best.doubt =
          std::string("its dates are ambiguous, as nothing shows which number is the day and which the ") +
          "month; give their format, as in --time-format='%d/%m/" + (is_numeric ? "%Y" : "%y") + " %H:%M:%S'";
    }
    choose_key(best);
    best.is_found = best_score > 0 || best.format.key;
    best.stamps = stamps_;
    best.format.has_zones = 2 * with_zone_ > stamps_;
    best.format.has_years_apart = 2 * with_year_apart_ > stamps_;
    return best;
  }

 private:
  struct Votes {
    std::size_t at_start = 0;
    std::vector<std::size_t> words_before;
  };

  struct KeyVotes {
    std::size_t lines;
    std::size_t order;
  };

  [[nodiscard]] bool is_given() const { return layouts_.size() == 1; }

  void count(const Stamp& stamp) {
    ++stamps_;
    with_zone_ += stamp.names_zone() ? 1U : 0U;
    with_year_apart_ += stamp.is_year_apart ? 1U : 0U;
  }

  bool add_keys(std::string_view line) {
    bool has_time = false;
    KeyedValues values(line);
    while (const std::optional<JsonMember> member = values.next()) {
      if (field_ && member->key != field_) continue;
      const std::optional<Stamp> stamp =
          format_.read_value(member->value, field_ || is_time_key(member->key));
      if (!stamp) continue;
      has_time = true;
      count(*stamp);
      keys_.try_emplace(std::string(member->key), KeyVotes{0, keys_.size()}).first->second.lines++;
    }
    if (has_time) ++(line.front() == '{' ? objects_ : keyed_inside_);
    return has_time;
  }

  /// Beside a date, a number of ten digits is an id.
  bool add_date_after_id(std::string_view line) {
    if (is_given() || line.find_first_not_of("0123456789.") != kEpochDigits ||
        !read_stamp(line, layouts_.back()))
      return false;
    bool has_date = false;
    for_each_later_word(line, kMaxWordsBeforeEpoch, [&](std::string_view rest, std::size_t words) {
      const bool is_keyed = follows_key(line, line.size() - rest.size());
      return has_date = !is_keyed && read_unmistakable(rest) && add_place(rest, words);
    });
    return has_date;
  }

  /// Whether the line need be read no further.
  bool add_place(std::string_view text, std::size_t words) {
    using enum StampLayout::Kind;
    if (!is_given() && !may_start_stamp(text)) return false;
    std::optional<StampLayout::Kind> numeric;
    for (std::size_t each = 0; each < layouts_.size(); ++each) {
      const StampLayout::Kind kind = layouts_[each].kind;
      // A long number may be anything, so it must come early, and what follows gets its turn.
      if ((numeric && kind != MonthFirst) || (kind == Epoch && words > kMaxWordsBeforeEpoch)) break;
      const std::optional<Stamp> stamp = read_stamp(text, layouts_[each], format_.languages);
      if (!stamp || (stamp->flaw != Stamp::Flaw::None && stamp->flaw != Stamp::Flaw::AmbiguousMonth))
        continue;
      count(*stamp);
      words == 0 ? void(++votes_[each].at_start) : votes_[each].words_before.push_back(words);
      if (kind != DayFirst && kind != MonthFirst) return kind != Epoch || words == 0;
      if (std::exchange(numeric, kind)) return true;
    }
    shows_day_first_ |= numeric == DayFirst;
    shows_month_first_ |= numeric == MonthFirst;
    return numeric.has_value();
  }

  /// With the words that may come before it.
  [[nodiscard]] std::pair<std::size_t, std::size_t> score_of(std::size_t layout) const {
    const Votes& votes = votes_[layout];
    const std::vector<std::size_t>& words = votes.words_before;
    const bool is_number = layouts_[layout].kind == StampLayout::Kind::Epoch;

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
    while (place < kMaxWordsBeforeDate && count_at(place) * kUsualPlace < words.size()) ++place;
    while (count_at(place + 1) * kAdjoiningPlace >= words.size()) ++place;
    return {inside * weight, place};
  }

  /// Of the keys that most lines with keys have, the likeliest.
  void choose_key(Detection& detection) const {
    if (keys_.empty()) return;
    const std::size_t keyed = objects_ + keyed_inside_;
    const auto is_usual = [&](const auto& entry) { return 2 * entry.second.lines > keyed; };
    const auto rank = [&](const auto& entry) {
      return std::tuple(!is_usual(entry), std::ranges::find(time_keys(), entry.first), entry.second.order);
    };
    const std::string& key = std::ranges::min_element(keys_, {}, rank)->first;

    std::size_t at_start = 0;
    std::size_t inside = 0;
    for (const Votes& votes : votes_) {
      at_start += votes.at_start;
      inside += votes.words_before.size();
    }
    // A key that does not name a time may be in the messages of a log whose timestamps have none.
    const bool counts_inside = keyed_inside_ * kDateInside >= lines_ &&
                               keyed_inside_ + inside > at_start * kStartWeight &&
                               (is_time_key(key) || keyed_inside_ > inside * kStartWeight);
    detection.format.has_keys_inside = keyed_inside_ > 0 && (field_ || counts_inside);
    if (!detection.format.has_keys_inside && (objects_ == 0 || objects_ * kStartWeight < at_start)) return;
    detection.format.key = key;
    const auto other =
        std::ranges::find_if(keys_, [&](const auto& each) { return each.first != key && is_usual(each); });
    if (other != keys_.end() && !is_time_key(key)) {
      detection.doubt = "its lines have times under both " + tools::for_terminal(key) + " and " +
                        tools::for_terminal(other->first) +
                        ", so which is theirs is ambiguous; name it with --time-field";
    }
  }

  std::span<const StampLayout> layouts_;
  TimeFormat format_;
  const std::optional<std::string>& field_;
  std::vector<Votes> votes_;  // By layout.
  std::map<std::string, KeyVotes> keys_;
  std::size_t lines_ = 0;
  // The lines with a time under a key, which are JSON objects or are not.
  std::size_t objects_ = 0;
  std::size_t keyed_inside_ = 0;
  std::size_t stamps_ = 0;
  std::size_t with_zone_ = 0;
  std::size_t with_year_apart_ = 0;
  bool shows_day_first_ = false;
  bool shows_month_first_ = false;
};

/// Nothing unless the sample has a W3C header that names a column `time`.
std::optional<Detection> detect_columns(std::string_view sample) {
  constexpr std::string_view kDirective = "#Fields:";
  const std::size_t start = sample.find(kDirective);
  if (start == std::string_view::npos || (start > 0 && sample[start - 1] != '\n')) return std::nullopt;
  const std::string_view names = sample.substr(start + kDirective.size());
  std::optional<std::size_t> date;
  std::optional<std::size_t> time;
  Columns columns(names.substr(0, names.find('\n')));
  for (std::size_t index = 0; const std::optional<std::string_view> name = columns.next(); ++index) {
    if (name == "date") date = index;
    if (name == "time") time = index;
  }
  if (!time) return std::nullopt;
  // Windows Firewall says so.
  const bool is_local = sample.substr(0, start).find("#Time Format: Local") != std::string_view::npos;
  return Detection{{.layout = usual_layouts().data(), .columns = {{date.value_or(0), *time, is_local}}},
                   true,
                   0,
                   date ? "" : "its #Fields: has a time but no date; --time-format=%T reads the time alone"};
}

Detection hold_ballot(std::string_view sample, char terminator, const StampLayout* given,
                      const TimeSettings& settings) {
  Detection detection;
  for (const bool is_indented : {false, true}) {
    Ballot ballot(given, settings);
    // The header of a W3C log has the time at which it was opened.
    const bool has_directives = sample.starts_with('#') && sample.find("#Fields:") != std::string_view::npos;
    for (std::size_t start = 0, end = 0; start < sample.size(); start = end + 1) {
      end = std::min(sample.find(terminator, start), sample.size());
      const std::string_view line = sample.substr(start, end - start);
      const std::string_view bare = without_indent(line);
      if (bare.size() > 1 && (is_indented || bare.size() == line.size()) &&
          (!has_directives || line[0] != '#'))
        ballot.add(bare);
    }
    detection = ballot.result();
    detection.format.is_indented = is_indented && detection.is_found;
    if (detection.is_found) break;
  }
  return detection;
}

}  // namespace

Detection detect_time_format(std::string_view sample, char terminator, const TimeSettings& settings) {
  PlainText plain;
  sample = plain.of(sample, {.colors = true});
  std::optional<Detection> detection;
  for (const auto& given : settings.formats) {
    // A format with the day and the month the wrong way round still fits some lines.
    const Detection next = hold_ballot(sample, terminator, given.get(), settings);
    if (!detection || !detection->is_found || (next.is_found && next.stamps > detection->stamps))
      detection = next;
  }
  if (!detection) detection = detect_columns(sample);
  if (!detection) detection = hold_ballot(sample, terminator, nullptr, settings);
  detection->format.has_colors = plain.had_colors();
  return *detection;
}

}  // namespace rxgrep
