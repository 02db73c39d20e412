#include "open/archive.h"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <utility>

#include "common/text.h"
#include "decode/codecs.h"
#include "open/globs.h"
#include "open/libarchive.h"

namespace rxgrep {
namespace {

constexpr std::size_t kArchiveReadBytes = 256 << 10;
constexpr std::string_view kZipHeader = "PK\3\4";

/// The library has no codes for the causes of its errors, only words.
bool says(const std::string& message, const char* word) {
  return strcasestr(message.c_str(), word) != nullptr;
}

/// The oldest form has no magic, but every header has the sum of its bytes, in octal.
bool is_tar(std::string_view head) {
  constexpr std::size_t kHeaderBytes = 512;
  constexpr std::size_t kSumAt = 148;
  constexpr std::size_t kSumBytes = 8;
  if (head.size() < kHeaderBytes) return false;
  const std::string_view field = head.substr(kSumAt, kSumBytes);
  const char* const digits = field.data() + std::min(field.find_first_not_of(' '), field.size());
  int written = 0;
  if (std::from_chars(digits, field.data() + field.size(), written, 8).ec != std::errc()) return false;
  if (head.substr(0, kHeaderBytes).find('\0') == std::string_view::npos) return false;
  int sum = 0;
  for (std::size_t at = 0; at < kHeaderBytes; ++at)
    sum += at - kSumAt < kSumBytes ? ' ' : static_cast<unsigned char>(head[at]);
  return sum == written;
}

/// The portable forms start with a header of digits, and the binary one with two bytes and soon a name's end.
bool is_cpio(std::string_view head) {
  constexpr std::size_t kLeastDigits = 76;
  if (head.size() < kLeastDigits) return false;
  if (head.starts_with("\xC7\x71") || head.starts_with("\x71\xC7")) return head.find('\0') < kLeastDigits;
  return (head.starts_with("070701") || head.starts_with("070702") || head.starts_with("070707")) &&
         head.find_first_not_of("0123456789ABCDEFabcdef") >= kLeastDigits &&
         head.find('\0') < head.find('\n');
}

/// Whether the index at a zip's end is whole, and its own. The library trusts any, and would pass over
/// members in silence where zips are joined, or where one is cut short inside another that it stores.
bool has_sound_index(const SeekableBytes& bytes) {
  constexpr std::size_t kEndBytes = 22;
  constexpr std::size_t kEntryBytes = 46;
  constexpr std::size_t kMaxCommentBytes = 0xFFFF;
  std::string part;
  const auto read = [&](std::uint64_t offset, std::size_t size) {
    part.resize(size);
    part.resize(bytes.read_at(part, offset));
  };
  const auto number_at = [&](std::size_t at, std::size_t size) {
    return little_endian(std::string_view(part).substr(at, size));
  };
  const std::uint64_t tail = bytes.size - std::min<std::uint64_t>(bytes.size, kEndBytes + kMaxCommentBytes);
  read(tail, kEndBytes + kMaxCommentBytes);
  const std::size_t end = part.rfind("PK\5\6");
  if (end == std::string::npos || part.size() - end < kEndBytes) return false;
  const std::uint64_t count = number_at(end + 10, 2);
  std::uint64_t offset = number_at(end + 16, 4);
  if (offset == 0xFFFF'FFFF) return true;  // Only Zip64's record has it.
  const std::uint64_t index_end = offset + number_at(end + 12, 4);
  std::uint64_t entries = 0;
  for (; read(offset, kEntryBytes), part.size() == kEntryBytes && part.starts_with("PK\1\2"); ++entries)
    offset += kEntryBytes + number_at(28, 2) + number_at(30, 2) + number_at(32, 2);
  constexpr std::uint64_t kZip64EndBytes = 56 + 20;
  return offset == index_end && (count == 0xFFFF || entries % 0x10000 == count) &&
         offset + (part.starts_with("PK\6\6") ? kZip64EndBytes : 0) == tail + end;
}

}  // namespace

std::optional<ArchiveFormat> archive_format_of(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with(kZipHeader) || head.starts_with("PK\7\10PK\3\4")) return ArchiveFormat::Zip;
  if (head.starts_with("7z\xBC\xAF\x27\x1C")) return ArchiveFormat::SevenZip;
  if (is_cpio(head)) return ArchiveFormat::Cpio;
  // With its magic, a first header that is damaged still shows what this is.
  constexpr std::size_t kMagicAt = 257;
  const std::string_view magic = head.substr(std::min(kMagicAt, head.size()), 8);
  if (magic == "ustar\00000"sv || magic == "ustar  \0"sv || is_tar(head)) return ArchiveFormat::Tar;
  return std::nullopt;
}

Archive::Archive(ArchiveFormat format, std::shared_ptr<Source> stream, std::optional<SeekableBytes> bytes)
    : format_(format),
      stream_(std::move(stream)),
      bytes_(std::move(bytes)),
      buffer_(kArchiveReadBytes, '\0') {}

void Archive::open() {
  const Libarchive& library = libarchive();
  state_ = {library.read_new(), library.read_free};
  archive* const state = state_.get();
  if (state == nullptr) throw std::bad_alloc();
  uses_index_ = bytes_ && start_ == 0 && (format_ != ArchiveFormat::Zip || has_sound_index(*bytes_));
  if (format_ == ArchiveFormat::Tar) {
    library.read_set_format(state, ARCHIVE_FORMAT_TAR);
    library.read_set_options(state, "read_concatenated_archives");
    // That unsets it, and left to guess, the library refuses a tar whose first header is damaged.
    library.read_set_format(state, ARCHIVE_FORMAT_TAR);
  } else if (format_ == ArchiveFormat::Zip) {
    (uses_index_ ? library.read_support_format_zip : library.read_support_format_zip_streamable)(state);
  } else if (format_ == ArchiveFormat::Cpio) {
    library.read_support_format_cpio(state);
  } else {
    library.read_support_format_7zip(state);
  }
  if (uses_index_) {
    library.read_set_seek_callback(state,
                                   [](archive*, void* self, la_int64_t offset, int whence) -> la_int64_t {
                                     return static_cast<Archive*>(self)->seek(offset, whence);
                                   });
  }
  const auto fill = [](archive*, void* data, const void** block) -> la_ssize_t {
    auto& self = *static_cast<Archive*>(data);
    *block = self.buffer_.data();
    return self.fill_buffer();
  };
  position_ = start_;
  if (library.read_open(state, this, nullptr, fill, nullptr) != ARCHIVE_OK)
    throw tools::InputError("the archive is damaged (" + cause() + "), so it was not searched");
}

std::int64_t Archive::fill_buffer() noexcept try {
  const std::size_t size = bytes_ ? bytes_->read_at(buffer_, position_) : stream_->read(buffer_);
  position_ += size;
  bytes_read_ += size;
  return static_cast<std::int64_t>(size);
} catch (const std::exception& error) {
  input_problem_ = error.what();
  return ARCHIVE_FATAL;
}

std::int64_t Archive::seek(std::int64_t offset, int whence) noexcept {
  const std::uint64_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : bytes_->size;
  const auto target = static_cast<std::int64_t>(base + static_cast<std::uint64_t>(offset));
  if (target < 0) return ARCHIVE_FATAL;
  position_ = static_cast<std::uint64_t>(target);
  return target;
}

std::string Archive::cause() const {
  if (!input_problem_.empty()) return input_problem_.substr(0, input_problem_.find(';'));
  const char* const message = libarchive().error_string(state_.get());
  const std::string_view text = message != nullptr ? message : "it ends too soon";
  return tools::for_terminal(text.substr(0, text.find_last_not_of(".\n") + 1));
}

/// The library gives up on a zip at a bad header, but can read one from any good header on, without the
/// index.
bool Archive::find_next_zip_header() {
  if (format_ != ArchiveFormat::Zip || !bytes_ || !input_problem_.empty()) return false;
  const auto damage =
      static_cast<std::uint64_t>(std::max<la_int64_t>(libarchive().filter_bytes(state_.get(), 0), 1));
  state_.reset();
  for (start_ += damage; start_ < bytes_->size; start_ += buffer_.size() - kZipHeader.size()) {
    const std::size_t found =
        std::string_view(buffer_.data(), bytes_->read_at(buffer_, start_)).find(kZipHeader);
    if (found == std::string_view::npos) continue;
    start_ += found;
    return true;
  }
  return false;
}

void Archive::report_damage(bool is_fatal) {
  const std::string why = cause();
  has_ended_ = is_fatal && !find_next_zip_header();
  throw tools::InputError(
      (says(why, "encrypted") ? "the archive is encrypted (" : "the archive is damaged (") + why +
      (has_ended_ ? "), so the rest of it was not searched" : "), so a part of it was skipped"));
}

std::optional<Archive::Header> Archive::next() {
  const Utf8Names names;
  while (!has_ended_) {
    if (state_ == nullptr) {
      has_ended_ = true;  // If it throws.
      open();
      has_ended_ = false;
    }
    const Libarchive& library = libarchive();
    archive_entry* entry = nullptr;
    const int status = library.read_next_header(state_.get(), &entry);
    // Read in order, a zip ends at its index, and another may follow.
    has_ended_ = status == ARCHIVE_EOF && (uses_index_ || !find_next_zip_header());
    const bool is_damaged = status < ARCHIVE_OK && status != ARCHIVE_WARN;
    const bool was_in_damage = std::exchange(is_in_damage_, is_damaged);
    if (status == ARCHIVE_EOF || (status == ARCHIVE_RETRY && was_in_damage)) continue;
    if (is_damaged) report_damage(status == ARCHIVE_FATAL);
    // In cpio, the last name of a file has its bytes.
    const char* const target = library.entry_size(entry) == 0 ? library.entry_hardlink(entry) : nullptr;
    // What 7z read from a pipe has the type of the pipe, or none.
    const auto type = library.entry_filetype(entry);
    const bool is_file = type == AE_IFREG || (type != AE_IFLNK && library.entry_size(entry) > 0);
    if (!is_file && target == nullptr) continue;
    // The library takes an empty member that is compressed with LZMA for a damaged one.
    is_member_over_ = library.entry_size_is_set(entry) != 0 && library.entry_size(entry) == 0;
    block_ = {};
    block_offset_ = given_ = 0;
    member_problem_.clear();
    const char* const name = library.entry_pathname(entry);
    return Header{name != nullptr ? name : "?", library.entry_mtime(entry),
                  library.entry_is_data_encrypted(entry) != 0,
                  target != nullptr ? std::optional<std::string>(target) : std::nullopt};
  }
  return std::nullopt;
}

std::size_t Archive::read(std::span<char> into) {
  while (block_.empty() && given_ >= block_offset_ && !is_member_over_) {
    const void* data = nullptr;
    std::size_t size = 0;
    auto offset = static_cast<la_int64_t>(given_);
    const int status = libarchive().read_data_block(state_.get(), &data, &size, &offset);
    // A wrong checksum comes with the last block.
    if ((status == ARCHIVE_OK || status == ARCHIVE_WARN) && data != nullptr) {
      block_ = {static_cast<const char*>(data), size};
      block_offset_ = static_cast<std::uint64_t>(offset);
    }
    is_member_over_ = status != ARCHIVE_OK;
    if (is_member_over_ && status != ARCHIVE_EOF) member_problem_ = cause();
  }
  std::size_t size = 0;
  if (given_ < block_offset_) {
    size = std::min<std::uint64_t>(into.size(), block_offset_ - given_);
    std::fill_n(into.data(), size, '\0');
  } else {
    size = block_.copy(into.data(), into.size());
    block_.remove_prefix(size);
  }
  given_ += size;
  if (size > 0 || member_problem_.empty()) return size;
  const bool is_foreign = says(member_problem_, "supported");
  throw tools::InputError((is_foreign ? "this member cannot be unpacked (" : "this member is damaged (") +
                          member_problem_ + "); only what came before that was searched");
}

}  // namespace rxgrep
