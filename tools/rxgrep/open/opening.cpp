#include "open/opening.h"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "decode/decompression.h"
#include "open/globs.h"

namespace rxgrep {
namespace {

tools::TextForm form_of(std::string_view head, const InputSettings& settings) {
  return settings.is_raw ? tools::TextForm() : tools::text_form(head, settings.encoding);
}

[[noreturn]] void refuse_byte_range() {
  throw tools::InputError(
      "--byte-range needs a regular file that is not compressed or an archive, in UTF-8, with LF or CRLF "
      "line ends");
}

/// A pipe has no time of last change.
Seconds written_at(const struct stat& status) {
  return S_ISREG(status.st_mode) ? last_change(status) : (current_instant() / kNanosPerSecond) + kClockSkew;
}

}  // namespace

tools::DecodedText text_of(std::shared_ptr<tools::PeekableSource> source, const InputSettings& settings) {
  if (settings.is_raw) return {std::move(source), false, 0};
  return tools::decoded(std::move(source), settings.encoding, settings.terminator);
}

bool is_plain(std::string_view head, const InputSettings& settings) {
  return !is_compressed(head) && form_of(head, settings).encoding.empty() &&
         (settings.is_raw || settings.terminator != '\n' || !tools::has_bare_returns(head));
}

Seconds last_change(const struct stat& status) {
  // The kernel dates files by a clock that lags by up to a tick.
  constexpr long kTickNanos = 10'000'000;
  return status.st_mtim.tv_sec + ((status.st_mtim.tv_nsec + kTickNanos) / kNanosPerSecond);
}

Opened open_file(std::shared_ptr<tools::File> file, const struct stat& status, const std::string& name,
                 bool only_members, const Settings& settings, const Framing& framing) {
  const InputSettings& input = settings.input;
  // Files in /proc have no size.
  const bool is_seekable = S_ISREG(status.st_mode) && (status.st_size > 0 || input.byte_range);
  auto size = static_cast<std::uint64_t>(status.st_size);
  std::optional<std::uint64_t> origin;
  if (is_seekable && file->descriptor() == STDIN_FILENO) {
    origin = file->start_from_here();
    size -= std::min(size, *origin);
    lseek(STDIN_FILENO, 0, SEEK_END);
  }
  const auto raw = std::make_shared<tools::PeekableSource>(file);
  const std::shared_ptr<tools::PeekableSource> source = unpacked(raw, input.terminator, name);
  const bool is_direct = is_seekable && source == raw;

  if (archive_format_of(source->head())) {
    if (input.byte_range) refuse_byte_range();
    const auto read_at = [file](std::span<char> into, std::uint64_t offset) {
      return file->read_at(into, offset);
    };
    return {.members = std::make_shared<MemberWalk>(
                name, source, is_direct ? std::optional(SeekableBytes{size, read_at}) : std::nullopt,
                written_at(status), settings)};
  }
  if (only_members) return {};

  const Zone* const zone = zone_of(name, input.time.zones);
  const bool can_slice = is_direct && is_plain(source->head(), input);
  if (input.byte_range && !can_slice) refuse_byte_range();
  // A message in parts, or a line that NULs end, is known only to a reader that has seen what came before.
  if (can_slice && !input.unwraps && (input.binary_files < BinaryFiles::Binary || input.byte_range)) {
    const PlainFile plain{std::move(file), size, form_of(source->head(), input).mark_size, input};
    return {.reader = make_slice_reader(plain, {zone, last_change(status)}, framing), .origin = origin};
  }
  StreamOptions options{[zone, status] { return Defaults{zone, written_at(status)}; },
                        input.byte_range.value_or(ByteRange())};
  std::unique_ptr<Reader> reader = make_stream_reader(text_of(source, input), framing, std::move(options));
  // Lines that are held back must not wait for more to come.
  constexpr std::chrono::milliseconds kPatience(250);
  if (!S_ISREG(status.st_mode) && (input.has_records || input.needs_times || input.unwraps))
    file->set_patience(kPatience);
  return {.reader = std::move(reader), .origin = can_slice && !input.unwraps ? origin : std::nullopt};
}

std::unique_ptr<Reader> open_member(const Member& member, const Framing& framing) {
  const Defaults defaults{zone_of(member.name, framing.settings.time.zones), member.modified};
  return make_stream_reader(text_of(member.source, framing.settings), framing,
                            {[defaults] { return defaults; }});
}

}  // namespace rxgrep
