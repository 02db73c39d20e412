// A buffer as lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <string_view>

#include "plan/bit_streams.h"
#include "rxjit/match.h"

namespace rxjit::detail {

class Lines {
 public:
  Lines(std::string_view buffer, LineEnd line_end)
      : buffer_(buffer),
        terminator_(terminator_of(line_end)),
        strips_return_(line_end == LineEnd::LfOrCrlf) {}

  [[nodiscard]] bool starts_at(std::size_t at) const { return at == 0 || buffer_[at - 1] == terminator_; }

  /// Of the line that holds `inside`. `floor` is the start of that line or an earlier one.
  [[nodiscard]] std::size_t start_of(std::size_t inside, std::size_t floor) const {
    const auto* const found =
        static_cast<const char*>(memrchr(buffer_.data() + floor, terminator_, inside - floor));
    return found == nullptr ? floor : static_cast<std::size_t>(found - buffer_.data()) + 1;
  }

  /// Or the end of the buffer.
  [[nodiscard]] std::size_t terminator_from(std::size_t at) const {
    return std::min(buffer_.find(terminator_, at), buffer_.size());
  }

  /// The line from `start` to its `terminator`, without its line end.
  [[nodiscard]] Match between(std::size_t start, std::size_t terminator) const {
    const bool has_return = strips_return_ && terminator != start && terminator != buffer_.size() &&
                            buffer_[terminator - 1] == '\r';
    return {buffer_, start, has_return ? terminator - 1 : terminator};
  }

 private:
  std::string_view buffer_;
  char terminator_;
  bool strips_return_;
};

}  // namespace rxjit::detail
