// A `str` or a bytes-like object, as the bytes that the library searches.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string_view>

#include "calls.h"
#include "wide_text.h"

namespace rxjit::python {

/// `pos` and `endpos`, within a subject.
struct Range {
  std::size_t first;
  std::size_t last;
  /// The same in bytes: the text ends at the second.
  std::size_t from;
  std::string_view text;
};

/// All of it needs the GIL, but its bytes may be searched without.
class Subject {
 public:
  /// Throws `TypeError` unless `object` is of the kind that `is_text` says.
  Subject(nb::handle object, bool is_text) : object_(nb::borrow(object)), is_text_(is_text) {
    buffer_.obj = nullptr;
    if (!is_text || PyUnicode_Check(object.ptr()) == 0 || !PyUnicode_IS_ASCII(object.ptr())) {
      read_other_than_ascii();
      return;
    }
    length_ = static_cast<std::size_t>(PyUnicode_GET_LENGTH(object.ptr()));
    bytes_ = {static_cast<const char*>(PyUnicode_DATA(object.ptr())), length_};
  }
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  ~Subject() { release_buffer(); }

  void release_buffer() {
    if (buffer_.obj != nullptr) PyBuffer_Release(&buffer_);
  }
  int traverse(visitproc visit, void* argument) const {
    return visit_all({object_.ptr(), buffer_.obj}, visit, argument);
  }

  [[nodiscard]] nb::handle object() const { return object_; }
  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] bool has_surrogates() const { return wide_ && wide_->has_surrogates(); }
  /// In Python's units.
  [[nodiscard]] std::size_t length() const { return length_; }

  [[nodiscard]] Range range(Py_ssize_t pos, Py_ssize_t endpos) const {
    const auto within = [&](Py_ssize_t index) {
      return index < 0 ? 0 : std::min(static_cast<std::size_t>(index), length_);
    };
    const std::size_t first = within(pos);
    const std::size_t last = within(endpos);
    if (!wide_) return {first, last, first, {bytes_.data(), last}};
    return wide_range(first, last);
  }
  [[nodiscard]] std::size_t to_index(std::size_t offset) const {
    return wide_ ? wide_->to_index(offset) : offset;
  }

  /// A `str` or `bytes`, from parts of `bytes`.
  [[nodiscard]] nb::object object_of(std::string_view bytes) const;
  [[nodiscard]] nb::object slice(std::size_t start, std::size_t end) const;

  /// Runs `search`, which may read this many bytes, without the GIL if it could take long.
  auto unlocked(std::size_t bytes, const auto& search) const {
    // Another thread could change a writable buffer, and an engine must find the same bytes when it reads
    // back.
    if (bytes < kLongBytes || may_change()) return search();
    const nb::gil_scoped_release released;
    return search();
  }

 private:
  // A thread may wait milliseconds to get the GIL back.
  static constexpr std::size_t kLongBytes = 32 << 10;

  void read_other_than_ascii();
  [[nodiscard]] Range wide_range(std::size_t first, std::size_t last) const;
  [[nodiscard]] bool may_change() const;

  nb::object object_;
  bool is_text_;
  std::string_view bytes_;
  std::size_t length_ = 0;
  Py_buffer buffer_;
  /// For a `str` that is not ASCII.
  std::shared_ptr<WideText> wide_;
};

/// From UTF-8, which may hold surrogates.
[[nodiscard]] nb::object decoded(std::string_view bytes);

}  // namespace rxjit::python
