#include "time/given_layout.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

namespace rxgrep {
namespace {

struct Conversion {
  std::string_view letters;
  std::string_view meaning;
};

constexpr auto kShorthands = std::to_array<Conversion>({{"c", "%a %b %e %T %Y"},
                                                        {"Dx", "%m/%d/%y"},
                                                        {"F", "%Y-%m-%d"},
                                                        {"r", "%I:%M:%S %p"},
                                                        {"R", "%H:%M"},
                                                        {"TX", "%H:%M:%S"}});

// A number may be padded with spaces.
constexpr auto kPatterns = std::to_array<Conversion>({
    {"YG", " *%{YEAR}"},
    {"yg", " *%{YY}"},
    {"C", R"( *(?<century>\d\d))"},
    {"m", " *%{MONTH}"},
    {"bBh", "%{NAME}"},
    {"de", " *%{DAY}"},
    {"j", R"( *(?<day_of_year>\d{1,3}))"},
    {"U", R"( *(?<sunday_week>\d\d?))"},
    {"W", R"( *(?<monday_week>\d\d?))"},
    {"V", R"( *(?<iso_week>\d\d?))"},
    {"aA", R"((?<weekday>%{LETTER}+)\.?)"},
    {"uw", R"((?<weekday>\d))"},
    {"HkIl", R"( *(?<hour>\d\d?))"},
    {"M", R"( *(?<minute>\d\d?))"},
    {"S", R"( *(?<second>\d\d?))"},
    {"f", R"((?<fraction>\d+))"},
    {"pP", R"((?<half_day>[AaPp]\.%{BLANK}?[Mm]\.|%{LETTER}+(?:\.%{LETTER}+)*\.?))"},
    {"s", R"((?<epoch>\d{1,10})(?<fraction>(?:\d{3}){1,3})?)"},
    {"zZ", R"( *(?<zone>[A-Za-z]+(?:/[-+\w]+)+|(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?|[A-Za-z]+))"},
    {"nt", "%{BLANK}*"},
    {"%", R"(\x25)"},
});

std::optional<std::string_view> meaning_of(char letter, std::span<const Conversion> conversions) {
  const auto found = std::ranges::find_if(conversions, [&](const Conversion& each) {
    return each.letters.find(letter) != std::string_view::npos;
  });
  return found != conversions.end() ? std::optional(found->meaning) : std::nullopt;
}

class FormatReader {
 public:
  explicit FormatReader(std::string_view format) {
    read(format);
    if (letters_.empty())
      throw std::invalid_argument("write it as for strptime, such as '%d/%m/%Y %H:%M:%S'");
    if (has_any("Il") && !has_any("pP"))
      throw std::invalid_argument("%I is an hour from 1 to 12, so it needs %p; %H counts to 23");
    if (has_any("UWV") && !has_any("aAuwdej"))
      throw std::invalid_argument("the number of a week needs the day in it, such as %u");
  }

  [[nodiscard]] const std::string& pattern() const { return pattern_; }

 private:
  [[nodiscard]] bool has_any(const char* letters) const {
    return letters_.find_first_of(letters) != std::string::npos;
  }

  void read(std::string_view format) {
    while (!format.empty()) {
      const std::size_t size = std::min(format.find_first_of("% \t"), format.size());
      pattern_ += rxjit::escape(format.substr(0, size));
      format.remove_prefix(size);
      if (format.starts_with('%')) {
        // Padding and width change only how a time is written.
        format.remove_prefix(std::min(format.find_first_not_of("_-^#:EO0123456789", 1), format.size()));
        const char letter = format.empty() ? '\0' : format.front();
        if (const std::optional<std::string_view> longer = meaning_of(letter, kShorthands))
          return read(std::string(*longer).append(format.substr(1)));
        convert(letter, format.substr(format.empty() ? 0 : 1));
      } else if (!format.empty()) {
        pattern_ += "%{BLANK}*";
      }
      format.remove_prefix(format.empty() ? 0 : 1);
    }
  }

  void convert(char letter, std::string_view rest) {
    const std::optional<std::string_view> part = meaning_of(letter, kPatterns);
    if (!part) throw std::invalid_argument("strptime has no such conversion; a fraction of a second is %f");
    pattern_ += *part;
    letters_ += letter;
    // A fraction after the seconds counts even if the format does not ask for it.
    if ((letter == 'S' || letter == 's') && (rest.empty() || rest.starts_with(' ') || rest.starts_with("%z")))
      pattern_ += R"((?:[.,](?<fraction>\d+))?)";
  }

  std::string pattern_;
  std::string letters_;
};

}  // namespace

std::shared_ptr<const StampLayout> layout_of_format(std::string_view format) {
  return std::make_shared<StampLayout>(StampLayout::Kind::Given, FormatReader(format).pattern());
}

}  // namespace rxgrep
