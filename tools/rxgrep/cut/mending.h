// Taking out of a chunk what its writer did not put there.
//
// Rotation and crashes leave *holes* in a log: NULs at the start of a line, or a long run anywhere. What
// comes after a hole was written at another time, so a hole ends its line, and both parts keep that line's
// number.
#pragma once

#include <cstddef>

#include "cut/chunk.h"
#include "settings.h"

namespace rxgrep {

/// For a line that is still being read: keeps the NULs from `position` on from filling memory.
void shrink_nuls(Chunk& chunk, std::size_t position, const InputSettings& settings);

/// For whole lines. It treats NULs as the settings say, and sets the chunk's signs. If the input `has_mark`,
/// it may be several files that were joined, so a byte-order mark is cut from the start of any line.
void mend(Chunk& chunk, const InputSettings& settings, bool has_mark);

/// Throws `InputError` if the chunk's last line or record, which is at `start`, is too long, and drops it.
void check_line_length(Chunk& chunk, std::size_t start, const InputSettings& settings);
void check_record_length(Chunk& chunk, std::size_t start, const InputSettings& settings);

}  // namespace rxgrep
