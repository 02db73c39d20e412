#include "cut/bisection.h"

#include <algorithm>
#include <map>
#include <ranges>

#include "cut/timeline.h"

namespace rxgrep {
namespace {

constexpr std::uint64_t kProbeBytes = 512;
constexpr std::uint64_t kMaxProbeBytes = 256 << 10;
// The search stops this near, and as much again is kept, since threads log a little out of turn.
constexpr std::uint64_t kMarginBytes = 8 << 10;

class Bisection {
 public:
  Bisection(const PlainFile& file, const Framing& framing, const Dating& dating)
      : file_(file), framing_(framing) {
    lines_.dating = dating;
    // Logs that were joined in the wrong order show in a few probes that are spread evenly.
    constexpr std::uint64_t kSpread = 8;
    for (std::uint64_t part = 0; part < kSpread; ++part)
      probe(file.size / kSpread * part, file.size / kSpread * (part + 1));
    probe(file.size - std::min(file.size, kMarginBytes / 4), file.size);
  }

  /// Lines that start before the range are earlier than `time`. Those from its end on are not.
  ByteRange locate(Instant time) {
    ByteRange range{0, file_.size};
    for (std::uint64_t high = file_.size; high - range.start > kMarginBytes;) {
      const std::uint64_t middle = range.start + ((high - range.start) / 2);
      const auto found = probe(middle, high);
      if (found && found->second >= time) range.end = found->first;
      (found && found->second < time ? range.start : high) = middle;
    }
    return range;
  }

  [[nodiscard]] bool has_seen_disorder() const { return !std::ranges::is_sorted(std::views::values(seen_)); }

 private:
  /// The offset and time of the first line from `start` up to `end` that has a settled timestamp.
  std::optional<std::pair<std::uint64_t, Instant>> probe(std::uint64_t start, std::uint64_t end) {
    for (std::uint64_t size = kProbeBytes; start < end;
         start += size, size = std::min(2 * size, kMaxProbeBytes)) {
      file_.read_lines(start, std::min(start + size, end), lines_);
      const Entries entries(framing_, lines_);
      Timeline timeline(entries);
      for (std::size_t at = 0; at < lines_.size(); at = entries.line_at(at).next) {
        if (const Instant time = timeline.settled_time(entries.line_at(at)); time != kNoTime)
          return *seen_.emplace(lines_.offset_of(at), time).first;
      }
    }
    return std::nullopt;
  }

  const PlainFile& file_;
  const Framing& framing_;
  Chunk lines_;
  std::map<std::uint64_t, Instant> seen_;
};

}  // namespace

std::optional<ByteRange> bisect(const PlainFile& file, const Framing& framing, const Dating& dating) {
  const TimeRange& wanted = framing.settings.time_range;
  Bisection bisection(file, framing, dating);
  const std::uint64_t start = wanted.since == kNoTime ? 0 : bisection.locate(wanted.since).start;
  const std::uint64_t end = wanted.until == kEndOfTime ? file.size : bisection.locate(wanted.until).end;
  if (bisection.has_seen_disorder()) return std::nullopt;
  return ByteRange{start - std::min(start, kMarginBytes), std::max(start, end) + kMarginBytes};
}

}  // namespace rxgrep
