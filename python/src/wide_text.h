// A `str` that is not ASCII, as UTF-8.
//
// Python's offsets count characters, and the library's count bytes. Each conversion counts from the last one,
// so those of one pass over a text take linear time together. A jump further than that starts from a table of
// offsets.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "calls.h"

namespace rxjit::python {

/// It does not keep its `str` alive, and must not be used once that is gone.
class WideText {
 public:
  explicit WideText(nb::handle text);

  /// The same one for each call on a long text that `remember` was given, for as long as that text lives.
  [[nodiscard]] static std::shared_ptr<WideText> of(nb::handle text);
  /// For a text that a tokenizer is likely to come back to.
  static void remember(nb::handle text, const std::shared_ptr<WideText>& wide);

  /// A surrogate has three bytes here, as syntax/surrogates.h describes.
  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] bool has_surrogates() const { return encoded_.is_valid(); }

  [[nodiscard]] std::size_t to_offset(std::size_t index);
  [[nodiscard]] std::size_t to_index(std::size_t offset);

 private:
  /// Of the character that is `count` after the one at `offset`.
  [[nodiscard]] std::size_t skip(std::size_t offset, std::size_t count) const;

  std::string_view bytes_;
  /// Python keeps the UTF-8 of any other text in the `str` itself.
  nb::object encoded_;
  /// The offset of every `kStride`th character, as far as has been needed.
  std::vector<std::size_t> strides_;
  // The last place converted, in both units.
  std::size_t offset_ = 0;
  std::size_t index_ = 0;
  bool is_remembered_ = false;
};

}  // namespace rxjit::python
