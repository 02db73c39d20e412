// Finding how an input's lines are dated, from its first lines and its last.
#pragma once

#include <cstddef>

#include "cut/entries.h"

namespace rxgrep {

/// How much of an input's start tells its time format. More is read if it does not.
[[nodiscard]] std::size_t next_sample_size(std::size_t size);

/// Sets the dating of `sample`, which is an input's first lines, from those that start within `size` bytes.
/// Lines before the first timestamp get its time. False if they do not tell, unless they are all that can be
/// had: it then throws `InputError`.
bool detect_dating(const Framing& framing, Chunk& sample, std::size_t size, bool is_all);

/// If the dated `sample` has no years, sets them so that the input runs forward in time. A copy has a later
/// date than its last line, and the calendar day of that date may fall among its lines. `ending` has the
/// input's last lines, and is null for a stream.
void settle_years(const Framing& framing, Chunk& sample, Chunk* ending);

}  // namespace rxgrep
