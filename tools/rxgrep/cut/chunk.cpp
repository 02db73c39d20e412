#include "cut/chunk.h"

#include <algorithm>
#include <iterator>
#include <new>

#include "decode/plain_text.h"

namespace rxgrep {

void Chunk::reset(std::uint64_t offset) {
  start_ = end_ = 0;
  first_ = {.offset = offset};
  anchors_.clear();
  has_nul = has_escape = is_provisional = false;
  caution = notice = {};
}

const Chunk::Anchor& Chunk::last_anchor_up_to(std::size_t position) const {
  const auto after = std::ranges::upper_bound(anchors_, position, {}, &Anchor::position);
  return after == anchors_.begin() ? first_ : *std::prev(after);
}

std::span<char> Chunk::room(std::size_t size) {
  constexpr std::size_t kCacheLineBytes = 64;
  if (end_ + size + kCacheLineBytes > capacity_) {
    const std::size_t capacity = end_ + size + (end_ / 8) + (2 * kCacheLineBytes);
    char* const old = bytes_.release();
    void* const grown = std::realloc(old, capacity);
    bytes_.reset(grown != nullptr ? static_cast<char*>(grown) : old);
    if (grown == nullptr) throw std::bad_alloc();
    capacity_ = capacity;
  }
  // The kernel copies fastest when the bytes keep their places in a cache line.
  if (end_ == 0)
    start_ = end_ = (first_.offset - reinterpret_cast<std::uintptr_t>(bytes_.get())) % kCacheLineBytes;
  return {bytes_.get() + end_, size};
}

void Chunk::write(std::string_view text) { grow(text.copy(room(text.size()).data(), text.size())); }

void Chunk::set_place(std::uint64_t offset, std::int64_t extra_lines, Wrapping wrapping) {
  const Anchor anchor{size(), offset, extra_lines, wrapping};
  Anchor& last = anchors_.empty() ? first_ : anchors_.back();
  if (last.position == size()) {
    last = anchor;
  } else if (last.offset + (size() - last.position) != offset || last.extra_lines != extra_lines ||
             last.wrapping != wrapping) {
    anchors_.push_back(anchor);
  }
}

void Chunk::append(const Chunk& other, std::size_t from, std::size_t to) {
  const Anchor start = other.place_of(from);
  const std::int64_t shift = (anchors_.empty() ? first_ : anchors_.back()).extra_lines - start.extra_lines;
  set_place(start.offset, start.extra_lines + shift, start.wrapping);
  const std::size_t base = size();
  write(other.text().substr(from, to - from));
  for (auto anchor = std::ranges::upper_bound(other.anchors_, from, {}, &Anchor::position);
       anchor != other.anchors_.end() && anchor->position <= to; ++anchor)
    anchors_.push_back(
        {base + (anchor->position - from), anchor->offset, anchor->extra_lines + shift, anchor->wrapping});
  has_nul |= other.has_nul;
  has_escape |= other.has_escape;
}

void Chunk::drop_front(std::size_t size, std::int64_t lines) {
  first_ = place_of(size);
  std::erase_if(anchors_, [&](const Anchor& anchor) { return anchor.position <= size; });
  for (Anchor& anchor : anchors_) {
    anchor.position -= size;
    anchor.extra_lines += lines - first_.extra_lines;
  }
  first_.position = 0;
  first_.extra_lines = lines;
  start_ += size;
}

void Chunk::truncate(std::size_t size) {
  end_ = start_ + size;
  while (!anchors_.empty() && anchors_.back().position > size) anchors_.pop_back();
}

void Chunk::move_tail(std::size_t position, Chunk& other) {
  other.reset(0);
  other.append(*this, position, size());
  truncate(position);
}

void Chunk::take_signs_of(const Chunk& other, bool is_raw) {
  has_nul = other.has_nul;
  has_escape = !is_raw && text().find(kEscape) != std::string_view::npos;
  caution = other.caution;
  notice = other.notice;
}

void Chunk::replace_all(std::size_t from, char byte, char replacement) {
  std::replace(bytes_.get() + start_ + from, bytes_.get() + end_, byte, replacement);
}

}  // namespace rxgrep
