// The module `rxjit._rxjit`.

#include <nanobind/stl/string.h>

#include "pattern.h"
#include "rxjit/inspect.h"

NB_MODULE(_rxjit, module) {  // NOLINT(performance-unnecessary-value-param): the macro's.
  using namespace rxjit::python;
  // Patterns are in caches until the interpreter ends.
  nb::set_leak_warnings(false);
  prepare_calls();
  module.attr("__version__") = std::string(rxjit::version());
  bind_pattern(module);
  bind_match(module);
  bind_sets(module);
  bind_columns(module);
}
