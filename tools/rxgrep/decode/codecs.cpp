#include "decode/codecs.h"

#include <brotli/decode.h>
#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <bit>
#include <new>
#include <string>
#include <utility>

#include "common/text.h"

namespace rxgrep {
namespace {

using namespace std::string_view_literals;
using Status = Codec::Status;

Status status_of(bool has_ended, bool is_running) {
  if (has_ended) return Status::Ended;
  return is_running ? Status::Running : Status::Corrupt;
}

/// For the libraries that take their buffers as zlib does. None writes through `next_in`.
Codec::Step run_stream(auto& stream, std::string_view in, std::span<char> out, auto decode) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<std::uint32_t>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<std::uint32_t>(out.size());
  const Status status = decode();
  return {in.size() - stream.avail_in, out.size() - stream.avail_out, status};
}

/// Deflate, in gzip's wrapper or in zlib's.
template <bool kIsGzip>
class Deflate final : public Codec {
 public:
  Deflate() {
    isal_inflate_init(&state_);
    isal_gzip_header_init(&header_);
    if (!kIsGzip) state_.crc_flag = ISAL_ZLIB;
  }

  Step run(std::string_view in, std::span<char> out) override {
    return run_stream(state_, in, out, [&] {
      // isal_inflate can read the header too, but forgets its place if the header comes in pieces.
      if (kIsGzip && state_.crc_flag != ISAL_GZIP_NO_HDR_VER) {
        const int result = isal_read_gzip_header(&state_, &header_);
        if (result != ISAL_DECOMP_OK) return status_of(false, result == ISAL_END_INPUT);
        state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
      }
      const int result = isal_inflate(&state_);
      if (result == ISAL_NEED_DICT) return Status::NeedsDictionary;
      const bool is_sound = result == ISAL_DECOMP_OK;
      return status_of(is_sound && state_.block_state == ISAL_BLOCK_FINISH, is_sound);
    });
  }

 private:
  inflate_state state_{};
  isal_gzip_header header_{};
};

class Brotli final : public Codec {
 public:
  Brotli() {
    if (state_ == nullptr) throw std::bad_alloc();
    // As `brotli --large_window` writes.
    BrotliDecoderSetParameter(state_, BROTLI_DECODER_PARAM_LARGE_WINDOW, 1);
  }
  ~Brotli() override { BrotliDecoderDestroyInstance(state_); }

  Step run(std::string_view in, std::span<char> out) override {
    const auto* from = reinterpret_cast<const std::uint8_t*>(in.data());
    auto* to = reinterpret_cast<std::uint8_t*>(out.data());
    std::size_t in_left = in.size();
    std::size_t out_left = out.size();
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(state_, &in_left, &from, &out_left, &to, nullptr);
    return {in.size() - in_left, out.size() - out_left,
            status_of(result == BROTLI_DECODER_RESULT_SUCCESS, result != BROTLI_DECODER_RESULT_ERROR)};
  }

 private:
  BrotliDecoderState* state_ = BrotliDecoderCreateInstance(nullptr, nullptr, nullptr);
};

/// For the libraries that do not say what they wrote in a call that fails. Each call does one thing: it gives
/// out what is waiting, takes in a block, or takes in a header.
class BlockCodec : public Codec {
 public:
  Step run(std::string_view in, std::span<char> out) final {
    const std::size_t wanted = wanted_ > header_bytes_ ? wanted_ - header_bytes_ : wanted_;
    const Step step = decode(in.substr(0, is_flushing_ ? 0 : wanted), out, wanted_);
    const bool was_flushing = std::exchange(is_flushing_, step.produced == out.size());
    return was_flushing && step.produced == 0 && step.status == Status::Running ? run(in, out) : step;
  }

 protected:
  explicit BlockCodec(std::size_t header_bytes) : header_bytes_(header_bytes) {}

  /// `wanted` gets the size of the rest of the block, with the next block's header.
  virtual Step decode(std::string_view in, std::span<char> out, std::size_t& wanted) = 0;

