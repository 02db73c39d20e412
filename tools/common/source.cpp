#include "common/source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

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
  for (;;) {
    const ssize_t size = ::read(descriptor_, into.data(), into.size());
    if (size >= 0) return static_cast<std::size_t>(size);
    if (errno != EINTR && errno != EAGAIN) throw InputError::from_errno();
    pollfd readable{descriptor_, POLLIN, 0};
    poll(&readable, 1, -1);
  }
}

std::size_t File::read_at(std::span<char> into, std::uint64_t offset) const {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t size =
        pread(descriptor_, into.data() + done, into.size() - done, static_cast<off_t>(offset + done));
    if (size == 0) break;
    if (size > 0) done += static_cast<std::size_t>(size);
    if (size < 0 && errno != EINTR) throw InputError::from_errno();
  }
  return done;
}

void widen_pipe(int descriptor) {
  constexpr int kPipeBytes = 1 << 20;
  if (struct stat status{}; fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode))
    fcntl(descriptor, F_SETPIPE_SZ, kPipeBytes);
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
