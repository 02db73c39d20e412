#include "print/merger.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <queue>
#include <utility>

#include "common/source.h"

namespace rxgrep {

struct RunHeader {
  MergeKey key;
  std::size_t size;
};

namespace {

[[noreturn]] void fail_to_spill() {
  throw tools::InputError(std::string("--merge needs a temporary file for so much output: ") +
                          tools::InputError::from_errno().what() + "; TMPDIR says where it goes");
}

std::FILE* open_temporary_file() {
  const char* const folder = secure_getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/rxgrep-XXXXXX";
  const int descriptor = mkstemp(path.data());
  std::FILE* const file = descriptor >= 0 && unlink(path.c_str()) == 0 ? fdopen(descriptor, "w+") : nullptr;
  if (file == nullptr) fail_to_spill();
  return file;
}

}  // namespace

class Merger::RunReader {
 public:
  RunReader(int descriptor, std::uint64_t start, std::uint64_t end)
      : descriptor_(descriptor), offset_(start), end_(end) {}

  /// Moves on to the next output, if there is one.
  bool advance() {
    if (offset_ == end_ && used_ == buffer_.size()) return false;
    std::memcpy(&header_, take(sizeof header_).data(), sizeof header_);
    return true;
  }
  [[nodiscard]] MergeKey key() const { return header_.key; }
  [[nodiscard]] std::string_view take_output() { return take(header_.size); }

 private:
  std::string_view take(std::size_t size) {
    constexpr std::size_t kReadBytes = 64 << 10;
    while (buffer_.size() - used_ < size) {
      const std::size_t kept = buffer_.erase(0, std::exchange(used_, 0)).size();
      buffer_.resize(kept + std::min<std::uint64_t>(std::max(size - kept, kReadBytes), end_ - offset_));
      const ssize_t count =
          pread(descriptor_, &buffer_[kept], buffer_.size() - kept, static_cast<off_t>(offset_));
      if (count <= 0) fail_to_spill();
      buffer_.resize(kept + static_cast<std::size_t>(count));
      offset_ += static_cast<std::uint64_t>(count);
    }
    return std::string_view(buffer_).substr(std::exchange(used_, used_ + size), size);
  }

  int descriptor_;
  std::uint64_t offset_;
  std::uint64_t end_;
  std::string buffer_;
  std::size_t used_ = 0;
  RunHeader header_{};
};

bool Merger::add(MergeKey key, std::string_view output) {
  if (!slices_.empty() && text_.size() + output.size() + (slices_.size() * sizeof(Slice)) > memory_bytes_)
    spill();
  if (slices_.empty() || slices_.back().key != key) slices_.push_back({key, text_.size(), 0});
  slices_.back().size += output.size();
  text_ += output;
  return key.time >= last_written_;
}

void Merger::write_before(Instant time, bool is_urgent, Console& console) {
  if (!run_ends_.empty() || (!is_urgent && slices_.size() <= 2 * slices_kept_)) return;
  sort();
  const std::string text = std::exchange(text_, {});
  for (const Slice& slice : std::exchange(slices_, {})) {
    const std::string_view output = std::string_view(text).substr(slice.start, slice.size);
    if (slice.key.time < time) {
      console.write(output);
      last_written_ = std::max(last_written_, slice.key.time);
    } else {
      slices_.push_back({slice.key, text_.size(), slice.size});
      text_ += output;
    }
  }
  slices_kept_ = slices_.size();
}

void Merger::sort() {
  std::ranges::sort(slices_, {}, [](const Slice& slice) { return std::pair(slice.key, slice.start); });
}

void Merger::spill() {
  if (file_ == nullptr) file_ = {open_temporary_file(), std::fclose};
  sort();
  for (const Slice& slice : slices_) {
    const RunHeader header{slice.key, slice.size};
    static_cast<void>(std::fwrite(&header, sizeof header, 1, file_.get()));
    static_cast<void>(std::fwrite(&text_[slice.start], 1, slice.size, file_.get()));
  }
  if (std::fflush(file_.get()) != 0 || std::ferror(file_.get()) != 0) fail_to_spill();
  run_ends_.push_back(static_cast<std::uint64_t>(ftello(file_.get())));
  slices_.clear();
  text_.clear();
}

void Merger::write_all(Console& console) {
  if (run_ends_.empty()) {
    sort();
    for (const Slice& slice : slices_) console.write(std::string_view(text_).substr(slice.start, slice.size));
    return;
  }
  spill();
  std::vector<RunReader> runs;
  using Head = std::pair<MergeKey, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto advance = [&](std::size_t run) {
    if (runs[run].advance()) heads.emplace(runs[run].key(), run);
  };
  for (std::size_t run = 0; run < run_ends_.size(); ++run) {
    runs.emplace_back(fileno(file_.get()), run == 0 ? 0 : run_ends_[run - 1], run_ends_[run]);
    advance(run);
  }
  while (!heads.empty()) {
    const std::size_t run = heads.top().second;
    heads.pop();
    console.write(runs[run].take_output());
    advance(run);
  }
}

}  // namespace rxgrep
