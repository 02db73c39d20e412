#include "common/decoding.h"

#include <strings.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "common/transcoding.h"

namespace tools {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPeekBytes = 4 << 10;
// A first line may be this long, and its end still tell how lines end.
constexpr std::size_t kMaxPeekBytes = 64 << 10;

/// In UTF-16, ASCII has a zero byte on one side. Text in another script has few, but still has line feeds.
bool looks_like_utf16(std::string_view head, std::size_t high) {
  std::size_t units = 0;
  std::size_t ascii = 0;
  std::size_t swapped = 0;
  std::size_t line_feeds = 0;
  std::size_t other_line_feeds = 0;
  for (std::size_t at = 0; at + 1 < head.size(); at += 2) {
    const char upper = head[at + high];
    const char lower = head[at + 1 - high];
    // At the edge of a hole, any text has a zero byte on one side.
    if (head.substr(at - std::min<std::size_t>(at, 2), 6).find("\0\0\0"sv) != std::string_view::npos)
      continue;
    ++units;
    ascii += upper == 0 ? 1 : 0;
    swapped += lower == 0 ? 1 : 0;
    if (lower == '\n' || upper == '\n') ++(upper == 0 ? line_feeds : other_line_feeds);
  }
  const bool is_mostly_ascii = 3 * ascii >= 2 * units && other_line_feeds <= line_feeds;
  return ascii >= 3 && 4 * swapped <= ascii &&
         (is_mostly_ascii || (line_feeds > 2 * other_line_feeds && ascii > line_feeds));
}

/// Nearly every unit of UTF-32 has two zero bytes on one side. None has a high byte on that side.
bool looks_like_utf32(std::string_view head, bool is_big_endian) {
  std::size_t ascii = 0;
  std::size_t units = 0;
  for (std::size_t at = 0; at + 4 <= head.size(); at += 4) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < 4; ++i)
      code = (code << 8) | static_cast<unsigned char>(head[at + (is_big_endian ? i : 3 - i)]);
    if (code > 0x10FFFF) return false;
    units += code != 0 ? 1 : 0;
    ascii += code == '\n' || (code >= ' ' && code <= '~') ? 1 : 0;
  }
  return ascii >= 3 && 20 * ascii >= units;
}

/// As "UTF-16LE" for "UTF-16", if the name leaves the order open.
std::string with_byte_order(const std::string& encoding, std::string_view head) {
  const std::size_t unit = unit_size_of(encoding);
  const auto says = [&](const char* order) { return strcasestr(encoding.c_str(), order) != nullptr; };
  if (unit == 1 || says("LE") || says("BE") || says("BIG")) return encoding;
  std::ptrdiff_t lead = 0;  // Of zeros at the front of a unit over zeros at its back.
  for (std::size_t at = 0; at + unit <= head.size(); at += unit)
    lead += (head[at] == 0 ? 1 : 0) - (head[at + unit - 1] == 0 ? 1 : 0);
  return std::string(unit == 2 ? "UTF-16" : "UTF-32") + (lead > 0 ? "BE" : "LE");
}

/// Turns each CR, or CRLF, into a line feed.
class ReturnsToLineFeeds final : public Source {
 public:
  explicit ReturnsToLineFeeds(std::shared_ptr<Source> source) : source_(std::move(source)) {}

  std::size_t read(std::span<char> into) override {
    std::size_t kept = 0;
    while (kept == 0) {
      const std::size_t size = source_->read(into);
      if (size == 0) break;
      for (const char byte : into.first(size)) {
        if (std::exchange(previous_, byte) != '\r' || byte != '\n') into[kept++] = byte == '\r' ? '\n' : byte;
      }
    }
    return kept;
  }
  [[nodiscard]] State state() const override { return source_->state(); }

 private:
  std::shared_ptr<Source> source_;
  char previous_ = 0;
};

}  // namespace

TextForm text_form(std::string_view head, const std::string& assumed) {
  static constexpr std::array<std::pair<std::string_view, const char*>, 5> kMarks{
      {{"\xEF\xBB\xBF"sv, ""},
       {"\xFF\xFE\0\0"sv, "UTF-32LE"},
       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
       {"\xFF\xFE"sv, "UTF-16LE"},
       {"\xFE\xFF"sv, "UTF-16BE"}}};
  for (const auto& [mark, encoding] : kMarks) {
    if (head.starts_with(mark)) return {encoding, mark.size()};
  }
  if (strcasecmp(assumed.c_str(), "UTF-8") == 0 || strcasecmp(assumed.c_str(), "UTF8") == 0) return {};
  if (!assumed.empty()) return {with_byte_order(assumed, head)};
  if (head.find('\0') == std::string_view::npos) return {};
  if (looks_like_utf32(head, false)) return {"UTF-32LE"};
  if (looks_like_utf32(head, true)) return {"UTF-32BE"};
  if (looks_like_utf16(head, 1)) return {"UTF-16LE"};
  return {looks_like_utf16(head, 0) ? "UTF-16BE" : ""};
}

bool has_bare_returns(std::string_view head) {
  return head.find('\n') == std::string_view::npos && head.find('\r') != std::string_view::npos;
}

void peek_at_first_line(PeekableSource& source, char terminator, bool (*is_enough)(std::string_view)) {
  try {
    while (source.head().size() < kMaxPeekBytes && source.head().find(terminator) == std::string_view::npos &&
           (is_enough == nullptr || !is_enough(source.head())) && source.extend(kPeekBytes)) {
    }
  } catch (const InputError&) {
    if (source.head().empty()) throw;  // Otherwise the problem comes again, after the head has been read.
  }
}

DecodedText decoded(std::shared_ptr<PeekableSource> source, const std::string& assumed, char terminator) {
  peek_at_first_line(*source, terminator);
  const TextForm form = text_form(source->head(), assumed);
  const bool has_mark = form.mark_size > 0;
  source->skip(form.mark_size);
  if (!form.encoding.empty()) {
    source = std::make_shared<PeekableSource>(transcoded(source, form.encoding));
    peek_at_first_line(*source, terminator);
  }
  if (terminator == '\n' && has_bare_returns(source->head()))
    return {std::make_shared<ReturnsToLineFeeds>(source), has_mark};
  return {source, has_mark, form.encoding.empty() ? std::optional(form.mark_size) : std::nullopt};
}

}  // namespace tools
