#include "subject.h"

namespace rxjit::python {

void Subject::read_other_than_ascii() {
  PyObject* const raw = object_.ptr();
  if (PyUnicode_Check(raw) != 0) {
    if (!is_text_) throw nb::type_error("cannot use a bytes pattern on a string-like object");
    length_ = static_cast<std::size_t>(PyUnicode_GET_LENGTH(raw));
    wide_ = WideText::of(object_);
    bytes_ = wide_->bytes();
    return;
  }
  if (PyObject_GetBuffer(raw, &buffer_, PyBUF_SIMPLE) != 0) {
    PyErr_Format(PyExc_TypeError, "expected string or bytes-like object, got '%.200s'",
                 Py_TYPE(raw)->tp_name);
    nb::raise_python_error();
  }
  if (is_text_) {
    PyBuffer_Release(&buffer_);
    throw nb::type_error("cannot use a string pattern on a bytes-like object");
  }
  length_ = static_cast<std::size_t>(buffer_.len);
  bytes_ = {length_ > 0 ? static_cast<const char*>(buffer_.buf) : "", length_};
}

Range Subject::wide_range(std::size_t first, std::size_t last) const {
  if (first > 0 || last < length_) WideText::remember(object_, wide_);
  // The start comes last, as the offsets of a match are then counted from it.
  const std::size_t end = last == length_ ? bytes_.size() : wide_->to_offset(last);
  return {first, last, wide_->to_offset(first), bytes_.substr(0, end)};
}

bool Subject::may_change() const {
  if (buffer_.obj == nullptr) return false;
  PyObject* const base = PyMemoryView_Check(buffer_.obj) != 0 ? PyMemoryView_GET_BASE(buffer_.obj) : nullptr;
  return buffer_.readonly == 0 || (base != nullptr && Subject(base, false).may_change());
}

nb::object decoded(std::string_view bytes) {
  return checked(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogatepass"));
}

nb::object Subject::object_of(std::string_view bytes) const {
  return is_text_ ? decoded(bytes) : nb::bytes(bytes.data(), bytes.size());
}

nb::object Subject::slice(std::size_t start, std::size_t end) const {
  if (PyBytes_CheckExact(object_.ptr()) && end - start == length_) return object_;
  if (!is_text_ || wide_) return object_of(bytes_.substr(start, end - start));
  return checked(
      PyUnicode_Substring(object_.ptr(), static_cast<Py_ssize_t>(start), static_cast<Py_ssize_t>(end)));
}

}  // namespace rxjit::python
