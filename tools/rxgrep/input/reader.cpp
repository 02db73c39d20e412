#include "input/reader.h"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

#include "common/decoding.h"
#include "input/counting.h"
#include "input/decompression.h"

namespace rxgrep {
namespace {

using tools::InputError;
constexpr std::size_t kNotFound = std::string_view::npos;

// Read with a slice, as it nearly always holds the end of the last line.
constexpr std::size_t kSlackBytes = 1024;
// A log that was compressed twice by mistake is still a log. A file that unpacks to itself is not.
constexpr int kMaxCompressionLayers = 4;

void check_line_length(Chunk& chunk, std::size_t line_start, const InputSettings& settings) {
  if (chunk.text().size() - line_start <= settings.max_line_bytes) return;
  chunk.truncate(line_start);
  throw InputError("a line is longer than the limit of " + std::to_string(settings.max_line_bytes) +
                   " bytes, and the search stopped there; --max-line-bytes raises the limit");
}

/// An input that starts with a byte-order mark may be several such files, joined.
bool cuts_marks(std::size_t first_mark_size, const InputSettings& settings) {
  return first_mark_size > 0 && settings.binary_files != BinaryFiles::Text;
}

/// Chunk k has the lines that start in slice k of a plain file. It is read, not mapped: that is faster for
/// one pass, and a file that shrinks merely ends early.
class SliceReader final : public Reader {
 public:
  SliceReader(std::shared_ptr<tools::File> file, ByteRange range, std::size_t mark_size,
              const InputSettings& settings)
      : file_(std::move(file)), range_(range), mark_size_(mark_size), settings_(settings) {}

  [[nodiscard]] std::optional<std::uint64_t> chunk_count() const override {
    return std::max<std::uint64_t>(
        1, (range_.end - range_.start + settings_.chunk_bytes - 1) / settings_.chunk_bytes);
  }

  bool read(std::uint64_t index, Chunk& chunk) override {
    const std::uint64_t start = range_.start + (index * settings_.chunk_bytes);
    const std::uint64_t end = std::min(start + settings_.chunk_bytes, range_.end);
    // A line starts after a terminator, so the byte before the slice belongs to it, and its last does not.
    const std::uint64_t from = start == 0 ? 0 : start - 1;
    const std::size_t slice = end - from - 1;
    chunk.reset(from);
    if (start == end) return false;
    chunk.grow(file_->read_at(chunk.room(slice + kSlackBytes), from));
    const std::string_view text = chunk.text();
    const std::size_t before_first = text.substr(0, slice).find(settings_.terminator);
    if (start != 0 && before_first == kNotFound) {
      chunk.truncate(0);
    } else {
      const std::size_t last = text.find(settings_.terminator, slice);
      if (last != kNotFound) chunk.truncate(last + 1);
      chunk.drop_front(start == 0 ? std::min(mark_size_, chunk.text().size()) : before_first + 1);
      chunk.treat_nuls(0, settings_.binary_files);
      if (last == kNotFound && text.size() == slice + kSlackBytes) finish_line(chunk, from + text.size());
    }
    if (cuts_marks(mark_size_, settings_)) chunk.cut_marks();
    return end != range_.end;
  }

  [[nodiscard]] std::uint64_t count_skipped_lines() const override {
    std::uint64_t count = range_.start > 0 ? 1 : 0;
    std::string buffer(std::min<std::uint64_t>(range_.start, settings_.chunk_bytes), '\0');
    for (std::uint64_t at = 0; at + 1 < range_.start; at += buffer.size()) {
      buffer.resize(std::min<std::uint64_t>(buffer.size(), range_.start - 1 - at));
      count += count_bytes({buffer.data(), file_->read_at(buffer, at)}, settings_.terminator);
    }
    return count;
  }

 private:
  void finish_line(Chunk& chunk, std::uint64_t offset) const {
    const std::size_t line_start = chunk.text().rfind(settings_.terminator) + 1;
    for (bool has_ended = false; !has_ended; offset += settings_.chunk_bytes) {
      const std::size_t kept = chunk.text().size();
      const std::size_t size = file_->read_at(chunk.room(settings_.chunk_bytes), offset);
      chunk.grow(size);
      const std::size_t last = chunk.text().find(settings_.terminator, kept);
      if (last != kNotFound) chunk.truncate(last + 1);
      has_ended = last != kNotFound || size < settings_.chunk_bytes;
      chunk.treat_nuls(kept, settings_.binary_files);
      check_line_length(chunk, line_start, settings_);
    }
  }

