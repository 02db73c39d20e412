// A regular file of UTF-8, whose lines can be read from anywhere, by any thread.
//
// It is read, not mapped: that is faster for one pass, and a file that shrinks merely ends early.
#pragma once

#include <cstdint>
#include <memory>

#include "common/source.h"
#include "cut/chunk.h"
#include "settings.h"

namespace rxgrep {

struct PlainFile {
  std::shared_ptr<tools::File> file;
  std::uint64_t size = 0;
  std::size_t mark_size = 0;  ///< Of its byte-order mark.
  const InputSettings& settings;

  /// The lines that start from `start` up to `end`, mended.
  void read_lines(std::uint64_t start, std::uint64_t end, Chunk& chunk) const;
  [[nodiscard]] std::uint64_t count_lines_before(std::uint64_t offset) const;
};

}  // namespace rxgrep
