// The lines in which container runtimes save what a program prints:
//
//   {"log":"disk full\n","stream":"stderr","time":"2024-03-14T06:30:00.5Z"}     Docker's
//   2024-03-14T06:30:00.5Z stderr F disk full                                   CRI's
//
// Both cut a long line into parts. Docker's parts lack the line feed, and CRI's are tagged P.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "time/calendar.h"

namespace rxgrep {

struct Wrapper {
  Instant time = kNoTime;
  bool is_error_stream = false;
  /// The message goes on in the next line of the same stream.
  bool is_partial = false;
};

/// Sets `message`, which ends with a line feed unless it is partial. Nothing if `line` is in neither form.
[[nodiscard]] std::optional<Wrapper> unwrap(std::string_view line, std::string& message);

}  // namespace rxgrep
