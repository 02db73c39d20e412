// A sample of the text that a regex has searched, from which a plan learns which bytes are rare.
//
// In subtitles that name him often, the `k` of "Sherlock" is common, and in Russian half of all bytes are one
// of two. No fixed table knows that.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "plan/frequency.h"

namespace rxjit::detail {

class Sample {
 public:
  /// With no text, it has the usual frequencies. `text` must outlive it.
  explicit Sample(std::string_view text = {});

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const ByteFrequencies& frequencies() const { return frequencies_; }
  /// Whether more than the odd byte is one of `bytes`. False with no text.
  [[nodiscard]] bool has_many(const ByteSet& bytes) const;
  /// Of those bytes, or an even choice of about `most` of them.
  [[nodiscard]] std::vector<std::uint32_t> positions(const ByteSet& bytes, std::size_t most) const;

 private:
  [[nodiscard]] std::size_t count(const ByteSet& bytes) const;

  std::string_view text_;
  ByteFrequencies frequencies_ = kUsualFrequencies;
  // The positions of byte b are from `firsts_[b]` up to `firsts_[b + 1]`.
  std::array<std::uint32_t, 257> firsts_{};
  std::vector<std::uint32_t> positions_;
};

}  // namespace rxjit::detail
