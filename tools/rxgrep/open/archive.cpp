#include "open/archive.h"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <utility>

#include "common/text.h"
#include "open/globs.h"
#include "open/libarchive.h"

namespace rxgrep {
namespace {

constexpr std::size_t kArchiveReadBytes = 256 << 10;
constexpr std::string_view kZipHeader = "PK\3\4";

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

}  // namespace

std::optional<ArchiveFormat> archive_format_of(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with(kZipHeader) || head.starts_with("PK\7\10PK\3\4")) return ArchiveFormat::Zip;
  if (head.starts_with("7z\xBC\xAF\x27\x1C")) return ArchiveFormat::SevenZip;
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
  const bool seeks = bytes_ && start_ == 0;
  if (format_ == ArchiveFormat::Tar) {
    library.read_support_format_tar(state);
    library.read_set_options(state, "read_concatenated_archives");
  } else if (format_ == ArchiveFormat::Zip) {
    (seeks ? library.read_support_format_zip : library.read_support_format_zip_streamable)(state);
  } else {
    library.read_support_format_7zip(state);
  }
  if (seeks) {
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

std::optional<Archive::Header> Archive::next() {
  if (std::exchange(has_ended_, true)) return std::nullopt;
  const Utf8Names names;
  const Libarchive& library = libarchive();
  if (state_ == nullptr) open();
  for (;;) {
    archive_entry* entry = nullptr;
    const int status = library.read_next_header(state_.get(), &entry);
    if (status == ARCHIVE_EOF) return std::nullopt;
    const bool is_damaged = status != ARCHIVE_OK && status != ARCHIVE_WARN;
    const bool was_in_damage = std::exchange(is_in_damage_, is_damaged);
    if (status == ARCHIVE_RETRY && was_in_damage) continue;
    if (is_damaged) {
      const std::string why = cause();
      has_ended_ = status == ARCHIVE_FATAL && !find_next_zip_header();
      const bool is_locked = why.find("ncrypted") != std::string::npos;
      throw tools::InputError(
          (is_locked ? "the archive is encrypted (" : "the archive is damaged (") + why +
          (has_ended_ ? "), so the rest of it was not searched" : "), so a part of it was skipped"));
    }
    if (library.entry_filetype(entry) != AE_IFREG) continue;
    has_ended_ = is_member_over_ = false;
    block_ = {};
    block_offset_ = given_ = 0;
    member_problem_.clear();
    const char* const name = library.entry_pathname(entry);
    return Header{name != nullptr ? name : "?", library.entry_mtime(entry),
                  library.entry_is_data_encrypted(entry) != 0};
  }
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
  const bool is_foreign = member_problem_.find("upported") != std::string::npos;
  throw tools::InputError((is_foreign ? "this member cannot be unpacked (" : "this member is damaged (") +
                          member_problem_ + "); only what came before that was searched");
}

}  // namespace rxgrep
