// An input, cut into chunks of whole lines, or of whole records.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "common/decoding.h"
#include "cut/entries.h"
#include "cut/plain_file.h"

namespace rxgrep {

/// What follows a chunk.
enum class Flow : std::uint8_t {
  More,
  Paused,  ///< Nothing for now, but the input may grow.
  Ended,
};

class Reader {
 public:
  virtual ~Reader() = default;

  /// How many chunks there are, if threads may read them in any order. Otherwise one thread at a time reads
  /// the next.
  [[nodiscard]] virtual std::optional<std::uint64_t> chunk_count() const { return std::nullopt; }

  /// A chunk may be empty. If it throws, `chunk` has what came before the problem.
  virtual Flow read(std::uint64_t index, Chunk& chunk) = 0;

  /// The lines that come before the first chunk.
  [[nodiscard]] virtual std::uint64_t count_skipped_lines() const { return 0; }
};

/// Any thread can read any of its chunks. Throws `InputError`.
[[nodiscard]] std::unique_ptr<Reader> make_slice_reader(PlainFile file, const Defaults& defaults,
                                                        const Framing& framing);

/// What the bytes of a stream do not say.
struct StreamOptions {
  /// For the lines read so far.
  std::function<Defaults()> defaults;
  /// Only the entries that start in it are given.
  ByteRange range;
  /// And so is one that only ends in it.
  bool keeps_overlap = false;
};

[[nodiscard]] std::unique_ptr<Reader> make_stream_reader(tools::DecodedText text, const Framing& framing,
                                                         StreamOptions options);

}  // namespace rxgrep
