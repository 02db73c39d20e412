// One tar, cpio, zip or 7z archive, as a row of members that are read in turn. Nothing is written to disk.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/source.h"
#include "time/calendar.h"

struct archive;

namespace rxgrep {

enum class ArchiveFormat : std::uint8_t { Tar, Cpio, Zip, SevenZip };

[[nodiscard]] std::optional<ArchiveFormat> archive_format_of(std::string_view head);

/// Zip and 7z have their index at the end, so they are best read from this.
struct SeekableBytes {
  std::uint64_t size = 0;
  /// Fills the span, unless the bytes end first.
  std::function<std::size_t(std::span<char>, std::uint64_t)> read_at;
};

/// As a source, it gives the bytes of the member at hand.
class Archive final : public tools::Source {
 public:
  struct Header {
    std::string name;
    Seconds modified = 0;
    bool is_encrypted = false;
    /// A hard link has no bytes of its own.
    std::optional<std::string> link_target;
  };

  /// It reads `bytes` if it has them, and otherwise `stream`.
  Archive(ArchiveFormat format, std::shared_ptr<Source> stream, std::optional<SeekableBytes> bytes);

  /// Goes on to the next file, if there is one. Throws `InputError` at damage, and can then be called again.
  [[nodiscard]] std::optional<Header> next();
  std::size_t read(std::span<char> into) override;

  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  void open();
  [[nodiscard]] std::string cause() const;
  [[nodiscard]] bool find_next_zip_header();
  [[noreturn]] void report_damage(bool is_fatal);
  std::int64_t fill_buffer() noexcept;
  std::int64_t seek(std::int64_t offset, int whence) noexcept;

  ArchiveFormat format_;
  std::shared_ptr<Source> stream_;
  std::optional<SeekableBytes> bytes_;
  std::string buffer_;
  std::uint64_t start_ = 0;  // Where in `bytes_` the library was started: after any damage.
  std::uint64_t position_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::string input_problem_;
  std::unique_ptr<archive, int (*)(archive*)> state_{nullptr, nullptr};
  bool uses_index_ = false;
  bool has_ended_ = false;
  bool is_in_damage_ = false;

  // Of the member at hand.
  std::string_view block_;
  std::uint64_t block_offset_ = 0;  // A sparse file has zeros up to here.
  std::uint64_t given_ = 0;
  bool is_member_over_ = true;
  std::string member_problem_;
};

}  // namespace rxgrep
