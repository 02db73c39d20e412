#include "api/c_boundary.h"
#include "rxjit/columns.h"

using namespace rxjit;
using namespace rxjit::detail;

namespace {

rxjit_status run_kernel(rxjit_column column, ArrowSchema* schema, ArrowArray* array, const auto& kernel) {
  return guarded([&] {
    required(schema) = {};
    required(array) = {};
    const ArrowArray* const chunks = column.chunk_count > 0 ? &required(column.chunks) : nullptr;
    const columns::Output output =
        kernel(columns::Input(required(column.schema), std::span(chunks, column.chunk_count)));
    *schema = output.export_schema();
    try {
      *array = output.export_array();
    } catch (...) {
      schema->release(schema);
      throw;
    }
    return true;
  });
}

}  // namespace

rxjit_status rxjit_column_contains(const rxjit_regex* regex, rxjit_column column, ArrowSchema* schema,
                                   ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::contains(rows, required(regex)); });
}

rxjit_status rxjit_column_count(const rxjit_regex* regex, rxjit_column column, ArrowSchema* schema,
                                ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::count(rows, required(regex)); });
}

rxjit_status rxjit_column_extract(const rxjit_regex* regex, rxjit_column column, ArrowSchema* schema,
                                  ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::extract(rows, required(regex)); });
}

rxjit_status rxjit_column_extract_all(const rxjit_regex* regex, rxjit_column column, ArrowSchema* schema,
                                      ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::extract_all(rows, required(regex)); });
}

rxjit_status rxjit_column_split(const rxjit_regex* regex, rxjit_column column, ArrowSchema* schema,
                                ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::split(rows, required(regex)); });
}

rxjit_status rxjit_column_replace_all(const rxjit_regex* regex, rxjit_column column, const char* replacement,
                                      size_t size, ArrowSchema* schema, ArrowArray* array) {
  return run_kernel(column, schema, array, [&](columns::Input rows) {
    return columns::replace_all(rows, required(regex), text_of(replacement, size));
  });
}

rxjit_status rxjit_column_first_match(const rxjit_set* set, rxjit_column column, ArrowSchema* schema,
                                      ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::first_match(rows, required(set)); });
}

rxjit_status rxjit_column_matches(const rxjit_set* set, rxjit_column column, ArrowSchema* schema,
                                  ArrowArray* array) {
  return run_kernel(column, schema, array,
                    [&](columns::Input rows) { return columns::matches(rows, required(set)); });
}
