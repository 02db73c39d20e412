#include "time/words.h"

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <span>
#include <string>

#include "common/icu.h"

namespace rxgrep {
namespace {

// Each further language adds abbreviations that mean another month in one of these.
constexpr auto kLanguages = std::to_array<const char*>(
    {"af", "ar", "bg", "ca", "cs", "da", "de",      "de_AT", "el", "es", "et", "eu", "fi", "fr", "gl",
     "he", "hi", "hr", "hu", "id", "is", "it",      "ja",    "ko", "lt", "lv", "ms", "nb", "nl", "pl",
     "pt", "ro", "ru", "sk", "sl", "sr", "sr_Latn", "sv",    "th", "tr", "uk", "vi", "zh"});

constexpr std::size_t kAbbreviationLetters = 3;

/// The index of the name that `word` is, or is the start of, in any case.
std::optional<int> index_among(std::span<const std::string_view> names, std::string_view word) {
  if (word.size() < kAbbreviationLetters) return std::nullopt;
  const auto* const found =
      std::find_if(names.data(), names.data() + names.size(), [&](std::string_view name) {
        return std::ranges::equal(word, name.substr(0, word.size()),
                                  [](char a, char b) { return (a | 0x20) == b; });
      });
  return found != names.data() + names.size() ? std::optional(static_cast<int>(found - names.data()))
                                              : std::nullopt;
}

/// Without case and dots.
std::string folded(std::string_view word) {
  const tools::Icu& icu = tools::icu();
  UErrorCode status = U_ZERO_ERROR;
  thread_local const std::unique_ptr<UCaseMap, void (*)(UCaseMap*)> kCases(icu.ucasemap_open("", 0, &status),
                                                                           icu.ucasemap_close);
  std::string text(3 * word.size(), '\0');
  text.resize(static_cast<std::size_t>(
      icu.ucasemap_utf8FoldCase(kCases.get(), text.data(), static_cast<std::int32_t>(text.size()),
                                word.data(), static_cast<std::int32_t>(word.size()), &status)));
  std::erase(text, '.');
  return text;
}

struct Meaning {
  std::string_view language;
  int index;
};
using Vocabulary = std::multimap<std::string, Meaning, std::less<>>;

/// The first `count` symbols of each of the `kinds`, in every language.
Vocabulary load_vocabulary(std::initializer_list<UDateFormatSymbolType> kinds, int count) {
  const tools::Icu& icu = tools::icu();
  Vocabulary words;
  for (const char* const language : kLanguages) {
    UErrorCode status = U_ZERO_ERROR;
    const std::string locale = std::string(language) + "@calendar=gregorian";
    const std::unique_ptr<UDateFormat, void (*)(UDateFormat*)> format(
        icu.udat_open(UDAT_PATTERN, UDAT_PATTERN, locale.c_str(), u"UTC", -1, u"M", -1, &status),
        icu.udat_close);
    for (const UDateFormatSymbolType kind : kinds) {
      for (int index = 0; index < count; ++index) {
        std::array<UChar, 64> wide{};
        std::array<char, 256> text{};
        icu.udat_getSymbols(format.get(), kind, index, wide.data(), wide.size() - 1, &status);
        icu.u_strToUTF8(text.data(), text.size() - 1, nullptr, wide.data(), -1, &status);
        if (U_SUCCESS(status) != 0) words.emplace(folded(text.data()), Meaning{language, index});
      }
    }
  }
  return words;
}

Vocabulary load_months() {
  Vocabulary months = load_vocabulary(
      {UDAT_MONTHS, UDAT_SHORT_MONTHS, UDAT_STANDALONE_MONTHS, UDAT_STANDALONE_SHORT_MONTHS}, 12);
  months.emplace("mrz", Meaning{"de", 2});  // As Windows and Java 8 write it.
  return months;
}

/// Programs abbreviate in their own ways, so the start of a name will do where no name is the whole word.
int look_up_month(const std::string& word, std::string_view language) {
  static const Vocabulary kMonths = load_months();
  for (const std::string_view only : {language, std::string_view()}) {
    int month = 0;
    bool is_whole = false;
    for (auto each = kMonths.lower_bound(word); each != kMonths.end() && each->first.starts_with(word);
         ++each) {
      if (!each->second.language.starts_with(only) || (is_whole && each->first != word)) continue;
      is_whole = each->first == word;
      month = month == 0 || month == each->second.index + 1 ? each->second.index + 1 : kAmbiguousMonth;
    }
    if (month != 0) return month;
  }
  return 0;
}

}  // namespace

int english_month(std::string_view word) {
  static constexpr auto kMonths =
      std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                       "august", "september", "october", "november", "december"});
  return index_among(kMonths, word).value_or(-1) + 1;
}

std::optional<int> english_weekday(std::string_view word) {
  static constexpr auto kDays = std::to_array<std::string_view>(
      {"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"});
  return index_among(kDays, word);
}

int foreign_month(std::string_view word, std::string_view language) {
  // A log has one month on line after line.
  thread_local std::pair<std::string, int> last;
  if (word != last.first)
    last = {std::string(word),
            word.size() < kAbbreviationLetters ? 0 : look_up_month(folded(word), language)};
  return last.second;
}

bool is_known_language(std::string_view code) {
  return std::ranges::find(kLanguages, code) != kLanguages.end();
}

HalfDay english_half_day(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  if ((word.size() != 2 && (word.size() != 3 || word[1] != '.')) || (word.back() | 0x20) != 'm')
    return HalfDay::None;
  const int letter = word.front() | 0x20;
  return letter == 'a' ? HalfDay::Morning : letter == 'p' ? HalfDay::Afternoon : HalfDay::None;
}

HalfDay foreign_half_day(std::string_view word) {
  static const Vocabulary kHalves = load_vocabulary({UDAT_AM_PMS}, 2);
  const auto found = kHalves.find(folded(word));
  if (found == kHalves.end()) return HalfDay::None;
  return found->second.index == 0 ? HalfDay::Morning : HalfDay::Afternoon;
}

}  // namespace rxgrep
