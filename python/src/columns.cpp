// The column kernels, through Arrow's PyCapsule interface.

#include "rxjit/columns.h"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cstring>
#include <stdexcept>

#include "pattern.h"

namespace rxjit::python {
namespace {

void release(auto& exported) {
  if (exported.release != nullptr) exported.release(&exported);
}

template <class Exported>
Exported& inside(nb::handle capsule, const char* name) {
  void* const pointer = PyCapsule_GetPointer(capsule.ptr(), name);
  if (pointer == nullptr) nb::raise_python_error();
  return *static_cast<Exported*>(pointer);
}

template <class Exported>
nb::capsule capsule_of(const auto& make, const char* name) {
  auto exported = std::make_unique<Exported>();
  const nb::capsule capsule(exported.get(), name, [](void* pointer) noexcept {
    const std::unique_ptr<Exported> owned(static_cast<Exported*>(pointer));
    release(*owned);
  });
  *exported.release() = make();
  return capsule;
}

/// All chunks of a column. Their memory stays the producer's.
class Imported {
 public:
  Imported() = default;
  Imported(const Imported&) = delete;
  Imported& operator=(const Imported&) = delete;
  ~Imported() {
    for (ArrowArray& chunk : chunks_) release(chunk);
    release(schema_);
  }

  columns::Input read(nb::handle column) {
    if (nb::hasattr(column, "__arrow_c_array__")) {
      const nb::object capsules = column.attr("__arrow_c_array__")();
      schema_ = std::exchange(inside<ArrowSchema>(nb::object(capsules[0]), "arrow_schema"), {});
      chunks_.emplace_back() = std::exchange(inside<ArrowArray>(nb::object(capsules[1]), "arrow_array"), {});
    } else if (nb::hasattr(column, "__arrow_c_stream__")) {
      stream_ = column.attr("__arrow_c_stream__")();
      read_stream(inside<ArrowArrayStream>(stream_, "arrow_array_stream"));
    } else {
      PyErr_Format(
          PyExc_TypeError,
          "expected a column with Arrow's PyCapsule interface, such as pyarrow.array(values), got '%.200s'",
          Py_TYPE(column.ptr())->tp_name);
      nb::raise_python_error();
    }
    return {schema_, chunks_};
  }

 private:
  void read_stream(ArrowArrayStream& stream) {
    if (stream.release == nullptr) throw std::invalid_argument("the Arrow stream has been released");
    const auto check = [&](int status) {
      if (status == 0) return;
      const char* const message = stream.get_last_error(&stream);
      throw std::runtime_error("cannot read the column: " +
                               (message != nullptr ? message : std::generic_category().message(status)));
    };
    // The producer's own threads may need the GIL.
    const nb::gil_scoped_release released;
    check(stream.get_schema(&stream, &schema_));
    do check(stream.get_next(&stream, &chunks_.emplace_back()));
    while (chunks_.back().release != nullptr);
    chunks_.pop_back();
  }

  nb::object stream_;
  ArrowSchema schema_{};
  std::vector<ArrowArray> chunks_;
};

columns::Output run(nb::handle column, const auto& kernel) {
  Imported imported;
  const columns::Input input = imported.read(column);
  const nb::gil_scoped_release released;
  return kernel(input);
}

GrokPattern grok_of(const Pattern& pattern) {
  GrokPattern grok;
  if (pattern.grok_fields.is_none()) return grok;
  for (const nb::handle field : nb::object(pattern.grok_fields[0]))
    grok.types[nb::cast<std::string>(field[0])] = static_cast<FieldType>(nb::cast<int>(field[1]));
  for (const nb::handle each : nb::object(pattern.grok_fields[1]))
    grok.is_field.push_back(nb::cast<bool>(each));
  return grok;
}

}  // namespace

void bind_columns(nb::module_& module) {
  using columns::Input;
  using columns::Output;
  const auto schema = [](const Output& self) {
    return capsule_of<ArrowSchema>([&] { return self.export_schema(); }, "arrow_schema");
  };
  nb::class_<Output>(module, "Output")
      .def("__len__", &Output::size)
      .def("__arrow_c_schema__", schema)
      .def("_export", [=](const Output& self) {
        return nb::make_tuple(schema(self),
                              capsule_of<ArrowArray>([&] { return self.export_array(); }, "arrow_array"));
      });

  const auto def_kernel = [&](const char* name, Output (*kernel)(Input, const Regex&)) {
    module.def(name, [kernel](nb::handle column, const Pattern& pattern) {
      return run(column, [&](Input rows) { return kernel(rows, pattern.regex); });
    });
  };
  def_kernel("contains", columns::contains);
  def_kernel("count", columns::count);
  def_kernel("extract_all", columns::extract_all);
  def_kernel("split", columns::split);
  module.def("extract", [](nb::handle column, const Pattern& pattern) {
    return run(column, [&, grok = grok_of(pattern)](Input rows) {
      return columns::extract(rows, pattern.regex, grok);
    });
  });
  module.def("replace", [](nb::handle column, const Pattern& pattern, const nb::bytes& replacement) {
    return run(column, [&, text = view_of(replacement)](Input rows) {
      return columns::replace_all(rows, pattern.regex, text);
    });
  });
  module.def("classify", [](nb::handle column, const RegexSet& set, const std::vector<std::string>& names,
                            bool wants_all) {
    return run(column, [&](Input rows) {
      return (wants_all ? columns::matches : columns::first_match)(rows, set, names);
    });
  });
}

}  // namespace rxjit::python
