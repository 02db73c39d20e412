#include "plan/frequency.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "support/utf8.h"

namespace rxjit::detail {
namespace {

constexpr std::array<double, 256> kFrequencies = [] {
  std::array<double, 256> shares{};
  const auto set = [&](std::string_view bytes, double share) {
    for (const char byte : bytes) shares[static_cast<unsigned char>(byte)] = share;
  };
  for (unsigned byte = 0; byte < 256; ++byte) {
    // A script has few lead bytes and dozens of letters.
    if (byte >= 0x80) shares[byte] = is_continuation(byte) ? 0.015 : 0.25;
    if (byte < 0x80) shares[byte] = byte < ' ' ? 0.0001 : 0.0005;
  }
  // English letters by rank, each about an eighth rarer than the one before.
  double share = 0.06;
  for (const char letter : std::string_view("etaoinsrcldhupmfgbywvkxjqz")) {
    shares[static_cast<unsigned char>(letter)] = share;
    shares[static_cast<unsigned char>(letter - 'a' + 'A')] = 0.0005 + (share / 15);
    share *= 0.87;
  }
  set(" ", 0.11);
  set("012", 0.035);
  set("3456789", 0.015);
  set(".:-", 0.02);
  set("\n/,", 0.008);
  set("\"=_[]", 0.004);
  set("\t\r()'", 0.002);
  return shares;
}();

}  // namespace

double frequency(const ByteSet& bytes) {
  double sum = 0;
  bytes.for_each([&](unsigned byte) { sum += kFrequencies[byte]; });
  return std::min(sum, 1.0);
}

}  // namespace rxjit::detail