 private:
  std::size_t header_bytes_;
  std::size_t wanted_ = 1;
  bool is_flushing_ = false;
};

class Zstd final : public BlockCodec {
 public:
  Zstd() : BlockCodec(3) {
    if (context_ == nullptr) throw std::bad_alloc();
    // As `zstd --long` writes.
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~Zstd() override { ZSTD_freeDCtx(context_); }

 private:
  Step decode(std::string_view in, std::span<char> out, std::size_t& wanted) override {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    wanted = ZSTD_decompressStream(context_, &output, &input);
    switch (ZSTD_getErrorCode(wanted)) {
      case ZSTD_error_memory_allocation:
      case ZSTD_error_frameParameter_windowTooLarge: return {0, 0, Status::TooLarge};
      case ZSTD_error_dictionary_wrong: return {0, 0, Status::NeedsDictionary};
      default: return {input.pos, output.pos, status_of(wanted == 0, ZSTD_isError(wanted) == 0)};
    }
  }

  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

/// Xz, or its forerunner.
template <bool kIsXz>
class Lzma final : public Codec {
 public:
  Lzma() {
    if ((kIsXz ? lzma_stream_decoder(&stream_, UINT64_MAX, 0) : lzma_alone_decoder(&stream_, UINT64_MAX)) !=
        LZMA_OK)
      throw std::bad_alloc();
  }
  ~Lzma() override { lzma_end(&stream_); }

  Step run(std::string_view in, std::span<char> out) override {
    return run_stream(stream_, in, out, [&] {
      const lzma_ret result = lzma_code(&stream_, LZMA_RUN);
      if (result == LZMA_MEM_ERROR) return Status::TooLarge;
      if (result == LZMA_OPTIONS_ERROR || result == LZMA_FORMAT_ERROR) return Status::Unsupported;
      return status_of(result == LZMA_STREAM_END, result == LZMA_OK || result == LZMA_BUF_ERROR);
    });
  }

 private:
  lzma_stream stream_{};
};

class Bzip2 final : public Codec {
 public:
  Bzip2() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  Step run(std::string_view in, std::span<char> out) override {
    return run_stream(stream_, in, out, [&] {
      const int result = BZ2_bzDecompress(&stream_);
      return result == BZ_MEM_ERROR ? Status::TooLarge : status_of(result == BZ_STREAM_END, result == BZ_OK);
    });
  }

 private:
  bz_stream stream_{};
};

class Lz4 final : public BlockCodec {
 public:
  Lz4() : BlockCodec(4) {
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context_, LZ4F_VERSION)) != 0) throw std::bad_alloc();
  }
  ~Lz4() override { LZ4F_freeDecompressionContext(context_); }

 private:
  Step decode(std::string_view in, std::span<char> out, std::size_t& wanted) override {
    Step step{in.size(), out.size(), Status::Running};
    wanted = LZ4F_decompress(context_, out.data(), &step.produced, in.data(), &step.consumed, nullptr);
    step.status = status_of(wanted == 0, LZ4F_isError(wanted) == 0);
    return step.status == Status::Corrupt ? Step{0, 0, step.status} : step;
  }

  LZ4F_dctx* context_ = nullptr;
};

template <class T>
std::unique_ptr<Codec> make() {
  return std::make_unique<T>();
}

bool is_zstd(std::string_view head) {
  const bool is_skippable_frame =
      head.size() >= 4 && (head[0] & 0xF0) == 0x50 && head.substr(1, 3) == "\x2A\x4D\x18";
  return head.starts_with("\x28\xB5\x2F\xFD") || is_skippable_frame;
}

/// Its own magic is plain letters, so this also wants that of a block, or of the end of an empty stream.
bool is_bzip2(std::string_view head) {
  return head.starts_with("BZh") && head.size() >= 10 &&
         (head.substr(4, 6) == "1AY&SY" || head.substr(4, 6) == "\x17\x72\x45\x38\x50\x90");
}

