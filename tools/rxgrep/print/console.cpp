#include "print/console.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "common/text.h"

namespace rxgrep {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kBufferBytes = 32 << 10;

/// False, with `errno` set, if it could not.
bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = write(descriptor, text.data(), text.size());
    if (size >= 0) {
      text.remove_prefix(static_cast<std::size_t>(size));
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

[[noreturn]] void fail_to_write() {
  if (errno != EPIPE)
    write_all(STDERR_FILENO, "rxgrep: write error: " + std::generic_category().message(errno) + '\n');
  std::_Exit(kExitError);
}

}  // namespace

Console::Console()
    : is_terminal_(isatty(STDOUT_FILENO) != 0),
      has_reader_(isatty(STDERR_FILENO) != 0),
      shows_progress_(has_reader_),
      next_progress_(std::chrono::steady_clock::now() + 1s) {
  // A closed pipe ends the run quietly, even under a parent that ignores the signal.
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
}

void Console::write(std::string_view text) {
  if (buffer_.size() + text.size() > kBufferBytes) flush();
  if (text.size() > kBufferBytes) return write_now(text);
  buffer_ += text;
}

void Console::flush() {
  write_now(buffer_);
  buffer_.clear();
}

void Console::write_now(std::string_view text) {
  if (text.empty()) return;
  clear_progress();
  // What reads the output may be drawing on the same terminal, as a pager does.
  shows_progress_ &= is_terminal_ || lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0;
  if (!write_all(STDOUT_FILENO, text)) fail_to_write();
  widener_.count(STDOUT_FILENO, text.size());
}

void Console::close() {
  flush();
  // Had anything been written to an output that was never open, that would have failed.
  if (::close(STDOUT_FILENO) != 0 && errno != EBADF && errno != EINTR) fail_to_write();
}

void Console::warn(std::string_view message) {
  flush();
  clear_progress();
  write_all(STDERR_FILENO, "rxgrep: " + std::string(message) + '\n');
}

void Console::show_progress(std::string_view name, std::uint64_t done, std::uint64_t total) {
  if (!shows_progress_ || std::chrono::steady_clock::now() < next_progress_) return;
  next_progress_ = std::chrono::steady_clock::now() + 200ms;
  std::string line = std::to_string(done / 1'000'000) + " MB";
  if (total != 0)
    line += " of " + std::to_string(total / 1'000'000) + " (" +
            std::to_string(std::min(done, total) * 100 / total) + "%)";
  // With wrapping off, a long name cannot spill onto a line that would stay behind.
  write_all(STDERR_FILENO, "\r\33[K\33[?7l" + line + "  " + tools::for_terminal(name) + "\33[?7h");
  is_progress_visible_ = true;
}

void Console::clear_progress() {
  if (is_progress_visible_) write_all(STDERR_FILENO, "\r\33[K");
  is_progress_visible_ = false;
}

}  // namespace rxgrep
