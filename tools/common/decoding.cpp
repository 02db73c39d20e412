#include "common/decoding.h"

#include <iconv.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace tools {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPeekBytes = 4 << 10;
// A first line may be this long, and its end still tell how lines end.
constexpr std::size_t kMaxPeekBytes = 64 << 10;

bool is_open(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) != -1; }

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
    if (upper == 0 && lower == 0) continue;
    ++units;
    ascii += upper == 0 ? 1 : 0;
    swapped += lower == 0 ? 1 : 0;
    if (lower == '\n' || upper == '\n') ++(upper == 0 ? line_feeds : other_line_feeds);
  }
  const bool is_mostly_ascii = 3 * ascii >= 2 * units && other_line_feeds <= line_feeds;
  return ascii >= 3 && 4 * swapped <= ascii &&
         (is_mostly_ascii || (line_feeds > 2 * other_line_feeds && ascii > line_feeds));
}

class Transcoder final : public Source {
 public:
  Transcoder(std::shared_ptr<PeekableSource> source, const std::string& encoding, bool may_grow)
      : source_(std::move(source)),
        converter_(iconv_open("UTF-8", encoding.c_str())),
        unit_size_(strncasecmp(encoding.c_str(), "UTF-16", 6) == 0   ? 2
                   : strncasecmp(encoding.c_str(), "UTF-32", 6) == 0 ? 4
                                                                     : 1),
        holds_letters_(encoding.ends_with("1255") || encoding.ends_with("1258")),
        may_grow_(may_grow) {
    if (!is_open(converter_)) throw InputError("this system cannot convert from " + encoding);
  }
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder() override { iconv_close(converter_); }

  std::size_t read(std::span<char> into) override {
    for (;;) {
      const std::string_view head = source_->head();
      char* in = const_cast<char*>(head.data());  // iconv does not write through it.
      char* out = into.data();
      std::size_t in_left = head.size();
      std::size_t out_left = into.size();
      const bool is_invalid =
          iconv(converter_, &in, &in_left, &out, &out_left) == std::size_t(-1) && errno == EILSEQ;
      source_->skip(head.size() - in_left);
      if (out != into.data()) return into.size() - out_left;
      if (!is_invalid && source_->extend(kMaxPeekBytes)) continue;
      if (!is_invalid && may_grow_) return 0;
      if (!is_invalid || holds_letters_) iconv(converter_, nullptr, nullptr, &out, &out_left);
      if (out != into.data() || in_left == 0) return into.size() - out_left;
      source_->skip(std::min(unit_size_, in_left));
      return "\uFFFD"sv.copy(into.data(), into.size());
    }
  }

 private:
  std::shared_ptr<PeekableSource> source_;
  iconv_t converter_;
  std::size_t unit_size_;
  bool holds_letters_;  // In case an accent follows. Flushing another would lose its shift state.
  bool may_grow_;
};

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
  if (!assumed.empty() || head.find('\0') == std::string_view::npos) return {assumed};
  if (looks_like_utf16(head, 1)) return {"UTF-16LE"};
  return {looks_like_utf16(head, 0) ? "UTF-16BE" : ""};
}

bool has_bare_returns(std::string_view head) {
  return head.find('\n') == std::string_view::npos && head.find('\r') != std::string_view::npos;
}

bool is_known_encoding(const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", name.c_str());
  return is_open(converter) && iconv_close(converter) == 0 && !name.empty();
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

std::shared_ptr<Source> decoded(std::shared_ptr<PeekableSource> source, const std::string& assumed,
                                std::size_t& mark_size, char terminator, bool may_grow) {
  peek_at_first_line(*source, terminator);
  const TextForm form = text_form(source->head(), assumed);
  source->skip(form.mark_size);
  mark_size = form.encoding.empty() ? form.mark_size : 0;
  if (!form.encoding.empty()) {
    source = std::make_shared<PeekableSource>(std::make_shared<Transcoder>(source, form.encoding, may_grow));
    peek_at_first_line(*source, terminator);
  }
  if (terminator == '\n' && has_bare_returns(source->head()))
    return std::make_shared<ReturnsToLineFeeds>(source);
  return source;
}

}  // namespace tools
