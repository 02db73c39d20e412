// Which names --include, --exclude and --exclude-dir let through.
#pragma once

#include <clocale>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "settings.h"

namespace rxgrep {

enum class Verdict : std::uint8_t {
  Included,
  Excluded,
  /// No glob names it, and the first is an --include. An archive's members may still be wanted.
  Unnamed,
};

/// As in grep: the last glob that matches decides, and if none does, the opposite of the first.
/// A glob may match the whole name, or what follows any slash.
[[nodiscard]] Verdict judge(const std::string& name, const std::vector<Glob>& globs);

/// Whether --include would take the input `name` with this glob. It may name a member, or an archive around
/// it.
[[nodiscard]] bool is_named_by(std::string_view name, const std::string& glob);
/// By the last choice whose glob names the input, or else by the one with no glob. Null if there is neither.
[[nodiscard]] const Zone* zone_of(std::string_view name, const std::vector<ZoneChoice>& choices);

[[nodiscard]] bool has_archive_suffix(std::string_view name);

/// While it lasts, the C library takes names on this thread for UTF-8, whatever the user's locale.
class Utf8Names {
 public:
  Utf8Names();
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() { uselocale(before_); }

 private:
  locale_t before_;
};

}  // namespace rxgrep
