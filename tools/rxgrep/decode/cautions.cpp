#include "decode/cautions.h"

#include <algorithm>
#include <array>
#include <utility>

#include <rxjit/rxjit.h>

#include "common/text.h"

namespace rxgrep {
namespace {

using namespace std::string_view_literals;

/// Checking every byte would take longer than the search. A legacy encoding shows in its first few letters.
bool seems_utf8(std::string_view text, bool is_first) {
  constexpr std::size_t kSampleBytes = 512;
  static const rxjit::Regex kHighByte(R"([\x80-\xFF])", {.unicode = false});
  const std::optional<rxjit::Match> first = kHighByte.find(text);
  if (!first) return true;
  const std::size_t end =
      is_first ? text.size() : std::min(text.find('\n', first->start() + kSampleBytes), text.size());
  return tools::is_utf8(text.substr(first->start(), end - first->start()));
}

/// As a program that unpacks itself has.
bool has_zip_member(std::string_view text) {
  static const rxjit::Regex kHeader(R"(PK\x03\x04[\x0A\x14\x2D]\x00(?s:..)[\x08\x0C\x0E]\x00)",
                                    {.unicode = false});
  return kHeader.is_match(text);
}

bool has_utf16_line(std::string_view text) {
  static const rxjit::Regex kLineEnd(R"((?:[ -~]\x00){4}(?:\r\x00)?\n)", {.unicode = false});
  return kLineEnd.is_match(text);
}

}  // namespace

std::string_view unsupported_format_of(std::string_view head) {
  constexpr auto kMagics = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"Rar!\x1A\7", "RAR"},
      {"\x1F\x9D", "compress"},
      {"\x1F\x1E", "pack"},
      {"\2\x21\x4C\x18", "legacy lz4"},
      {"LZIP\1", "lzip"},
      {"\x89LZO\0"sv, "lzop"},
      {"\xFF\6\0\0sNaPpY"sv, "Snappy"},
      {"\x82SNAPPY\0"sv, "Snappy"},
      {"\xFF\6\0\0S2sTwO"sv, "S2"},
      {"BZ3v1", "bzip3"},
      {"LRZI\0"sv, "lrzip"},
      {"MSCF\0\0\0\0"sv, "cabinet"},
      {"!<arch>\ndebian-binary", "Debian package"},
      {"\xED\xAB\xEE\xDB", "RPM"},
      {"PAR1\x15", "Parquet"},
      {"Obj\1", "Avro"},
      {"LPKSHHRH", "systemd journal"},
      {"ElfFile\0"sv, "Windows event log"},
  });
  const auto* const found =
      std::ranges::find_if(kMagics, [&](const auto& each) { return head.starts_with(each.first); });
  return found != kMagics.end() ? found->second : "";
}

std::string_view caution_about(const Chunk& chunk, bool is_first, const InputSettings& settings,
                               bool is_beyond_ascii) {
  if (!chunk.caution.empty() || settings.is_raw) return chunk.caution;
  if (settings.binary_files == BinaryFiles::Log) {
    if (chunk.has_nul && has_zip_member(chunk.text()))
      return "part of this is a zip, which is unpacked only if it comes first; unzip can unpack it into a "
             "pipe";
    if (chunk.has_nul && has_utf16_line(chunk.text()))
      return "part of this is UTF-16, which is converted only if the start is; search that part alone, as "
             "from tail -c";
  }
  if (is_beyond_ascii && !seems_utf8(chunk.text(), is_first))
    return "this is not UTF-8, so the pattern's letters outside ASCII may not match; name its encoding, as "
           "in --encoding=CP1252";
  return {};
}

}  // namespace rxgrep
