#include "plan/sample.h"

#include <numeric>

namespace rxjit::detail {
namespace {

// The usual frequencies count for this many bytes of text, so that what a sample lacks is still ranked.
constexpr float kPriorBytes = 100;
constexpr float kPriorHighBytes = 1;
// One byte in this many is in a good part of a log's lines.
constexpr double kManyShare = 1.0 / 200;

}  // namespace

Sample::Sample(std::string_view text) : text_(text), positions_(text.size()) {
  if (text.empty()) return;
  for (std::size_t at = 0; at < text.size(); ++at) ++firsts_[byte_at(text, at)];
  for (unsigned byte = 0; byte < 256; ++byte) {
    float& share = frequencies_.shares[byte];
    share = (static_cast<float>(firsts_[byte]) + (share * (byte < 0x80 ? kPriorBytes : kPriorHighBytes))) /
            (static_cast<float>(text.size()) + kPriorBytes);
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  for (auto at = static_cast<std::uint32_t>(text.size()); at-- > 0;)
    positions_[--firsts_[byte_at(text, at)]] = at;
}

bool Sample::has_many(const ByteSet& bytes) const {
  return !text_.empty() && static_cast<double>(count(bytes)) > kManyShare * static_cast<double>(text_.size());
}

std::size_t Sample::count(const ByteSet& bytes) const {
  std::size_t sum = 0;
  bytes.for_each([&](unsigned byte) { sum += firsts_[byte + 1] - firsts_[byte]; });
  return sum;
}

std::vector<std::uint32_t> Sample::positions(const ByteSet& bytes, std::size_t most) const {
  std::vector<std::uint32_t> chosen;
  const std::size_t stride = (count(bytes) / most) + 1;
  bytes.for_each([&](unsigned byte) {
    for (std::size_t i = firsts_[byte]; i < firsts_[byte + 1]; i += stride) chosen.push_back(positions_[i]);
  });
  return chosen;
}

}  // namespace rxjit::detail
