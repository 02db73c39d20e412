#include "common/transcoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "common/text.h"

namespace tools {
namespace {

class Converter {
 public:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool is_invalid;
  };

  Converter(const std::string& from, const std::string& to) : state_(iconv_open(to.c_str(), from.c_str())) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (is_open()) iconv_close(state_);
  }

  [[nodiscard]] bool is_open() const { return reinterpret_cast<std::intptr_t>(state_) != -1; }

  /// With a null `in`, it gives what it was holding back.
  Step run(std::string_view in, std::span<char> out) {
    char* from = const_cast<char*>(in.data());  // iconv does not write through it.
    char* to = out.data();
    std::size_t in_left = in.size();
    std::size_t out_left = out.size();
    const bool has_failed = iconv(state_, &from, &in_left, &to, &out_left) == std::size_t(-1);
    return {in.size() - in_left, out.size() - out_left, has_failed && errno == EILSEQ};
  }

 private:
  iconv_t state_;
};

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
      : source_(std::move(source)),
        converter_(encoding, "UTF-8"),
        unit_size_(unit_size_of(encoding)),
        holds_letters_(encoding.ends_with("1255") || encoding.ends_with("1258")) {
    if (!converter_.is_open()) throw InputError("this system cannot convert from " + encoding);
  }

  std::size_t read(std::span<char> into) override {
    constexpr std::size_t kReadBytes = 64 << 10;
    for (;;) {
      const Converter::Step step = converter_.run(source_->head(), into);
      pass(step.consumed);
      if (step.produced > 0) return watched(into.first(step.produced));
      if (!step.is_invalid && source_->extend(kReadBytes)) continue;
      if (!step.is_invalid && source_->state().is_paused) return end();
      if (!step.is_invalid || holds_letters_) {
        if (const std::size_t held = converter_.run({}, into).produced) return held;
      }
      if (source_->head().empty()) return end();
      is_garbled_ |= unit_size_ == 4 && step.is_invalid;
      pass(std::min(unit_size_, source_->head().size()));
      return std::string_view("\uFFFD").copy(into.data(), into.size());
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
  void pass(std::size_t size) {
    if (unit_size_ > 1) narrow_text_.read(source_->head().substr(0, size));
    source_->skip(size);
  }

  std::size_t watched(std::span<char> text) {
    // A line feed with its bytes the wrong way round. No character has that code.
    is_garbled_ |= unit_size_ == 2 &&
                   std::string_view(text.data(), text.size()).find("\u0A00") != std::string_view::npos;
    return text.size();
  }

  std::size_t end() {
    narrow_text_.reach_end();
    return 0;
  }

  std::shared_ptr<PeekableSource> source_;
  Converter converter_;
  std::size_t unit_size_;
  bool holds_letters_;  // In case an accent follows. Flushing another would lose its shift state.
  NarrowTextWatch narrow_text_;
  bool is_garbled_ = false;
};

}  // namespace

bool is_known_encoding(const std::string& name) {
  return !name.empty() && Converter(name, "UTF-8").is_open();
}

std::size_t unit_size_of(const std::string& encoding) {
  if (encoding.empty()) return 1;
  Converter converter("UTF-8", encoding);
  if (!converter.is_open()) return 1;
  std::array<char, Source::kMinRead> out{};
  converter.run("\n", out);  // This one may come with a byte-order mark.
  return std::max<std::size_t>(converter.run("\n", out).produced, 1);
}

std::shared_ptr<Source> transcoded(std::shared_ptr<PeekableSource> source, const std::string& encoding) {
  return std::make_shared<Transcoder>(std::move(source), encoding);
}

}  // namespace tools
