#include "time/layouts.h"

#include <array>

#include <rxjit/rxjit.h>

namespace rxgrep {
namespace {

// BLANK has the no-break spaces, and the thin ones that Java and JavaScript write. A LETTER is any other
// character that could be one, in UTF-8 or in a code page.
constexpr std::string_view kNames = R"(
BLANK    (?:[ \t]|\xC2\xA0|\xE2\x80[\x89\xAF])
LETTER   (?:[A-Za-z\xC3-\xE1\xE3-\xFF][\x80-\xBF]*)
WEEKDAY  (?:(?<weekday>(?i:mon|tue|wed|thu|fri|sat|sun)[A-Za-z]*)[.,]?%{BLANK}+)
YEAR     (?<year>\d{4})
YY       (?<year>\d\d)
MONTH    (?<month>\d\d?)
MM       (?<month>\d\d)
NAME     (?:(?<month_name>%{LETTER}{2,})\.?|%{MONTH}(?:月|월))
DAY      (?<day>\d\d?)
DD       (?<day>\d\d)
NTH      %{DAY}(?:st|nd|rd|th|\.)?
HALF     (?:(?<half_day>(?:[\xE3-\xED][\x80-\xBF]{2}){2})%{BLANK}?)
SECONDS  (?<second>\d\d?)(?:[.,:](?<fraction>\d+))?
CLOCK    %{HALF}?(?<hour>\d\d?):(?<minute>\d\d?)(?::%{SECONDS})?
DOTTED   (?:%{CLOCK}|(?<hour>\d\d?)\.(?<minute>\d\d)\.%{SECONDS})
COMPACT  (?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)(?:(?<fraction>\d{3})|[.,](?<fraction>\d+))?
GAP      ,?%{BLANK}+(?:- |at )?
JOINT    (?:%{GAP}|[-Tt_:|,;]|\]%{BLANK}?\[)
)";

std::string expanded(std::string_view pattern) {
  static const rxjit::Grok kGrok = [] {
    rxjit::Grok grok;
    grok.load(kNames, rxjit::Syntax::Perl);
    return grok;
  }();
  return kGrok.expand(pattern).pattern;
}

constexpr bool kLocalized = true;

}  // namespace

[[gnu::noinline]] void StampLayout::compile() const {
  const std::scoped_lock lock(mutex_);
  if (!pattern_) pattern_.emplace(expanded(source_));
  is_compiled_.store(true, std::memory_order_release);
}

