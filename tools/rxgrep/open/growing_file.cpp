#include "open/growing_file.h"

#include <algorithm>

#include "common/decoding.h"
#include "common/transcoding.h"
#include "decode/decompression.h"

namespace rxgrep {

std::size_t GrowingFile::read(std::span<char> into) {
  buffer_.resize(recent_.size() + into.size());
  std::string_view seen(buffer_.data(), file_->read_at(buffer_, offset_ - recent_.size()));
  was_truncated_ |= !seen.starts_with(recent_);
  if (was_truncated_) return 0;
  const std::uint64_t last_text = last_text_;
  const std::size_t size = written_part(seen.substr(recent_.size()));
  // The writer may have filled these NULs on its way to the text that was just found.
  if (last_text_ != last_text) return read(into);
  seen = seen.substr(0, recent_.size() + size);
  seen.copy(into.data(), size, recent_.size());
  if (offset_ == first_.size())
    first_.append(into.data(), std::min(size, Fingerprint::kBytes - first_.size()));
  offset_ += size;
  recent_ = seen.substr(seen.size() - std::min(seen.size(), Fingerprint::kBytes));
  return size;
}

std::size_t GrowingFile::written_part(std::string_view bytes) {
  const std::uint64_t end = offset_ + bytes.size();
  if (!bytes.ends_with('\0') || settings_.terminator == '\0' || end <= last_text_) return bytes.size();
  const std::size_t text = bytes.find_last_not_of('\0') + 1;
  if (text == 0 && has_text_from(end)) return bytes.size();
  // Zero bytes also end compressed data, and the characters of UTF-16.
  constexpr std::size_t kHeadBytes = 1024;
  std::string head(kHeadBytes, '\0');
  head.resize(file_->read_at(head, 0));
  if (is_compressed(head)) return bytes.size();
  const std::size_t unit =
      settings_.is_raw ? 1 : tools::unit_size_of(tools::text_form(head, settings_.encoding).encoding);
  return std::min<std::size_t>(bytes.size(), text + ((unit - ((offset_ + text) % unit)) % unit));
}

bool GrowingFile::has_text_from(std::uint64_t offset) {
  std::string block(64 << 10, '\0');
  for (nuls_end_ = std::max(nuls_end_, offset);;) {
    const std::string_view bytes(block.data(), file_->read_at(block, nuls_end_));
    if (bytes.empty()) return false;
    const std::size_t nuls = std::min(bytes.find_first_not_of('\0'), bytes.size());
    nuls_end_ += nuls;
    if (nuls == bytes.size()) continue;
    last_text_ = nuls_end_;
    return true;
  }
}

}  // namespace rxgrep
