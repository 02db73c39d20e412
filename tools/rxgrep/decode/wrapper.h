// The lines in which container runtimes save what a program prints:
//
//   {"log":"disk full\n","stream":"stderr","time":"2024-03-14T06:30:00.5Z"}     Docker's
//   2024-03-14T06:30:00.5Z stderr F disk full                                   CRI's
//   2024-03-14T06:30:00.500000000Z disk full                                    kubectl logs --timestamps
//
// The first two cut a long line into parts. Docker's parts lack the line feed, and CRI's are tagged P.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "time/calendar.h"

namespace rxgrep {

enum class Stream : std::uint8_t { None, Output, Error };

/// What a wrapper says of its message.
struct Wrapping {
  Instant time = kNoTime;
  Stream stream = Stream::None;

  friend bool operator==(const Wrapping&, const Wrapping&) = default;
};

struct Wrapper : Wrapping {
  /// The message goes on in the next line of the same stream.
  bool is_partial = false;
};

/// Takes the lines of one input, in order.
class Unwrapper {
 public:
  /// Sets `message`, which ends with a line feed unless it is partial. Nothing if `line` is in none of the
  /// forms.
  [[nodiscard]] std::optional<Wrapper> unwrap(std::string_view line, std::string& message);

 private:
  [[nodiscard]] std::optional<Wrapper> unwrap_timestamp(std::string_view line, std::string& message);

  bool has_kubectl_lines_ = false;
};

}  // namespace rxgrep
