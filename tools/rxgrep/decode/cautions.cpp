#include "decode/cautions.h"

#include <algorithm>
#include <array>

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

/// Of RAR, compress, lz4's legacy form, lzip, lzop, Snappy, and Parquet.
bool is_packed(std::string_view text) {
  constexpr std::array kMagics{"Rar!\x1A\7"sv, "\x1F\x9D"sv,         "\2\x21\x4C\x18"sv, "LZIP\1"sv,
                               "\x89LZO\0"sv,  "\xFF\6\0\0sNaPpY"sv, "PAR1\x15"sv};
  return std::ranges::any_of(kMagics, [&](std::string_view magic) { return text.starts_with(magic); });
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

std::string_view caution_about(const Chunk& chunk, bool is_first, const InputSettings& settings,
                               bool is_beyond_ascii) {
  if (!chunk.caution.empty() || settings.is_raw) return chunk.caution;
  if (settings.binary_files == BinaryFiles::Log) {
    if (is_first && is_packed(chunk.text()))
      return "this is packed in a format that is not supported, so its lines are not seen; unpack it into a "
             "pipe";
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
