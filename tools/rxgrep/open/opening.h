// From an open file to its reader, or to its members if it is an archive. Its content decides.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "cut/reader.h"
#include "open/member_walk.h"

namespace rxgrep {

/// A line may be dated a moment before it is written, by a clock that is not quite the file system's.
constexpr Seconds kClockSkew = 60;

/// It has at most one of the two.
struct Opened {
  std::shared_ptr<Reader> reader;
  std::shared_ptr<MemberWalk> members;
  /// Where in standard input its offsets count from, if they are those of that file.
  std::optional<std::uint64_t> origin;
};

/// Each throws `InputError`. With `only_members`, any other file is left unread.
[[nodiscard]] Opened open_file(std::shared_ptr<tools::File> file, const struct stat& status,
                               const std::string& name, bool only_members, const Settings& settings,
                               const Framing& framing);
[[nodiscard]] std::unique_ptr<Reader> open_member(const Member& member, const Framing& framing);

/// Of a source whose head is unpacked.
[[nodiscard]] tools::DecodedText text_of(std::shared_ptr<tools::PeekableSource> source,
                                         const InputSettings& settings);
/// Whether a regular file that starts so can be read from the start of any line.
[[nodiscard]] bool is_plain(std::string_view head, const InputSettings& settings);
/// No line of the file can be later.
[[nodiscard]] Seconds last_change(const struct stat& status);

}  // namespace rxgrep
