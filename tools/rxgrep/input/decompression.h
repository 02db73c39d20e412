// Compressed input, known by its content: gzip, zstd, xz, bzip2 and lz4.
#pragma once

#include <memory>
#include <string_view>

#include "common/source.h"

namespace rxgrep {

[[nodiscard]] bool is_compressed(std::string_view head);

/// What `source` holds, through as many streams as follow one another. Its head must be compressed.
[[nodiscard]] std::shared_ptr<tools::Source> decompressed(std::shared_ptr<tools::PeekableSource> source);

}  // namespace rxgrep