  std::shared_ptr<tools::File> file_;
  ByteRange range_;
  std::size_t mark_size_;
  const InputSettings& settings_;
};

/// A chunk is the whole lines of one read, so a line from a pipe is searched as soon as it arrives.
class StreamReader final : public Reader {
 public:
  StreamReader(std::shared_ptr<tools::Source> source, std::uint64_t offset, const InputSettings& settings,
               bool may_grow, bool has_marks = false)
      : source_(std::move(source)), settings_(settings), may_grow_(may_grow), cuts_marks_(has_marks) {
    partial_line_.reset(offset);
  }

  bool read(std::uint64_t /*index*/, Chunk& chunk) override {
    const bool has_more = read_lines(chunk);
    if (cuts_marks_) chunk.cut_marks();
    return has_more;
  }

 private:
  bool read_lines(Chunk& chunk) {
    partial_line_.move_tail(0, chunk);
    for (;;) {
      const std::size_t kept = chunk.text().size();
      const std::size_t size = source_->read(chunk.room(settings_.chunk_bytes));
      if (size == 0 && may_grow_) chunk.move_tail(0, partial_line_);
      if (size == 0) return false;
      chunk.grow(size);
      const std::size_t first_added = chunk.treat_nuls(kept, settings_.binary_files);
      const std::string_view added = chunk.text().substr(first_added);
      if (const void* const last = memrchr(added.data(), settings_.terminator, added.size())) {
        chunk.move_tail(static_cast<std::size_t>(static_cast<const char*>(last) - chunk.text().data()) + 1,
                        partial_line_);
        return true;
      }
      check_line_length(chunk, 0, settings_);
    }
  }

  std::shared_ptr<tools::Source> source_;
  const InputSettings& settings_;
  bool may_grow_;
  bool cuts_marks_;
  Chunk partial_line_;
};

}  // namespace

std::unique_ptr<Reader> make_stream_reader(std::shared_ptr<tools::PeekableSource> source,
                                           const InputSettings& settings, bool may_grow) {
  for (int layer = 0; layer < kMaxCompressionLayers; ++layer) {
    tools::peek_at_first_line(*source, settings.terminator, is_compressed);
    if (!is_compressed(source->head())) break;
    source = std::make_shared<tools::PeekableSource>(decompressed(source));
  }
  if (settings.is_raw) return std::make_unique<StreamReader>(source, 0, settings, may_grow);
  const bool has_marks = cuts_marks(tools::text_form(source->head(), settings.encoding).mark_size, settings);
  std::size_t mark_size = 0;
  auto text = tools::decoded(source, settings.encoding, mark_size, settings.terminator, may_grow);
  return std::make_unique<StreamReader>(std::move(text), mark_size, settings, may_grow, has_marks);
}

std::unique_ptr<Reader> make_reader(std::shared_ptr<tools::File> file, const struct stat& status,
                                    const InputSettings& settings) {
  const int descriptor = file->descriptor();
  if (S_ISFIFO(status.st_mode)) tools::widen_pipe(descriptor);
  // Files in /proc have no size, and standard input may have been read in part.
  const auto size = static_cast<std::uint64_t>(status.st_size);
  const bool is_seekable = S_ISREG(status.st_mode) && (size > 0 || settings.byte_range) &&
                           (descriptor != STDIN_FILENO || lseek(descriptor, 0, SEEK_CUR) == 0);
  const auto source = std::make_shared<tools::PeekableSource>(file);
  if (is_seekable) {
    tools::peek_at_first_line(*source, settings.terminator);
    const std::string_view head = source->head();
    const tools::TextForm form =
        settings.is_raw ? tools::TextForm() : tools::text_form(head, settings.encoding);
    const bool splits_at_nuls = settings.binary_files >= BinaryFiles::Binary && !settings.byte_range;
    if (!is_compressed(head) && form.encoding.empty() &&
        (settings.is_raw || settings.terminator != '\n' || !tools::has_bare_returns(head)) &&
        !splits_at_nuls) {
      if (descriptor == STDIN_FILENO) lseek(descriptor, 0, SEEK_END);
      const ByteRange range = settings.byte_range.value_or(ByteRange());
      return std::make_unique<SliceReader>(std::move(file),
                                           ByteRange{std::min(range.start, size), std::min(range.end, size)},
                                           form.mark_size, settings);
    }
  }
  if (settings.byte_range)
    throw InputError(
        "--byte-range needs a regular file that is not compressed, in UTF-8, with LF or CRLF line ends");
  return make_stream_reader(source, settings);
}

}  // namespace rxgrep
