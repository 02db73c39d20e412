#include "common/transcoding.h"

#include <strings.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "common/icu.h"
#include "common/text.h"

namespace tools {
namespace {

using Converter = std::unique_ptr<UConverter, void (*)(UConverter*)>;

/// Null if ICU has no such encoding.
Converter open_converter(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  return {icu().ucnv_open(name.c_str(), &status), icu().ucnv_close};
}

/// Notices 8-bit text among the bytes of UTF-16, as where `>>` from another shell has added to a log.
///
/// Such text is a run with no zero byte. So is a run of Chinese, but that is seldom valid UTF-8 for long, and
/// seldom has a line feed's byte just where a line would end.
class NarrowTextWatch {
 public:
  void read(std::string_view bytes) {
    for (const char byte : bytes) {
      const bool is_second_of_pair = offset_++ % 2 == 1;
      if (byte == '\0') {
        if (run_.size() > kMinLineBytes)
          judge(std::string_view(run_).substr(0, run_.size() - (is_second_of_pair ? 1 : 0)), false);
        if (!run_.empty()) follows_line_end_ = run_.back() == '\n';
        run_.clear();
      } else if (run_.size() < kMaxRunBytes) {
        run_ += byte;
      }
    }
  }

  void reach_end() { judge(run_, true); }
  [[nodiscard]] bool has_seen() const { return has_seen_; }

 private:
  static constexpr std::size_t kMinLineBytes = 4;
  static constexpr std::size_t kSureBytes = 32;
  static constexpr std::size_t kMaxRunBytes = 512;

  void judge(std::string_view run, bool is_last) {
    // In big-endian order, the run starts with the low byte of the line feed before it.
    const bool starts_line = follows_line_end_ || run.starts_with('\n');
    const bool is_line = starts_line && run.size() >= kMinLineBytes && (is_last || run.ends_with('\n'));
    if (!is_line && (run.size() < kSureBytes || run.find_first_of(" \n", 1) == std::string_view::npos))
      return;
    // A code page has a few bytes that are not UTF-8.
    std::size_t odd = 0;
    for (std::size_t at = 0; at < run.size(); at += std::max<std::size_t>(char_size(run.substr(at)), 1)) {
      const auto byte = static_cast<unsigned char>(run[at]);
      if (byte < ' ' && std::string_view("\t\n\r\33").find(run[at]) == std::string_view::npos) return;
      odd += char_size(run.substr(at)) == 0 ? 1U : 0U;
    }
    has_seen_ |= odd <= run.size() / kSureBytes;
  }

  std::uint64_t offset_ = 0;
  std::string run_;
  bool follows_line_end_ = true;
  bool has_seen_ = false;
};

class Transcoder final : public Source {
 public:
  Transcoder(std::shared_ptr<PeekableSource> source, const std::string& encoding)
      : source_(std::move(source)), from_(open_converter(encoding)), unit_size_(unit_size_of(encoding)) {
    if (from_ == nullptr) throw InputError("this system cannot convert from " + encoding);
    UErrorCode status = U_ZERO_ERROR;
    icu().ucnv_setToUCallBack(from_.get(), replace_invalid, this, nullptr, nullptr, &status);
  }

  std::size_t read(std::span<char> into) override {
    constexpr std::size_t kReadBytes = 64 << 10;
    for (;;) {
      if (const std::size_t size = convert(into, false)) return size;
      if (source_->extend(kReadBytes)) continue;
      narrow_text_.reach_end();
      return source_->state().is_paused ? 0 : convert(into, true);
    }
  }

  [[nodiscard]] State state() const override {
    State state = source_->state();
    if (is_garbled_) {
      state.caution =
          "part of this UTF-16 or UTF-32 text is damaged, out of step or in the other byte order, so its "
          "lines there are not seen; search that part alone, as from tail -c, or give another --encoding";
    }
    if (narrow_text_.has_seen()) {
      state.caution =
          "part of this is UTF-8 or other 8-bit text, but it is all read as UTF-16 or UTF-32, so its lines "
          "there are not seen; -U searches the bytes as they are";
    }
    return state;
  }

 private:
  static void replace_invalid(const void* self, UConverterToUnicodeArgs* arguments, const char* /*bytes*/,
                              std::int32_t /*size*/, UConverterCallbackReason reason, UErrorCode* status) {
    if (reason > UCNV_IRREGULAR) return;
    const auto& transcoder = *static_cast<const Transcoder*>(self);
    transcoder.is_garbled_ |= transcoder.unit_size_ == 4;
    *status = U_ZERO_ERROR;
    icu().ucnv_cbToUWriteUChars(arguments, u"\uFFFD", 1, 0, status);
  }

  /// Of the source's head, as much as fits.
  std::size_t convert(std::span<char> into, bool is_last) {
    const std::string_view head = source_->head();
    const char* from = head.data();
    char* to = into.data();
    UErrorCode status = U_ZERO_ERROR;
    icu().ucnv_convertEx(to_.get(), from_.get(), &to, to + into.size(), &from, from + head.size(),
                         pivot_.data(), &pivot_start_, &pivot_end_, pivot_.data() + pivot_.size(), 0,
                         is_last ? 1 : 0, &status);
    const std::string_view consumed(head.data(), from);
    const std::string_view produced(into.data(), to);
    if (unit_size_ > 1) narrow_text_.read(consumed);
    source_->skip(consumed.size());
    // A line feed with its bytes the wrong way round. No character has that code.
    is_garbled_ |= unit_size_ == 2 && produced.find("\u0A00") != std::string_view::npos;
    return produced.size();
  }

  std::shared_ptr<PeekableSource> source_;
  Converter from_;
  Converter to_ = open_converter("UTF-8");
  // ICU converts by way of UTF-16, and keeps here what has gone only half the way.
  std::array<UChar, 1024> pivot_{};
  UChar* pivot_start_ = pivot_.data();
  UChar* pivot_end_ = pivot_.data();
  std::size_t unit_size_;
  NarrowTextWatch narrow_text_;
  mutable bool is_garbled_ = false;
};

}  // namespace

std::optional<std::string> standard_name_of(std::string name) {
  // ICU knows UCS-2 and UCS-4 only with no byte order after them.
  if (name.size() > 5 && strncasecmp(name.c_str(), "UCS-", 4) == 0)
    name.replace(0, 5, name[4] == '2' ? "UTF-16" : "UTF-32");
  const Converter converter = open_converter(name);
  if (name.empty() || converter == nullptr) return std::nullopt;
  UErrorCode status = U_ZERO_ERROR;
  return icu().ucnv_getName(converter.get(), &status);
}

std::size_t unit_size_of(std::string_view encoding) {
  return encoding.starts_with("UTF-32") ? 4 : encoding.starts_with("UTF-16") ? 2 : 1;
}

std::shared_ptr<Source> transcoded(std::shared_ptr<PeekableSource> source, const std::string& encoding) {
  return std::make_shared<Transcoder>(std::move(source), encoding);
}

}  // namespace tools
