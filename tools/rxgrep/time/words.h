// The names of months, and of the halves of a day. Those that are not English come from ICU, which is loaded
// when one is asked for, and so these functions may throw `InputError`.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace rxgrep {

/// From 1, by a whole name or an abbreviation, in any case. 0 if `word` is none.
[[nodiscard]] int english_month(std::string_view word);
/// From 0 for Sunday.
[[nodiscard]] std::optional<int> english_weekday(std::string_view word);

/// The languages disagree, as Polish and Croatian do about "lip".
constexpr int kAmbiguousMonth = -1;

/// As `english_month`, in the common languages. Where they disagree, `language` decides, if it is not empty.
[[nodiscard]] int foreign_month(std::string_view word, std::string_view language);
/// Whether it is the code of one of those languages, such as "pl".
[[nodiscard]] bool is_known_language(std::string_view code);

enum class HalfDay : std::uint8_t { None, Morning, Afternoon };

/// With dots or without.
[[nodiscard]] HalfDay english_half_day(std::string_view word);
[[nodiscard]] HalfDay foreign_half_day(std::string_view word);

}  // namespace rxgrep
