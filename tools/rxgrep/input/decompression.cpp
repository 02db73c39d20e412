#include "input/decompression.h"

#include <algorithm>
#include <string>
#include <utility>

#include "input/codecs.h"

namespace rxgrep {
namespace {

constexpr std::size_t kReadBytes = 128 << 10;

class Decompressor final : public tools::Source {
 public:
  explicit Decompressor(std::shared_ptr<tools::PeekableSource> source) : source_(std::move(source)) {}

  std::size_t read(std::span<char> into) override {
    while (problem_.empty() && (codec_ != nullptr || start_stream())) {
      const Codec::Step step = codec_->run(source_->head(), into);
      source_->skip(step.consumed);
      if (step.status == Codec::Status::Ended) codec_.reset();
      if (step.status == Codec::Status::Corrupt) problem_ = "the " + name_ + " data is corrupt";
      if (step.status == Codec::Status::TooLarge) problem_ = "the " + name_ + " data needs too much memory";
      if (step.produced > 0) return step.produced;
      if (step.status == Codec::Status::Running && step.consumed == 0 && !source_->extend(kReadBytes)) {
        problem_ = "the " + name_ + " data is truncated";
      }
    }
    if (!problem_.empty()) throw tools::InputError(problem_ + "; only what came before that was searched");
    return 0;
  }

 private:
  /// False at the end of the input.
  bool start_stream() {
    // Tapes and some formats pad between streams.
    do {
      source_->skip(std::min(source_->head().find_first_not_of('\0'), source_->head().size()));
    } while (source_->head().size() < kMaxMagicBytes && source_->extend(kReadBytes));
    if (source_->head().empty()) return false;
    const CompressionFormat* const format = compression_of(source_->head());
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

std::shared_ptr<tools::Source> decompressed(std::shared_ptr<tools::PeekableSource> source) {
  return std::make_shared<Decompressor>(std::move(source));
}

}  // namespace rxgrep
