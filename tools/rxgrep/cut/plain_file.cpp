#include "cut/plain_file.h"

#include <algorithm>
#include <string>

#include "cut/counting.h"
#include "cut/mending.h"

namespace rxgrep {
namespace {

// Read with a slice, as it nearly always holds the end of the last line.
constexpr std::size_t kSlackBytes = 1024;

void finish_line(const PlainFile& plain, Chunk& chunk, std::uint64_t offset) {
  const InputSettings& settings = plain.settings;
  const std::size_t line_start = chunk.text().rfind(settings.terminator) + 1;
  for (bool has_ended = false; !has_ended; offset += settings.chunk_bytes) {
    const std::size_t kept = chunk.size();
    const std::size_t size = plain.file->read_at(chunk.room(settings.chunk_bytes), offset);
    chunk.grow(size);
    const std::size_t last = chunk.text().find(settings.terminator, kept);
    if (last != std::string_view::npos) chunk.truncate(last + 1);
    has_ended = last != std::string_view::npos || size < settings.chunk_bytes;
    shrink_nuls(chunk, kept, settings);
    check_line_length(chunk, line_start, settings);
  }
}

}  // namespace

void PlainFile::read_lines(std::uint64_t start, std::uint64_t end, Chunk& chunk) const {
  // A line starts after a terminator, so the byte before the slice belongs to it, and its last does not.
  const std::uint64_t from = start == 0 ? 0 : start - 1;
  chunk.reset(from);
  if (start == end) return;
  const std::size_t slice = end - from - 1;
  chunk.grow(file->read_at(chunk.room(slice + kSlackBytes), from));
  const std::string_view text = chunk.text();
  const std::size_t before_first = text.substr(0, slice).find(settings.terminator);
  if (start != 0 && before_first == std::string_view::npos) return chunk.truncate(0);
  const std::size_t last = text.find(settings.terminator, slice);
  if (last != std::string_view::npos) chunk.truncate(last + 1);
  chunk.drop_front(start == 0 ? std::min(mark_size, chunk.size()) : before_first + 1);
  try {
    if (last == std::string_view::npos && text.size() == slice + kSlackBytes)
      finish_line(*this, chunk, from + text.size());
  } catch (const tools::InputError&) {
    mend(chunk, settings, mark_size > 0);
    throw;
  }
  mend(chunk, settings, mark_size > 0);
}

std::uint64_t PlainFile::count_lines_before(std::uint64_t offset) const {
  std::uint64_t count = offset > 0 ? 1 : 0;
  std::string buffer(std::min<std::uint64_t>(offset, settings.chunk_bytes), '\0');
  for (std::uint64_t at = 0; at + 1 < offset; at += buffer.size()) {
    buffer.resize(std::min<std::uint64_t>(buffer.size(), offset - 1 - at));
    count += count_bytes({buffer.data(), file->read_at(buffer, at)}, settings.terminator);
  }
  return count;
}

}  // namespace rxgrep
