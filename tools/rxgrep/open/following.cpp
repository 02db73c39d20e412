#include "open/following.h"

#include <sys/stat.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "decode/decompression.h"
#include "open/opening.h"

namespace rxgrep {
namespace {

constexpr std::size_t kEnoughHeadBytes = 64 << 10;

bool has_first_line(tools::PeekableSource& source, char terminator) {
  while (source.head().size() < kEnoughHeadBytes && source.extend(kEnoughHeadBytes)) {
  }
  const std::string_view head = source.head();
  return head.size() >= kEnoughHeadBytes || is_compressed(head) || archive_format_of(head) ||
         head.find(terminator) != std::string_view::npos || std::ranges::count(head, '\r') > 1;
}

std::unique_ptr<Reader> read_lines_of(std::shared_ptr<tools::PeekableSource> source, const Framing& framing,
                                      StreamOptions options) {
  source = unpacked(std::move(source), framing.settings.terminator);
  if (archive_format_of(source->head())) throw tools::InputError("an archive cannot be followed");
  return make_stream_reader(text_of(std::move(source), framing.settings), framing, std::move(options));
}

struct stat status_of(const tools::File& file) {
  struct stat status{};
  if (fstat(file.descriptor(), &status) != 0) throw tools::InputError::from_errno();
  return status;
}

/// Of the first line after `offset`, or else 0.
std::uint64_t start_of_line_after(const tools::File& file, std::uint64_t offset, char terminator) {
  std::string bytes(kEnoughHeadBytes, '\0');
  const std::size_t end = std::string_view(bytes.data(), file.read_at(bytes, offset)).find(terminator);
  return end == std::string_view::npos ? 0 : offset + end + 1;
}

}  // namespace

FollowedFile::FollowedFile(std::shared_ptr<tools::File> file, const Framing& framing, const Zone* zone,
                           std::uint64_t offset)
    : file_(std::move(file)), framing_(framing), zone_(zone), first_offset_(offset) {
  read_from(0);
}

void FollowedFile::read_from(std::uint64_t offset) {
  source_ = std::make_shared<GrowingFile>(file_, framing_.settings, offset);
  head_ = std::make_shared<tools::PeekableSource>(source_);
}

void FollowedFile::start_at_tail(std::uint64_t count, bool needs_places) {
  const InputSettings& settings = framing_.settings;
  // Reading starts well before the tail, for the start of its first record and for a time to inherit.
  constexpr std::uint64_t kLeadLines = 10'000;
  std::string head(kEnoughHeadBytes, '\0');
  head.resize(file_->read_at(head, 0));
  const bool can_skip = !needs_places && is_plain(head, settings) && !archive_format_of(head);
  const auto size = static_cast<std::uint64_t>(status_of(*file_).st_size);
  constexpr std::uint64_t kFirstWindowBytes = 4 << 20;
  constexpr std::uint64_t kGrowth = 8;
  for (std::uint64_t window = kFirstWindowBytes;; window *= kGrowth) {
    const bool is_whole = !can_skip || window >= size;
    const std::uint64_t start =
        is_whole ? 0 : start_of_line_after(*file_, size - window, settings.terminator);
    if (start == 0 && !is_whole) continue;
    const auto [offset, lines] = find_tail(start, count);
    first_offset_ = offset;
    if (is_whole || lines - std::min(lines, kLeadLines) > count) return read_from(start);
  }
}

std::pair<std::uint64_t, std::uint64_t> FollowedFile::find_tail(std::uint64_t start,
                                                                std::uint64_t count) const {
  InputSettings settings = framing_.settings;
  settings.has_records = settings.needs_times = false;
  const Framing framing{settings};
  const auto source =
      std::make_shared<tools::PeekableSource>(std::make_shared<GrowingFile>(file_, settings, start));
  if (!has_first_line(*source, settings.terminator)) return {0, 0};
  const std::unique_ptr<Reader> reader = read_lines_of(source, framing, {});
  std::deque<std::uint64_t> offsets;
  std::uint64_t lines = 0;
  Chunk chunk;
  for (Flow flow = Flow::More; flow == Flow::More;) {
    flow = reader->read(0, chunk);
    const Entries entries(framing, chunk);
    for (std::size_t at = 0; at < chunk.size(); at = entries.line_at(at).next, ++lines) {
      offsets.push_back(chunk.offset_of(at));
      if (offsets.size() > count) offsets.pop_front();
    }
  }
  return {offsets.empty() ? chunk.offset_of(chunk.size()) : offsets.front(), lines};
}

Reader* FollowedFile::reader() {
  if (reader_ != nullptr || !has_first_line(*head_, framing_.settings.terminator)) return reader_.get();
  const auto defaults = [file = file_, zone = zone_] {
    return Defaults{zone, last_change(status_of(*file)) + kClockSkew};
  };
  reader_ = read_lines_of(head_, framing_, {defaults, {first_offset_, kNoLimit}, true});
  return reader_.get();
}

}  // namespace rxgrep
