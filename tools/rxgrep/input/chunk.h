// A buffer of whole lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "settings.h"

namespace rxgrep {

class Chunk {
 public:
  /// Empties it, for text that starts at `offset` in its input.
  void reset(std::uint64_t offset);

  [[nodiscard]] std::string_view text() const { return {bytes_.get() + start_, end_ - start_}; }
  /// Where `position` in the text was in the input.
  [[nodiscard]] std::uint64_t offset_of(std::size_t position) const;
  [[nodiscard]] bool had_nul() const { return had_nul_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

  /// Room for `size` more bytes, of which `grow` adds some to the text.
  [[nodiscard]] std::span<char> room(std::size_t size);
  void grow(std::size_t size) { end_ += size; }
  void drop_front(std::size_t size);
  void truncate(std::size_t size) { end_ = start_ + size; }
  /// Moves the text from `position` on into `other`, which it replaces.
  void move_tail(std::size_t position, Chunk& other);

  /// Applies `policy` to the NULs from `position` on, and returns where that position has gone.
  ///
  /// Rotation and crashes leave *holes* in a log: NULs at the start of a line, or a long run anywhere.
  /// They are cut out as they are read, so they neither hide a line from `^` nor fill memory.
  std::size_t treat_nuls(std::size_t position, BinaryFiles policy);
  /// Cuts the byte-order marks that joining files leaves at the starts of lines. The text must be complete.
  void cut_marks();

 private:
  struct Hole {
    std::size_t position;
    std::uint64_t total;  ///< Of this hole and those before it, in bytes.
  };

  void cut_holes(std::size_t position);

  // From realloc, which grows a very long line without copying it.
  std::unique_ptr<char, void (*)(void*)> bytes_{nullptr, std::free};
  std::size_t capacity_ = 0;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  std::uint64_t offset_ = 0;
  std::vector<Hole> holes_;
  std::vector<std::size_t> marks_;  // Where they were.
  bool had_nul_ = false;
};

}  // namespace rxgrep
