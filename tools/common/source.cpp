#include "common/source.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

namespace tools {

InputError InputError::from_errno() { return InputError(std::generic_category().message(errno)); }

File::File(const std::string& path)
    : descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY)),
      is_owned_(path != "-") {
  if (descriptor_ < 0) throw InputError::from_errno();
}

File::~File() {
  if (is_owned_) close(descriptor_);
}

std::size_t File::read(std::span<char> into) {
  if (position_) {
    const std::size_t size = read_at(into, *position_);
    *position_ += size;
    return size;
  }
  for (bool waits = patience_ >= 0;; waits = true) {
    pollfd readable{descriptor_, POLLIN, 0};
    is_paused_ = waits && poll(&readable, 1, patience_) == 0;
    if (is_paused_) return 0;
    if (const ssize_t size = ::read(descriptor_, into.data(), into.size()); size >= 0) {
      widener_.count(descriptor_, static_cast<std::size_t>(size));
      return static_cast<std::size_t>(size);
    }
    if (errno != EINTR && errno != EAGAIN) throw InputError::from_errno();
  }
}

std::uint64_t File::start_from_here() {
  position_ = 0;
  return origin_ = static_cast<std::uint64_t>(std::max<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0));
}

std::size_t File::read_at(std::span<char> into, std::uint64_t offset) const {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t size = pread(descriptor_, into.data() + done, into.size() - done,
                               static_cast<off_t>(origin_ + offset + done));
    if (size == 0) break;
    if (size > 0) done += static_cast<std::size_t>(size);
    if (size < 0 && errno != EINTR) throw InputError::from_errno();
  }
  return done;
}

void PipeWidener::count(int descriptor, std::size_t bytes) {
  using namespace std::chrono_literals;
  // At over 160 MB/s. Hundreds of processes that share a few processors are each far slower.
  constexpr std::size_t kTrialBytes = 8 << 20;
  constexpr auto kTrialTime = 50ms;
  constexpr int kPipeBytes = 512 << 10;
  bytes_ += bytes;
  if (is_done_ || bytes_ < kTrialBytes) return;
  bytes_ = 0;
  const auto now = std::chrono::steady_clock::now();
  is_done_ = now - std::exchange(start_, now) < kTrialTime;
  if (is_done_ && fcntl(descriptor, F_GETPIPE_SZ) < kPipeBytes) fcntl(descriptor, F_SETPIPE_SZ, kPipeBytes);
}

bool PeekableSource::extend(std::size_t size) {
  buffer_.erase(0, consumed_);
  consumed_ = 0;
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + size);
  try {
    buffer_.resize(kept + source_->read(std::span(buffer_).subspan(kept)));
  } catch (const InputError&) {
    buffer_.resize(kept);
    throw;
  }
  return buffer_.size() > kept;
}

std::size_t PeekableSource::read(std::span<char> into) {
  if (head().empty()) return source_->read(into);
  const std::size_t size = head().copy(into.data(), into.size());
  skip(size);
  return size;
}

}  // namespace tools
