#include "common/decoding.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "common/icu.h"
#include "common/text.h"
#include "common/transcoding.h"

namespace tools {
namespace {

constexpr std::size_t kPeekBytes = 4 << 10;
// A first line may be this long, and its end still tell how lines end.
constexpr std::size_t kMaxPeekBytes = 64 << 10;

// How sure ICU must be, in percent: of a byte order, of an encoding, and of one for text that reads as UTF-8.
constexpr int kAnyConfidence = 11;
constexpr int kFairConfidence = 30;
constexpr int kFullConfidence = 100;

/// What ICU is shown. It would take a hole of zeros for UTF-32, and it judges UTF-16 by the first 30 bytes,
/// so those are the ones with the first zero, repeated if they are too few. The sample keeps in step with
/// `head`.
std::string sample_of(std::string_view head) {
  constexpr std::size_t kJudgedBytes = 30;
  constexpr std::size_t kUnitBytes = 4;
  head.remove_prefix(std::min(head.find_first_not_of('\0'), head.size()) / kUnitBytes * kUnitBytes);
  head = head.substr(0, head.find(std::string(2 * kUnitBytes, '\0')));
  const std::size_t start = std::min(head.find('\0'), head.size() - std::min(head.size(), kJudgedBytes));
  head = head.substr(start / kUnitBytes * kUnitBytes, kPeekBytes);
  head.remove_suffix(head.size() % 2);
  std::string sample(head);
  while (!head.empty() && sample.size() < kJudgedBytes) sample += head;
  return sample;
}

/// ICU's likeliest guess whose name starts with `family`, if it is `confidence` percent sure. Otherwise
/// empty.
std::string detected_encoding(std::string_view head, std::string_view family, int confidence) {
  const std::string sample = sample_of(head);
  if (sample.find('\0') == std::string::npos) return {};
  const Icu& library = icu();
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<UCharsetDetector, void (*)(UCharsetDetector*)> detector(library.ucsdet_open(&status),
                                                                                library.ucsdet_close);
  library.ucsdet_setText(detector.get(), sample.data(), static_cast<std::int32_t>(sample.size()), &status);
  std::int32_t count = 0;
  const UCharsetMatch** const guesses = library.ucsdet_detectAll(detector.get(), &count, &status);
  for (const UCharsetMatch* const guess : std::span(guesses, static_cast<std::size_t>(count))) {
    const std::string_view name = library.ucsdet_getName(guess, &status);
    if (name.starts_with(family) && unit_size_of(name) > 1 &&
        library.ucsdet_getConfidence(guess, &status) >= confidence)
      return std::string(name);
  }
  return {};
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
  if (constexpr std::string_view kMark = "\uFEFF"; head.starts_with(kMark)) return {"", kMark.size()};
  const bool has_zero = head.find('\0') != std::string_view::npos;
  if (has_zero || head.starts_with('\xFE') || head.starts_with('\xFF')) {
    UErrorCode status = U_ZERO_ERROR;
    std::int32_t size = 0;
    const char* const marked = icu().ucnv_detectUnicodeSignature(
        head.data(), static_cast<std::int32_t>(head.size()), &size, &status);
    if (marked != nullptr && unit_size_of(marked) > 1) return {marked, static_cast<std::size_t>(size)};
  }
  if (assumed == "UTF-16" || assumed == "UTF-32") {
    const std::string ordered = detected_encoding(head, assumed, kAnyConfidence);
    return {ordered.empty() ? assumed + "LE" : ordered};
  }
  if (!assumed.empty() || !has_zero) return {assumed == "UTF-8" ? "" : assumed};
  return {detected_encoding(head, "UTF", is_printable(head) ? kFullConfidence : kFairConfidence)};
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
