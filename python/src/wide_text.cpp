#include "wide_text.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "support/utf8.h"

namespace rxjit::python {
namespace {

constexpr std::size_t kStride = 64;
// Counting the characters of a shorter text from its start costs less than looking it up.
constexpr Py_ssize_t kMinRememberedLength = 256;
// Checking whether one remembered text still lives takes about as long as counting this many bytes.
constexpr std::size_t kBytesPerCheck = 32;

/// A `str` itself takes no weak reference, so it is held, and counts as dead once nothing else holds it. One
/// of a subclass may be in a cycle, which holding it would keep alive.
struct Remembered {
  Remembered(nb::handle text, std::shared_ptr<WideText> made)
      : owner(PyType_SUPPORTS_WEAKREFS(Py_TYPE(text.ptr())) ? nb::weakref(text) : nb::borrow(text)),
        wide(std::move(made)) {}

  [[nodiscard]] bool is_weak() const { return PyWeakref_Check(owner.ptr()) != 0; }
  [[nodiscard]] bool has_died() const { return is_weak() && owner().is_none(); }
  [[nodiscard]] bool is_needless() const { return is_weak() ? has_died() : Py_REFCNT(owner.ptr()) == 1; }

  nb::object owner;
  std::shared_ptr<WideText> wide;
};

/// Never destroyed, as the interpreter is gone by then.
std::unordered_map<PyObject*, Remembered>& remembered() {
  static auto& texts = *new std::unordered_map<PyObject*, Remembered>;
  return texts;
}

/// Drops the texts that have died, once the bytes of new ones have paid for looking.
void sweep(std::size_t new_bytes) {
  static std::size_t credit = 0;
  credit += new_bytes / kBytesPerCheck;
  if (credit < remembered().size()) return;
  credit = 0;
  // Freeing one may run code that searches, so that waits until the loop is over.
  std::vector<Remembered> dropped;
  for (auto each = remembered().begin(); each != remembered().end();) {
    const auto entry = each++;
    if (entry->second.is_needless()) dropped.push_back(std::move(remembered().extract(entry).mapped()));
  }
}

}  // namespace

WideText::WideText(nb::handle text) {
  Py_ssize_t size = 0;
  const char* data = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (data == nullptr) {
    PyErr_Clear();
    encoded_ = checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogatepass"));
    data = PyBytes_AS_STRING(encoded_.ptr());
    size = PyBytes_GET_SIZE(encoded_.ptr());
  }
  bytes_ = {data, static_cast<std::size_t>(size)};
}

std::shared_ptr<WideText> WideText::of(nb::handle text) {
  if (PyUnicode_GET_LENGTH(text.ptr()) >= kMinRememberedLength) {
    const auto known = remembered().find(text.ptr());
    if (known != remembered().end() && !known->second.has_died()) return known->second.wide;
  }
  auto wide = std::make_shared<WideText>(text);
  if (wide->has_surrogates()) remember(text, wide);
  return wide;
}

void WideText::remember(nb::handle text, const std::shared_ptr<WideText>& wide) {
  if (PyUnicode_GET_LENGTH(text.ptr()) < kMinRememberedLength || std::exchange(wide->is_remembered_, true))
    return;
  sweep(wide->bytes_.size());
  remembered().insert_or_assign(text.ptr(), Remembered(text, wide));
}

std::size_t WideText::skip(std::size_t offset, std::size_t count) const {
  for (; count > 0; --count) {
    const unsigned lead = detail::byte_at(bytes_, offset);
    offset += 1U + (lead >= 0xC0 ? 1 : 0) + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  }
  return offset;
}

std::size_t WideText::to_offset(std::size_t index) {
  if (index < index_ || index - index_ > kStride) {
    while (strides_.size() <= index / kStride)
      strides_.push_back(strides_.empty() ? 0 : skip(strides_.back(), kStride));
    index_ = index - (index % kStride);
    offset_ = strides_[index / kStride];
  }
  offset_ = skip(offset_, index - std::exchange(index_, index));
  return offset_;
}

std::size_t WideText::to_index(std::size_t offset) {
  const auto [low, high] = std::minmax(offset, offset_);
  const auto between =
      static_cast<std::size_t>(std::ranges::count_if(bytes_.substr(low, high - low), [](char byte) {
        return !detail::is_continuation(static_cast<unsigned char>(byte));
      }));
  index_ = offset > offset_ ? index_ + between : index_ - between;
  // A pattern that reads raw bytes may stop inside a character, which then counts as passed.
  for (offset_ = offset;
       offset_ < bytes_.size() && detail::is_continuation(detail::byte_at(bytes_, offset_));)
    ++offset_;
  return index_;
}

}  // namespace rxjit::python
