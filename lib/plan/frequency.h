// A rough idea of how common each byte is in text and logs. It only ranks filters: one that turns out to fire
// too often gives way during the search.
#pragma once

#include "support/byte_set.h"

namespace rxjit::detail {

/// The share of bytes that are in `bytes`, in a text of the script that they belong to.
[[nodiscard]] double frequency(const ByteSet& bytes);

}  // namespace rxjit::detail
