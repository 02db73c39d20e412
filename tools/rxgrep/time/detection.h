// Telling from an input's first lines where its timestamps are, and in which layout.
#pragma once

#include <string>
#include <string_view>

#include "settings.h"
#include "time/time_format.h"

namespace rxgrep {

struct Detection {
  TimeFormat format;
  /// Lines have such timestamps.
  bool is_found = false;
  std::size_t stamps = 0;
  /// Why their times are still in doubt, and the flag that settles it. Empty if they are not.
  std::string doubt;
};

/// `sample` is lines. The `settings` must outlive the result.
[[nodiscard]] Detection detect_time_format(std::string_view sample, char terminator,
                                           const TimeSettings& settings);

}  // namespace rxgrep
