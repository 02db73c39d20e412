// Standard output and standard error, kept in order with each other and with the progress line.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "common/source.h"

namespace rxgrep {

constexpr int kExitMatch = 0;
constexpr int kExitNoMatch = 1;
constexpr int kExitError = 2;

/// For one thread at a time. If output cannot be written, it says so and ends the process.
class Console {
 public:
  Console();

  [[nodiscard]] bool is_terminal() const { return is_terminal_; }
  /// Whether someone is there to read advice.
  [[nodiscard]] bool has_reader() const { return has_reader_; }

  void write(std::string_view text);
  void flush();
  /// Some file systems report a full disk only now.
  void close();
  /// A line on standard error, after the program's name.
  void warn(std::string_view message);

  /// Now and then, in a long search at a terminal. `total` is zero if it is not known.
  void show_progress(std::string_view name, std::uint64_t done, std::uint64_t total);
  void clear_progress();

 private:
  void write_now(std::string_view text);

  bool is_terminal_;
  bool has_reader_;
  bool shows_progress_;
  bool is_progress_visible_ = false;
  std::chrono::steady_clock::time_point next_progress_;
  std::string buffer_;
  tools::PipeWidener widener_;
};

}  // namespace rxgrep
