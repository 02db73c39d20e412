#include "time/zone_names.h"

#include <algorithm>
#include <array>

namespace rxgrep {
namespace {

using enum Abbreviation::Kind;
constexpr bool kWord = true;

// Those of the tz database, and those that Java still writes where the database now has only a number.
// clang-format off
constexpr auto kAbbreviations = std::to_array<Abbreviation>({
    {"ACDT", "Australia/Adelaide", Summer}, {"ACST", "Australia/Adelaide"}, {"ACWST", "Australia/Eucla"},
    {"ADT", "America/Halifax", Summer}, {"AEDT", "Australia/Sydney", Summer}, {"AEST", "Australia/Sydney"},
    {"AFT", "Asia/Kabul", Winter, kWord}, {"AKDT", "America/Anchorage", Summer},
    {"AKST", "America/Anchorage"}, {"ALMT", "Asia/Almaty"}, {"AMT", nullptr, Ambiguous, kWord},
    {"ART", "America/Argentina/Buenos_Aires", Winter, kWord}, {"AST", nullptr, Ambiguous, kWord},
    {"AWDT", "Australia/Perth", Summer}, {"AWST", "Australia/Perth"}, {"AZOST", "Atlantic/Azores", Summer},
    {"AZOT", "Atlantic/Azores"}, {"AZT", "Asia/Baku"}, {"BDT", "Asia/Dhaka", Winter, kWord},
    {"BNT", "Asia/Brunei"}, {"BOT", "America/La_Paz", Winter, kWord}, {"BRST", "America/Sao_Paulo", Summer},
    {"BRT", "America/Sao_Paulo"}, {"BST", nullptr, Ambiguous}, {"CAT", "Africa/Maputo", Winter, kWord},
    {"CDT", "America/Chicago", Summer}, {"CEST", "Europe/Berlin", Summer}, {"CET", "Europe/Berlin"},
    {"CHADT", "Pacific/Chatham", Summer}, {"CHAST", "Pacific/Chatham"}, {"CLST", "America/Santiago", Summer},
    {"CLT", "America/Santiago"}, {"COT", "America/Bogota", Winter, kWord}, {"CST", nullptr, Ambiguous},
    {"CVT", "Atlantic/Cape_Verde"}, {"ChST", "Pacific/Guam"}, {"EAT", "Africa/Nairobi", Winter, kWord},
    {"ECT", nullptr, Ambiguous, kWord}, {"EDT", "America/New_York", Summer},
    {"EEST", "Europe/Athens", Summer}, {"EET", "Europe/Athens"}, {"EST", "America/New_York"},
    {"FJT", "Pacific/Fiji"}, {"GST", nullptr, Ambiguous, kWord}, {"HADT", "America/Adak", Summer},
    {"HAST", "America/Adak"}, {"HDT", "America/Adak", Summer}, {"HKT", "Asia/Hong_Kong"},
    {"HST", "Pacific/Honolulu"}, {"ICT", "Asia/Bangkok"}, {"IDT", "Asia/Jerusalem", Summer},
    {"IRDT", "Asia/Tehran", Summer}, {"IRKT", "Asia/Irkutsk"}, {"IRST", "Asia/Tehran"},
    {"IST", nullptr, Ambiguous}, {"JST", "Asia/Tokyo"}, {"KRAT", "Asia/Krasnoyarsk"}, {"KST", "Asia/Seoul"},
    {"LHDT", "Australia/Lord_Howe", Summer}, {"LHST", "Australia/Lord_Howe"}, {"MAGT", "Asia/Magadan"},
    {"MDT", "America/Denver", Summer}, {"MEST", "Europe/Berlin", Summer}, {"MESZ", "Europe/Berlin", Summer},
    {"MET", "Europe/Berlin", Winter, kWord}, {"MEZ", "Europe/Berlin"}, {"MMT", "Asia/Yangon"},
    {"MSD", "Europe/Moscow", Summer}, {"MSK", "Europe/Moscow"}, {"MST", "America/Denver"},
    {"MUT", "Indian/Mauritius"}, {"MYT", "Asia/Kuala_Lumpur"}, {"NDT", "America/St_Johns", Summer},
    {"NOVT", "Asia/Novosibirsk"}, {"NPT", "Asia/Kathmandu"}, {"NST", "America/St_Johns"},
    {"NZDT", "Pacific/Auckland", Summer}, {"NZST", "Pacific/Auckland"}, {"OESZ", "Europe/Athens", Summer},
    {"OEZ", "Europe/Athens"}, {"OMST", "Asia/Omsk"}, {"PDT", "America/Los_Angeles", Summer},
    {"PET", "America/Lima", Winter, kWord}, {"PETT", "Asia/Kamchatka"}, {"PGT", "Pacific/Port_Moresby"},
    {"PHT", "Asia/Manila"}, {"PKST", "Asia/Karachi", Summer}, {"PKT", "Asia/Karachi"},
    {"PST", "America/Los_Angeles"}, {"PYST", "America/Asuncion", Summer}, {"PYT", "America/Asuncion"},
    {"SAMT", "Europe/Samara"}, {"SAST", "Africa/Johannesburg"}, {"SGT", "Asia/Singapore"},
    {"SST", nullptr, Ambiguous, kWord}, {"TRT", "Europe/Istanbul"}, {"ULAT", "Asia/Ulaanbaatar"},
    {"UYT", "America/Montevideo"}, {"UZT", "Asia/Tashkent"}, {"VET", "America/Caracas", Winter, kWord},
    {"VLAT", "Asia/Vladivostok"}, {"WAT", "Africa/Lagos", Winter, kWord},
    {"WEST", "Europe/Lisbon", Summer, kWord}, {"WET", "Europe/Lisbon", Winter, kWord},
    {"WIB", "Asia/Jakarta"}, {"WIT", "Asia/Jayapura", Winter, kWord}, {"WITA", "Asia/Makassar"},
    {"YAKT", "Asia/Yakutsk"}, {"YEKT", "Asia/Yekaterinburg"},
});
// clang-format on
static_assert(std::ranges::is_sorted(kAbbreviations, {}, &Abbreviation::name));

/// The offset of the setting nearest to `time` that passes `test`. It looks into the other half of the year
/// too.
std::optional<Seconds> nearest_offset(const Zone& zone, Seconds time, const auto& test) {
  for (const int days : {0, -1, 1, -60, 60, -120, 120, -182, 182}) {
    if (const Zone::Setting setting = zone.setting_at(time + (days * kDay)); test(setting))
      return setting.offset;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Seconds> Abbreviation::offset_at(Seconds local, const Zone& input) const {
  const auto has_name = [&](const Zone::Setting& setting) { return setting.abbreviation == name; };
  if (const std::optional<Seconds> offset = nearest_offset(input, input.from_local(local).first, has_name))
    return offset;
  const Zone* const usual = kind == Ambiguous ? nullptr : Zone::named(zone);
  if (usual == nullptr) return std::nullopt;
  return nearest_offset(*usual, usual->from_local(local).first,
                        [&](const Zone::Setting& setting) { return setting.is_summer == (kind == Summer); });
}

bool may_start_abbreviation(std::string_view text) {
  static constexpr auto kCodeOf = [](std::string_view letters) {
    return static_cast<std::size_t>(((letters[0] & 31) << 5) | (letters[1] & 31));
  };
  // For each pair of letters, a bit for each letter that may follow.
  static constexpr std::array<std::uint32_t, 1024> kThirdLetters = [] {
    std::array<std::uint32_t, 1024> bits{};
    for (const Abbreviation& each : kAbbreviations) bits[kCodeOf(each.name)] |= 1U << (each.name[2] & 31);
    return bits;
  }();
  return text.size() >= 3 && ((kThirdLetters[kCodeOf(text)] >> (text[2] & 31)) & 1) != 0;
}

const Abbreviation* find_abbreviation(std::string_view name) {
  if (!may_start_abbreviation(name)) return nullptr;
  const auto* const found = std::ranges::lower_bound(kAbbreviations, name, {}, &Abbreviation::name);
  return found != kAbbreviations.end() && found->name == name ? found : nullptr;
}

}  // namespace rxgrep
