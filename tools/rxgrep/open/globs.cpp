#include "open/globs.h"

#include <fnmatch.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <optional>
#include <ranges>

namespace rxgrep {

Verdict judge(const std::string& name, const std::vector<Glob>& globs) {
  if (globs.empty()) return Verdict::Included;
  std::optional<Utf8Names> names;
  if (std::ranges::any_of(name, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; }))
    names.emplace();
  for (const Glob& glob : std::views::reverse(globs)) {
    for (std::size_t at = 0; at < name.size(); at = std::min(name.find('/', at), name.size()) + 1) {
      if (fnmatch(glob.pattern.c_str(), &name[at], 0) == 0)
        return glob.includes ? Verdict::Included : Verdict::Excluded;
    }
  }
  return globs.front().includes ? Verdict::Unnamed : Verdict::Included;
}

bool is_named_by(std::string_view name, const std::string& glob) {
  const auto names = [&](std::string_view part) {
    return judge(std::string(part), {{glob, true}}) == Verdict::Included;
  };
  if (names(name)) return true;
  for (std::size_t at = 0; name.ends_with('}') && at < name.size();) {
    const std::size_t end = std::min(name.find_first_of("{}", at), name.size());
    if (names(name.substr(at, end - at))) return true;
    at = end + 1;
  }
  return false;
}

const Zone* zone_of(std::string_view name, const std::vector<ZoneChoice>& choices) {
  const Zone* general = nullptr;
  for (const auto& [glob, zone] : std::views::reverse(choices)) {
    if (!glob.empty() && is_named_by(name, glob)) return zone;
    if (glob.empty()) general = zone;
  }
  return general;
}

bool has_archive_suffix(std::string_view name) {
  constexpr auto kSuffixes = std::to_array<std::string_view>(
      {".tar", ".tgz", ".tbz", ".tbz2", ".txz", ".tzst", ".zip", ".7z", ".jar", ".war", ".cpio", ".tar*"});
  return name.find(".tar.") != std::string_view::npos || name.find(".cpio.") != std::string_view::npos ||
         std::ranges::any_of(kSuffixes, [&](std::string_view suffix) {
           return name.size() >= suffix.size() &&
                  strncasecmp(&name[name.size() - suffix.size()], suffix.data(), suffix.size()) == 0;
         });
}

Utf8Names::Utf8Names() {
  // If there is no such locale, this is null, and nothing changes.
  static const auto kLocale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  before_ = uselocale(kLocale);
}

}  // namespace rxgrep
