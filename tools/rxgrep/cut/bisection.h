// --sorted: finding a range of time in a file by binary search.
#pragma once

#include <optional>

#include "cut/entries.h"
#include "cut/plain_file.h"

namespace rxgrep {

/// Bytes that hold every entry in the settings' range of time, if the file is sorted. Nothing if the times
/// that it sees on the way show that it is not.
[[nodiscard]] std::optional<ByteRange> bisect(const PlainFile& file, const Framing& framing,
                                              const Dating& dating);

}  // namespace rxgrep