std::span<const StampLayout> usual_layouts() {
  using enum StampLayout::Kind;
  // clang-format off
  static const StampLayout kLayouts[] = {
    // 2024-03-14T06:30:05.5, 2024/03/14 06:30:05,500, Thu 2024-03-14 06:30:05
    {Unmistakable, R"(%{WEEKDAY}?%{YEAR}[-/.] ?%{MONTH}[-/.] ?%{DAY}\.?(?:%{JOINT}%{CLOCK}|T%{COMPACT}))"},
    // Mar 14, 2024 6:30:05, Mar/14/2024 06:30:05
    {Unmistakable, R"(%{WEEKDAY}?[*.]?%{NAME}(?:%{BLANK}+|[-/])%{NTH}(?:,?%{BLANK}+|[-/])%{YEAR}%{GAP}%{CLOCK})", kLocalized},
    // Mar 14 06:30:05, Thu Mar 14 06:30:05
    {Unmistakable, R"(%{WEEKDAY}?[*.]?%{NAME}(?:%{BLANK}+|[-/])%{NTH}%{GAP}%{CLOCK})"},
    // Thu, 14 Mar 2024 06:30:05, 14-MAR-24 06.30.05, 14 Mar 06:30:05
    {Unmistakable, R"(%{WEEKDAY}?%{NTH}(?:%{BLANK}(?:de )?|[-/])?%{NAME}(?:(?:,? (?:de )?|[-/])?(?:%{YEAR}|%{YY}))?%{GAP}%{DOTTED})", kLocalized},
    // 14/Mar/2024:06:30:05
    {Unmistakable, R"(%{DAY}[-/ ]%{NAME}(?:[-/ ]%{YEAR}|/%{YY}):%{CLOCK})"},
    // 2024 Mar 14 06:30:05, 2024-Mar-14 06:30:05
    {Unmistakable, R"(%{WEEKDAY}?%{YEAR}\.?[-/ ]%{NAME}(?: +|[-/])%{NTH}%{JOINT}%{CLOCK})"},
    // 2024年3月14日 06:30:05
    {Unmistakable, R"(%{YEAR}(?:年|년) ?%{MONTH}(?:月|월) ?%{DAY}(?:日|일)%{BLANK}*%{CLOCK})"},
    // E0314 06:30:05.500000, as glog writes it
    {Unmistakable, R"([IWEF]%{YEAR}?%{MM}%{DD} %{CLOCK})"},
    // 03-14 06:30:05.500, as logcat writes it
    {Unmistakable, R"(%{MM}-%{DD} %{CLOCK})"},
    // 20240314063005, 20240314T063005, 20240314-06:30:05, 240314 063005
    {Unmistakable, R"((?:%{YEAR}%{MM}%{DD}(?: +|[-Tt_])|%{YY}%{MM}%{DD} +)(?:%{COMPACT}|%{CLOCK})|%{YEAR}%{MM}%{DD}%{COMPACT})"},
    // 24/03/14 06:30:05 WARN name:, whose order is known only because Spark's level and name follow
    {Unmistakable, R"(%{YY}/%{MM}/%{DD} %{CLOCK} +[A-Z]+ [^ \d][^ ]*:)"},
    {DayFirst,     R"(%{WEEKDAY}?%{DAY}[-/.] ?%{MONTH}[-/.] ?%{YEAR}\.?%{JOINT}%{DOTTED})", kLocalized},
    {MonthFirst,   R"(%{WEEKDAY}?%{MONTH}[-/.]%{DAY}[-/.]%{YEAR}%{JOINT}%{CLOCK})", kLocalized},
    {Unordered,    R"(\d\d?[-/.]\d\d?[-/.]\d\d%{JOINT}%{CLOCK})"},
    // 1710397805.5, milli-, micro- and nanoseconds, and 1.7103978055e+09
    {Epoch,        R"((?<epoch>\d{10})(?:(?<fraction>(?:\d{3}){1,3})|\.(?<fraction>\d+))?|(?<epoch>\d\.\d+)e\+\d\d)"},
  };
  // clang-format on
  return kLayouts;
}

bool may_start_stamp(std::string_view text) {
  // A long number at once, or a date and a clock with few words before them.
  constexpr std::size_t kMaxBytes = 64;
  static const rxjit::Regex kSign(
      R"(\A(?:\d{6}|\d\.\d+e|(?:[^\d ]+ +){0,2}[^\d ]*\d.*?(?:\D\d\d?:\d\d?\D|\D\d\d?:\d\d?\z|[ \xA0]\d\d?\.\d\d\.\d|T\d{6})))",
      {.engine = rxjit::Engine::LazyDfa, .unicode = false});
  return kSign.is_match(text.substr(0, kMaxBytes));
}

const StampLayout& argument_layout() {
  static const StampLayout kLayout(
      StampLayout::Kind::Given,
      R"((?:%{YEAR}[-/.]%{MONTH}[-/.]%{DAY}|%{YEAR}%{MM}%{DD})(?:(?:[Tt]|%{BLANK})(?:%{COMPACT}|%{CLOCK}|(?<hour>\d\d)))?)"
      "|%{COMPACT}|%{CLOCK}");
  return kLayout;
}

const StampPattern& offset_pattern() {
  static const StampPattern kPattern(
      R"((?<zone>UTC|GMT)?(?<sign>[-+]|−)(?<hour>\d\d?)(?::?(?<minute>\d\d)(?::\d\d)?)?)");
  return kPattern;
}

}  // namespace rxgrep
