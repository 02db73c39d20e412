#include "decode/decompression.h"

#include <algorithm>
#include <string>
#include <utility>

#include "common/decoding.h"
#include "decode/codecs.h"

namespace rxgrep {
namespace {

constexpr std::size_t kReadBytes = 128 << 10;

const char* cause_of(Codec::Status status) {
  switch (status) {
    case Codec::Status::TooLarge: return "needs too much memory";
    case Codec::Status::NeedsDictionary:
      return "needs the dictionary that it was made with, so unpack it into a pipe";
    case Codec::Status::Unsupported: return "has settings that this system's library does not support";
    default: return "is corrupt";
  }
}

class Decompressor final : public tools::Source {
 public:
  Decompressor(std::shared_ptr<tools::PeekableSource> source, const CompressionFormat& format)
      : source_(std::move(source)), codec_(format.make_codec()), name_(format.name) {}

  std::size_t read(std::span<char> into) override {
    while (problem_.empty() && (codec_ != nullptr || start_stream())) {
      const Codec::Step step = codec_->run(source_->head(), into);
      source_->skip(step.consumed);
      if (step.status == Codec::Status::Ended) codec_.reset();
      if (step.status >= Codec::Status::Corrupt) problem_ = "the " + name_ + " data " + cause_of(step.status);
      if (step.produced > 0) return step.produced;
      if (step.status == Codec::Status::Running && step.consumed == 0 && !source_->extend(kReadBytes)) {
        if (state().is_paused) return 0;
        problem_ = "the " + name_ + " data is truncated";
      }
    }
    if (!problem_.empty()) throw tools::InputError(problem_ + "; only what came before that was searched");
    return 0;
  }

  [[nodiscard]] State state() const override { return source_->state(); }

 private:
  /// False at the end of the input, or at a pause.
  bool start_stream() {
    const CompressionFormat* format = nullptr;
    while ((format = compression_of(source_->head())) == nullptr) {
      // Tapes and some formats pad between streams.
      const std::size_t padding = std::min(source_->head().find_first_not_of('\0'), source_->head().size());
      source_->skip(padding);
      if (padding == 0 && (source_->head().size() >= kMaxMagicBytes || !source_->extend(kReadBytes))) break;
    }
    if (format == nullptr && (source_->head().empty() || state().is_paused)) return false;
    if (format == nullptr) {
      problem_ = "the " + name_ + " data is followed by something corrupt";
      return false;
    }
    name_ = format->name;
    codec_ = format->make_codec();
    return true;
  }

  std::shared_ptr<tools::PeekableSource> source_;
  std::unique_ptr<Codec> codec_;
  std::string name_;
  std::string problem_;
};

}  // namespace

bool is_compressed(std::string_view head) { return compression_of(head) != nullptr; }

std::shared_ptr<tools::PeekableSource> unpacked(std::shared_ptr<tools::PeekableSource> source,
                                                char terminator, std::string_view name) {
  // A log that was compressed twice by mistake is still a log. A file that unpacks to itself is not.
  constexpr int kMaxLayers = 4;
  for (int layers = 0;; ++layers) {
    tools::peek_at_first_line(*source, terminator, is_compressed);
    const CompressionFormat* const format = compression_of(source->head(), std::exchange(name, {}));
    if (format == nullptr) return source;
    if (layers == kMaxLayers)
      throw tools::InputError("it is compressed more than four times over, so it was not searched");
    source = std::make_shared<tools::PeekableSource>(std::make_shared<Decompressor>(source, *format));
  }
}

}  // namespace rxgrep
