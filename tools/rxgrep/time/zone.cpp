#include "time/zone.h"

#include <absl/time/time.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <ctime>
#include <map>
#include <memory>
#include <mutex>

#include "common/text.h"

namespace rxgrep {
namespace {

/// TZ may also be a rule such as CET-1CEST,M3.5.0,M10.5.0/3, which only the C library reads.
class LocalZone final : public Zone {
 public:
  [[nodiscard]] Setting setting_at(Seconds utc) const override {
    const std::time_t time = utc;
    std::tm parts{.tm_zone = ""};
    localtime_r(&time, &parts);
    return {parts.tm_gmtoff, parts.tm_isdst > 0, parts.tm_zone};
  }
};

class DatabaseZone final : public Zone {
 public:
  explicit DatabaseZone(absl::TimeZone zone) : zone_(zone) {}

  [[nodiscard]] Setting setting_at(Seconds utc) const override {
    const absl::TimeZone::CivilInfo info = zone_.At(absl::FromUnixSeconds(utc));
    return {info.offset, info.is_dst, info.zone_abbr};
  }

 private:
  absl::TimeZone zone_;
};

}  // namespace

const Zone& Zone::local() {
  static const LocalZone kLocal;
  return kLocal;
}

const Zone* Zone::named(std::string_view name) {
  // A log names one zone on every line.
  thread_local std::pair<std::string, const Zone*> last;
  if (name == last.first) return last.second;

  static std::mutex mutex;
  static std::map<std::string, DatabaseZone, std::less<>> zones;
  const std::scoped_lock lock(mutex);
  // A name comes from a log, and must not lead out of the database.
  const bool is_path = name.starts_with('/') || name.find_first_of(".:") != std::string_view::npos;
  absl::TimeZone zone;
  last.first = name;
  const bool is_found = !is_path && absl::LoadTimeZone(last.first, &zone);
  return last.second = is_found ? &zones.try_emplace(last.first, zone).first->second : nullptr;
}

const Zone& Zone::fixed(Seconds offset) {
  const absl::TimeZone zone = absl::FixedTimeZone(static_cast<int>(offset));
  static std::mutex mutex;
  static std::map<Seconds, DatabaseZone> zones;
  const std::scoped_lock lock(mutex);
  return zones.try_emplace(offset, zone).first->second;
}

/// Asking a library takes longer than all else that is done for a line.
Seconds Zone::offset_at(Seconds utc) const {
  struct Known {
    const Zone* zone;
    std::int64_t quarter;
    Seconds offset;
  };
  thread_local std::array<Known, 127> cache{};
  const std::int64_t quarter = floor_divide(utc, kQuarterHour);
  Known& known = cache[static_cast<std::uint64_t>(quarter) % cache.size()];
  if (known.zone != this || known.quarter != quarter)
    known = {this, quarter, setting_at(quarter * kQuarterHour).offset};
  return known.offset;
}

Seconds Zone::to_local(Seconds utc) const { return utc + offset_at(utc); }

std::pair<Seconds, Seconds> Zone::from_local(Seconds local) const {
  const Seconds by_old_offset = local - offset_at(local - kDay);
  const Seconds by_new_offset = local - offset_at(local + kDay);
  if (by_old_offset == by_new_offset || to_local(by_new_offset) != local)
    return {by_old_offset, by_old_offset};
  return {to_local(by_old_offset) == local ? by_old_offset : by_new_offset, by_new_offset};
}

std::string problem_with_local_zone() {
  const char* const zone = secure_getenv("TZ");
  const std::string name = zone == nullptr ? "" : zone + (zone[0] == ':' ? 1 : 0);
  // A digit starts the offset of a rule such as EST5EDT, which needs no file.
  const bool is_rule = name.find_first_of("0123456789") < name.find('/');
  if (name.empty() || is_rule || name == "UTC" || name == "GMT" || name == "Etc/UTC") return {};
  if (name[0] == '/' ? access(name.c_str(), R_OK) == 0 : Zone::named(name) != nullptr) return {};
  return "TZ is " + tools::for_terminal(name) +
         ", but this system has no such zone; write it as in Europe/Paris, and see that tzdata is installed";
}

}  // namespace rxgrep
