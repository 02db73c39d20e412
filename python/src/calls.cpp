#include "calls.h"

#include <unistd.h>
#include <unwind.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <string_view>

#include "rxjit/error.h"
#include "support/interrupts.h"

// At exit, Python before 3.14 ends a daemon thread by `pthread_exit` when that next asks for the GIL. This
// unwinds the thread's stack, and our destructors would then run without the GIL, or abort. The thread may
// ask in any call into Python, so the linker routes all our frames' unwinding through here. The thread then
// hangs, as it does from 3.14 on.
extern "C" {
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
_Unwind_Reason_Code __real___gxx_personality_v0(int, _Unwind_Action, _Unwind_Exception_Class,
                                                _Unwind_Exception*, _Unwind_Context*);
_Unwind_Reason_Code __wrap___gxx_personality_v0(int version, _Unwind_Action actions,
                                                _Unwind_Exception_Class kind, _Unwind_Exception* exception,
                                                _Unwind_Context* context) {
  if ((actions & _UA_FORCE_UNWIND) != 0) {
    while (true) pause();
  }
  return __real___gxx_personality_v0(version, actions, kind, exception, context);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
}

namespace rxjit::python {
namespace {

/// A function that throws again the exception that is being handled, so that nanobind translates it.
nb::handle rethrower;

void raise_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const auto text = [](std::string_view bytes) {
      return checked(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "backslashreplace"));
    };
    const nb::object offset = error.offset() == Error::npos ? nb::none() : nb::cast(error.offset());
    const nb::object raised = nb::module_::import_("rxjit._error")
                                  .attr(error.code() == ErrorCode::TooLarge ? "LimitError" : "error")(
                                      text(error.message()), nb::none(), offset, text(error.hint()),
                                      text(error.what()), error.pattern_index());
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  }
}

/// Runs the handlers of the signals that have come, as Python does between instructions.
void check_signals() {
  // Getting the GIL back can take milliseconds.
  constexpr std::chrono::milliseconds kInterval{100};
  static constinit thread_local std::chrono::steady_clock::time_point next_check{};
  const auto now = std::chrono::steady_clock::now();
  if (now < next_check) return;
  next_check = now + kInterval;
  if (gettid() != getpid()) return;  // Only the main thread runs handlers.
  const nb::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) nb::raise_python_error();
}

}  // namespace

void prepare_calls() {
  nb::register_exception_translator(raise_error);
  rethrower = nb::cpp_function([] { throw; }).release();
  detail::interrupt_hook = check_signals;
}

void raise_current_exception() noexcept { Py_XDECREF(PyObject_CallNoArgs(rethrower.ptr())); }

void Arguments::add_keywords(std::span<const char* const> names, Py_ssize_t required,
                             std::span<PyObject*> found) const {
  if (positional > std::ssize(names))
    throw nb::type_error(("expected at most " + std::to_string(names.size()) + " arguments").c_str());
  for (Py_ssize_t i = 0; keywords != nullptr && i < PyTuple_GET_SIZE(keywords); ++i) {
    PyObject* const keyword = PyTuple_GET_ITEM(keywords, i);
    const auto name = std::ranges::find_if(
        names, [&](const char* each) { return PyUnicode_CompareWithASCIIString(keyword, each) == 0; });
    if (name == names.end() || name - names.begin() < positional) {
      PyErr_Format(PyExc_TypeError, "the argument %R is unknown, or is given twice", keyword);
      nb::raise_python_error();
    }
    found[static_cast<std::size_t>(name - names.begin())] = values[positional + i];
  }
  for (std::size_t i = 0; i < static_cast<std::size_t>(required); ++i) {
    if (found[i] == nullptr)
      throw nb::type_error(("missing the argument '" + std::string(names[i]) + "'").c_str());
  }
}

int visit_all(std::initializer_list<PyObject*> objects, visitproc visit, void* argument) {
  for (PyObject* const object : objects) {
    if (const int status = object != nullptr ? visit(object, argument) : 0) return status;
  }
  return 0;
}

}  // namespace rxjit::python
