// What follows the clock of a timestamp and still belongs to it: a half-day, a zone and a year, in any order.
//
// No layout has these, since programs add them to every layout, and only their words tell them from a
// message.
#pragma once

#include <string_view>

#include "time/stamp.h"
#include "time/words.h"

namespace rxgrep {

/// What the timestamp up to its clock says about its suffix.
struct SuffixRules {
  bool takes_half_day = false;
  bool takes_year = false;
  /// A word in capitals may be a half-day in another language.
  bool is_localized = false;
  /// As `date` and journalctl write, which always add a zone.
  bool has_weekday = false;
};

/// Adds to `stamp` what the start of `text` says, and returns the text after that.
std::string_view read_suffix(std::string_view text, SuffixRules rules, Stamp& stamp);

/// Makes `word` the zone of `stamp`, where a --time-format says that it is one.
void read_zone(std::string_view word, Stamp& stamp);
/// Moves an hour from 1 to 12 into its half of the day.
void apply_half_day(HalfDay half, Stamp& stamp);

}  // namespace rxgrep