/// The forerunner of xz has no magic. It starts with three settings in a byte, the sizes of its dictionary
/// and its text, and a zero.
bool is_lzma(std::string_view head) {
  constexpr unsigned kSettings = 9 * 5 * 5;
  constexpr unsigned kUsualSettings = 0x5D;
  if (head.size() < kMaxMagicBytes || head[13] != 0) return false;
  const std::uint64_t settings = little_endian(head.substr(0, 1));
  const std::uint64_t dictionary = little_endian(head.substr(1, 4));
  const std::uint64_t size = little_endian(head.substr(5, 8));
  if (settings >= kSettings || dictionary < 4096 || dictionary > (3U << 29)) return false;
  if (size == UINT64_MAX) return true;
  // A known size is weaker evidence. Programs then choose round dictionaries, and the data is not zeros.
  const bool is_round =
      std::has_single_bit(dictionary % 3 == 0 ? dictionary / 3 : dictionary) || dictionary % (1 << 20) == 0;
  if (settings == kUsualSettings && is_round && size == 0) return true;
  return (is_round || settings == kUsualSettings) && size > 0 && size < (std::uint64_t{1} << 40) &&
         std::ranges::count(head.substr(14, 4), '\0') <= 1;
}

/// For the formats with no magic: whether `head` is no text, and is a whole stream or unpacks to more than
/// its size. Other bytes may pass for a block that is stored as it is, but not for one that shrank.
template <class T>
bool unpacks_as(std::string_view head) {
  constexpr std::size_t kTextBytes = 256;
  constexpr std::size_t kTrialBytes = 64 << 10;
  if (tools::is_printable(head.substr(0, kTextBytes))) return false;
  head = head.substr(0, kTrialBytes);
  std::string out(2 * head.size() + kTextBytes, '\0');
  const Codec::Step step = make<T>()->run(head, out);
  if (step.status == Status::Ended && step.consumed == head.size()) return step.produced > 0;
  return step.status <= Status::Ended && step.produced > step.consumed + (step.consumed / 8);
}

/// Its header is a method and a checksum, which some pairs of letters also are.
bool is_zlib(std::string_view head) {
  if (head.starts_with("\x78\x01") || head.starts_with("\x78\x9C") || head.starts_with("\x78\xDA"))
    return true;
  if (head.size() < 2 || (head[0] & 0x8F) != 8) return false;
  const std::uint64_t header = (little_endian(head.substr(0, 1)) << 8) | little_endian(head.substr(1, 1));
  return header % 31 == 0 && unpacks_as<Deflate<false>>(head);
}

constexpr auto kFormats = std::to_array<CompressionFormat>({
    {"gzip", [](std::string_view head) { return head.starts_with("\x1F\x8B"); }, make<Deflate<true>>},
    {"zstd", is_zstd, make<Zstd>},
    {"xz", [](std::string_view head) { return head.starts_with("\xFD\x37zXZ\0"sv); }, make<Lzma<true>>},
    {"lzma", is_lzma, make<Lzma<false>>},
    {"bzip2", is_bzip2, make<Bzip2>},
    {"lz4", [](std::string_view head) { return head.starts_with("\x04\x22\x4D\x18"); }, make<Lz4>},
    {"zlib", is_zlib, make<Deflate<false>>},
    {"Brotli", unpacks_as<Brotli>, make<Brotli>},
});

}  // namespace

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (; !bytes.empty(); bytes.remove_suffix(1))
    number = (number << 8) | static_cast<unsigned char>(bytes.back());
  return number;
}

const CompressionFormat* compression_of(std::string_view head, std::string_view name) {
  const auto* const found =
      std::ranges::find_if(kFormats, [&](const CompressionFormat& each) { return each.has_magic(head); });
  if (found != kFormats.end()) return found;
  // A browser unpacks such a file as it saves it, and may keep the name.
  return name.ends_with(".br") && !tools::is_printable(head) ? &kFormats.back() : nullptr;
}

}  // namespace rxgrep
