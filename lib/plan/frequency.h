// How common each byte is. It only ranks prefilters and loops: a wrong estimate costs time, never a match.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "support/byte_set.h"
#include "support/utf8.h"

namespace rxjit::detail {

struct ByteFrequencies {
  std::array<float, 256> shares{};

  /// The share of a text's bytes that are in `bytes`.
  [[nodiscard]] double of(const ByteSet& bytes) const {
    float sum = 0;
    bytes.for_each([&](unsigned byte) { sum += shares[byte]; });
    return std::min(sum, 1.0F);
  }
};

/// A rough idea, for prose and logs. A byte outside ASCII has its share in a text of its own script.
inline constexpr ByteFrequencies kUsualFrequencies = [] {
  ByteFrequencies usual;
  const auto set = [&](std::string_view bytes, float share) {
    for (const char byte : bytes) usual.shares[static_cast<unsigned char>(byte)] = share;
  };
  for (unsigned byte = 0; byte < 256; ++byte) {
    // A script has few lead bytes and dozens of letters.
    if (byte >= 0x80) usual.shares[byte] = is_continuation(byte) ? 0.015F : 0.25F;
    if (byte < 0x80) usual.shares[byte] = byte < ' ' ? 0.0001F : 0.0005F;
  }
  // English letters by rank, each about an eighth rarer than the one before.
  float share = 0.06F;
  for (const char letter : std::string_view("etaoinsrcldhupmfgbywvkxjqz")) {
    usual.shares[static_cast<unsigned char>(letter)] = share;
    usual.shares[static_cast<unsigned char>(letter - 'a' + 'A')] = 0.0005F + (share / 15);
    share *= 0.87F;
  }
  set(" ", 0.11F);
  set("012", 0.035F);
  set("3456789", 0.015F);
  set(".:-", 0.02F);
  set("\n/,", 0.008F);
  set("\"=_[]", 0.004F);
  set("\t\r()'", 0.002F);
  return usual;
}();

}  // namespace rxjit::detail
