// Compressed input, known by its content.
#pragma once

#include <memory>
#include <string_view>

#include "common/source.h"

namespace rxgrep {

[[nodiscard]] bool is_compressed(std::string_view head);

/// What `source` holds, through as many streams as follow one another, or `source` itself if it is not
/// compressed. The head has its first line, if that is short.
[[nodiscard]] std::shared_ptr<tools::PeekableSource> unpacked(std::shared_ptr<tools::PeekableSource> source,
                                                              char terminator, std::string_view name = {});

}  // namespace rxgrep
