// A file that is still being written, from where it was last read.
//
// It reads some of the same bytes again each time, and so notices a truncation even if the file has since
// grown past its old size. NULs at its end are room that the writer has set aside, and are not read until
// text follows.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "common/source.h"
#include "open/fingerprint.h"
#include "settings.h"

namespace rxgrep {

class GrowingFile final : public tools::Source {
 public:
  GrowingFile(std::shared_ptr<tools::File> file, const InputSettings& settings, std::uint64_t offset = 0)
      : file_(std::move(file)), settings_(settings), offset_(offset) {}

  std::size_t read(std::span<char> into) override;
  [[nodiscard]] State state() const override { return {.is_paused = !was_truncated_}; }

  [[nodiscard]] bool was_truncated() const { return was_truncated_; }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] Fingerprint fingerprint() const { return {offset_, first_, recent_}; }

 private:
  /// How much of `bytes`, which are next, has been written.
  [[nodiscard]] std::size_t written_part(std::string_view bytes);
  [[nodiscard]] bool has_text_from(std::uint64_t offset);

  std::shared_ptr<tools::File> file_;
  const InputSettings& settings_;
  std::uint64_t offset_;
  std::string first_;
  std::string recent_;
  std::string buffer_;
  bool was_truncated_ = false;
  std::uint64_t last_text_ = 0;  // A byte that is not NUL has been seen here.
  std::uint64_t nuls_end_ = 0;   // After that, there were only NULs up to here.
};

}  // namespace rxgrep
