// The edge between Python and C++: errors, the GIL, and methods that are called without nanobind.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <cstddef>
#include <span>

namespace rxjit::python {

namespace nb = nanobind;

/// Sets up what the rest of this file needs, and lets signals stop a search.
void prepare_calls();

/// Throws if a call of Python's C API has failed.
[[nodiscard]] inline nb::object checked(PyObject* object) {
  if (object == nullptr) nb::raise_python_error();
  return nb::steal(object);
}

/// Makes the exception that is being handled Python's error.
void raise_current_exception() noexcept;

/// The body of a function that Python calls directly. A tokenizer makes millions of calls that find nothing,
/// and nanobind's dispatch would take longer than their searches.
PyObject* guarded(const auto& body) noexcept {
  try {
    return nb::object(body()).release().ptr();
  } catch (...) {
    raise_current_exception();
    return nullptr;
  }
}

/// The arguments of a `METH_FASTCALL | METH_KEYWORDS` method.
struct Arguments {
  PyObject* const* values;
  Py_ssize_t positional;
  PyObject* keywords;

  /// One for each of `names`, or null if it is not given. Throws `TypeError` unless the first `required` are.
  template <std::size_t kCount>
  [[nodiscard]] std::array<PyObject*, kCount> named(const std::array<const char*, kCount>& names,
                                                    Py_ssize_t required) const {
    std::array<PyObject*, kCount> found{};
    for (std::size_t i = 0; i < kCount; ++i)
      found[i] = static_cast<Py_ssize_t>(i) < positional ? values[i] : nullptr;
    if (keywords != nullptr || positional < required || positional > std::ssize(names))
      add_keywords(names, required, found);
    return found;
  }

 private:
  void add_keywords(std::span<const char* const> names, Py_ssize_t required,
                    std::span<PyObject*> found) const;
};

/// The entry for a method `nb::object function(PyObject* self, Arguments)`.
template <auto kFunction>
PyMethodDef method(const char* name) {
  const auto call = [](PyObject* self, PyObject* const* values, Py_ssize_t count, PyObject* keywords) {
    return guarded([&] { return kFunction(self, Arguments{values, count, keywords}); });
  };
  // NOLINTNEXTLINE(bugprone-casting-through-void): the flags say what its real type is.
  return {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void*>(+call)), METH_FASTCALL | METH_KEYWORDS};
}

/// The entry for an attribute `nb::object function(PyObject* self)`.
template <auto kFunction>
PyGetSetDef attribute(const char* name) {
  return {name, [](PyObject* self, void* /*closure*/) { return guarded([&] { return kFunction(self); }); }};
}

/// For `tp_traverse`. Null objects are passed over.
int visit_all(std::initializer_list<PyObject*> objects, visitproc visit, void* argument);

}  // namespace rxjit::python
