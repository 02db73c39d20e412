// An input, cut into chunks of whole lines.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <memory>
#include <optional>

#include "common/source.h"
#include "input/chunk.h"
#include "settings.h"

namespace rxgrep {

class Reader {
 public:
  virtual ~Reader() = default;

  /// How many chunks there are, if threads may read them in any order. Otherwise one thread at a time reads
  /// the next.
  [[nodiscard]] virtual std::optional<std::uint64_t> chunk_count() const { return std::nullopt; }

  /// False if no more follow. A chunk may be empty. If it throws, `chunk` has what came before the problem.
  virtual bool read(std::uint64_t index, Chunk& chunk) = 0;

  /// The lines that come before the first chunk.
  [[nodiscard]] virtual std::uint64_t count_skipped_lines() const { return 0; }
};

/// Throws `InputError`.
[[nodiscard]] std::unique_ptr<Reader> make_reader(std::shared_ptr<tools::File> file,
                                                  const struct stat& status, const InputSettings& settings);

/// Decompresses and decodes. With `may_grow`, the source's end is only for now, and a last partial line
/// waits.
[[nodiscard]] std::unique_ptr<Reader> make_stream_reader(std::shared_ptr<tools::PeekableSource> source,
                                                         const InputSettings& settings,
                                                         bool may_grow = false);

}  // namespace rxgrep
