// The decompression libraries behind one interface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace rxgrep {

/// Decodes one stream.
class Codec {
 public:
  enum class Status : std::uint8_t { Running, Ended, Corrupt, TooLarge, NeedsDictionary, Unsupported };

  struct Step {
    std::size_t consumed;
    std::size_t produced;
    Status status;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Both are below 4 GB.
  virtual Step run(std::string_view in, std::span<char> out) = 0;
};

struct CompressionFormat {
  std::string_view name;
  bool (*has_magic)(std::string_view head);
  std::unique_ptr<Codec> (*make_codec)();
};

/// Of up to eight bytes.
[[nodiscard]] std::uint64_t little_endian(std::string_view bytes);

constexpr std::size_t kMaxMagicBytes = 18;

/// Null if `head` starts no compressed stream. Brotli has no magic, so the file's `name` helps to tell it.
[[nodiscard]] const CompressionFormat* compression_of(std::string_view head, std::string_view name = {});

}  // namespace rxgrep
