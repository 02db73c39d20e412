// Opening a file that is to be followed.
#pragma once

#include <memory>
#include <optional>

#include "cut/reader.h"
#include "open/growing_file.h"

namespace rxgrep {

class FollowedFile {
 public:
  /// It starts with the first line from `offset` on. `zone` is null for that of TZ.
  FollowedFile(std::shared_ptr<tools::File> file, const Framing& framing, const Zone* zone,
               std::uint64_t offset = 0);

  /// Starts `count` lines before the end instead. With `needs_places`, it knows true line numbers and offsets
  /// even then, by reading all that comes before. Throws `InputError`.
  void start_at_tail(std::uint64_t count, bool needs_places);

  /// Null until the first line shows how the file is encoded. Throws `InputError`.
  [[nodiscard]] Reader* reader();
  [[nodiscard]] const GrowingFile& source() const { return *source_; }

 private:
  void read_from(std::uint64_t offset);
  /// The offset of the `count`th line from the end, and how many there are, in what follows `start`.
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> find_tail(std::uint64_t start,
                                                                  std::uint64_t count) const;

  std::shared_ptr<tools::File> file_;
  const Framing& framing_;
  const Zone* zone_;
  std::shared_ptr<GrowingFile> source_;
  std::shared_ptr<tools::PeekableSource> head_;
  std::uint64_t first_offset_;
  std::unique_ptr<Reader> reader_;
};

}  // namespace rxgrep
