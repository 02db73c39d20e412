// Knowing the copy that rotation makes of a log before it truncates it, as logrotate's `copytruncate` does.
//
// The copy has the lines that were read from the log, and may have later ones that the truncation then
// removed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "common/source.h"

namespace rxgrep {

/// Enough of what has been read from a file to know it again.
struct Fingerprint {
  static constexpr std::size_t kBytes = 1024;

  /// How much has been read, and its first and last bytes.
  std::uint64_t size = 0;
  std::string first;
  std::string last;

  /// How much of the start of `other` is a copy of what was read. Throws `InputError`.
  [[nodiscard]] std::uint64_t size_copied_to(const tools::File& other, std::uint64_t other_size) const {
    const auto has_at = [&](std::uint64_t offset, const std::string& bytes) {
      std::string found(bytes.size(), '\0');
      found.resize(other.read_at(found, offset));
      // The start of a line is too little to go by.
      return found == bytes || (bytes.starts_with(found) && (offset > 0 || found.ends_with('\n')));
    };
    return has_at(0, first) && has_at(size - last.size(), last) ? std::min(size, other_size) : 0;
  }
};

}  // namespace rxgrep
