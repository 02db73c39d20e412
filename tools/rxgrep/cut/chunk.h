// A buffer of whole lines, which knows where each of its bytes was in the input.
//
// Cutting out a hole or unwrapping a message moves text. Each such edit leaves an *anchor*, from which
// offsets and line numbers go on, so no later stage needs to know what was edited.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "decode/wrapper.h"
#include "time/time_format.h"

namespace rxgrep {

/// What gives the lines of a chunk their times.
struct Dating {
  TimeFormat format;
  Defaults defaults;
  /// If so, `defaults.latest` stays as it is when the input changes.
  bool are_years_fixed = false;
  /// Of the line before the chunk.
  Instant before = kNoTime;
  /// Of the first line of a stream whose lines have no year, and whose last line has not been seen.
  Instant stream_start = kNoTime;
};

class Chunk {
 public:
  struct Anchor {
    std::size_t position = 0;
    std::uint64_t offset = 0;
    /// How many more line ends the input has than the text, from the chunk's start up to here.
    std::int64_t extra_lines = 0;
    /// Of the wrapper that the text here came in.
    Wrapping wrapping;
  };

  /// Empties it, for text that starts at `offset` in its input.
  void reset(std::uint64_t offset);

  [[nodiscard]] std::string_view text() const { return {bytes_.get() + start_, end_ - start_}; }
  [[nodiscard]] std::size_t size() const { return end_ - start_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  /// What an anchor at `position` would hold.
  [[nodiscard]] Anchor place_of(std::size_t position) const {
    Anchor place = anchors_.empty() ? first_ : last_anchor_up_to(position);
    place.offset += position - place.position;
    place.position = position;
    return place;
  }
  [[nodiscard]] std::uint64_t offset_of(std::size_t position) const { return place_of(position).offset; }

  /// Room for `size` more bytes, of which `grow` adds some to the text.
  [[nodiscard]] std::span<char> room(std::size_t size);
  void grow(std::size_t size) { end_ += size; }
  void write(std::string_view text);
  /// Says where the text that is added next was.
  void set_place(std::uint64_t offset, std::int64_t extra_lines, Wrapping wrapping = {});
  /// Adds a part of `other`, with its places and its signs.
  void append(const Chunk& other, std::size_t from, std::size_t to);
  void append(const Chunk& other) { append(other, 0, other.size()); }

  /// Line numbers then count from the new start, plus `lines`.
  void drop_front(std::size_t size, std::int64_t lines = 0);
  void truncate(std::size_t size);
  /// Moves the text from `position` on into `other`, which it replaces.
  void move_tail(std::size_t position, Chunk& other);
  void replace_all(std::size_t from, char byte, char replacement);

  /// For a chunk that was made from the lines of `other`.
  void take_signs_of(const Chunk& other, bool is_raw);

  // Signs of what the text may hold.
  bool has_nul = false;
  bool has_escape = false;

  Dating dating;
  /// For the user, from the stages that it has passed: a sign that text goes unseen, and anything else.
  std::string_view caution;
  std::string_view notice;
  /// It is a copy of a last record, to which the input may yet add lines. The whole record comes again.
  bool is_provisional = false;

 private:
  [[nodiscard]] const Anchor& last_anchor_up_to(std::size_t position) const;

  // From realloc, which grows a very long line without copying it.
  std::unique_ptr<char, void (*)(void*)> bytes_{nullptr, std::free};
  std::size_t capacity_ = 0;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  Anchor first_;
  std::vector<Anchor> anchors_;  // The others, in order. One may be at the very end.
};

}  // namespace rxgrep
