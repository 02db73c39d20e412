#include "input/chunk.h"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <new>

namespace rxgrep {
namespace {

// A shorter run inside a line is taken for data.
constexpr std::size_t kMinHoleBytes = 8;
constexpr std::size_t kCacheLineBytes = 64;
constexpr std::string_view kMark = "\xEF\xBB\xBF";

}  // namespace

void Chunk::reset(std::uint64_t offset) {
  start_ = end_ = 0;
  offset_ = offset;
  holes_.clear();
  marks_.clear();
  had_nul_ = false;
}

std::uint64_t Chunk::offset_of(std::size_t position) const {
  position +=
      kMark.size() * static_cast<std::size_t>(std::ranges::upper_bound(marks_, position) - marks_.begin());
  const auto after = std::ranges::upper_bound(holes_, position, {}, &Hole::position);
  return offset_ + position + (after == holes_.begin() ? 0 : std::prev(after)->total);
}

std::span<char> Chunk::room(std::size_t size) {
  if (end_ + size + kCacheLineBytes > capacity_) {
    const std::size_t capacity = end_ + size + (end_ / 8) + (2 * kCacheLineBytes);
    char* const old = bytes_.release();
    void* const grown = std::realloc(old, capacity);
    bytes_.reset(grown != nullptr ? static_cast<char*>(grown) : old);
    if (grown == nullptr) throw std::bad_alloc();
    capacity_ = capacity;
  }
  // The kernel copies fastest when the bytes keep their places in a cache line.
  if (end_ == 0) start_ = end_ = (offset_ - reinterpret_cast<std::uintptr_t>(bytes_.get())) % kCacheLineBytes;
  return {bytes_.get() + end_, size};
}

void Chunk::drop_front(std::size_t size) {
  start_ += size;
  offset_ += size;
}

void Chunk::move_tail(std::size_t position, Chunk& other) {
  const std::string_view tail = text().substr(position);
  other.reset(offset_of(position));
  other.grow(tail.copy(other.room(tail.size()).data(), tail.size()));
  for (const Hole& hole : holes_) {
    if (hole.position > position)
      other.holes_.push_back({hole.position - position, hole.total - (other.offset_ - offset_ - position)});
  }
  truncate(position);
}

std::size_t Chunk::treat_nuls(std::size_t position, BinaryFiles policy) {
  if (policy == BinaryFiles::Text || text().find('\0', position) == std::string_view::npos) return position;
  had_nul_ = true;
  if (policy != BinaryFiles::Log) {
    // As in grep, so that a binary file has lines of bounded length.
    std::replace(bytes_.get() + start_ + position, bytes_.get() + end_, '\0', '\n');
    return position;
  }
  // A run that was too short to cut may go on in the new bytes.
  while (position > 0 && text()[position - 1] == '\0') --position;
  cut_holes(position);
  return position;
}

void Chunk::cut_marks() {
  const std::string_view all = text();
  std::size_t kept = 0;
  for (std::size_t position = 0;; position += kMark.size()) {
    std::size_t mark = all.find(kMark, position);
    while (mark != std::string_view::npos && mark > position && all[mark - 1] != '\n')
      mark = all.find(kMark, mark + 1);
    const std::string_view between = all.substr(position, mark - position);
    if (kept != position) std::memmove(bytes_.get() + start_ + kept, between.data(), between.size());
    kept += between.size();
    if (mark == std::string_view::npos) return truncate(kept);
    marks_.push_back(kept);
    position = mark;
  }
}

void Chunk::cut_holes(std::size_t position) {
  char* const bytes = bytes_.get() + start_;
  const std::string_view all = text();
  std::size_t kept = position;
  while (position < all.size()) {
    const std::size_t run = std::min(all.find('\0', position), all.size());
    std::size_t run_end = run;
    for (std::uint64_t word = 0;
         all.size() - run_end >= sizeof word && std::memcmp(bytes + run_end, &word, sizeof word) == 0;)
      run_end += sizeof word;
    run_end = std::min(all.find_first_not_of('\0', run_end), all.size());

    std::memmove(bytes + kept, bytes + position,
                 run_end - run < kMinHoleBytes ? run_end - position : run - position);
    kept += run - position;
    position = run_end;
    const bool extends_hole = !holes_.empty() && holes_.back().position == kept;
    const bool is_hole =
        extends_hole || run_end - run >= kMinHoleBytes || kept == 0 || bytes[kept - 1] == '\n';
    if (run == run_end || !is_hole) {
      kept += run_end - run;
      continue;
    }
    if (!extends_hole) holes_.push_back({kept, holes_.empty() ? 0 : holes_.back().total});
    holes_.back().total += run_end - run;
  }
  truncate(kept);
}

}  // namespace rxgrep
