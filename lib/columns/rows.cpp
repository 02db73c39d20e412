#include "columns/rows.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>

#include "support/interrupts.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kBatchRows = 512;
// A struct of a dictionary of strings.
constexpr int kMaxLevels = 3;

void require(bool holds, const char* otherwise) {
  if (!holds) [[unlikely]]
    throw std::invalid_argument(std::string("the Arrow array is malformed: ") + otherwise);
}

/// A buffer need not be aligned.
template <class T>
T element(const void* buffer, std::size_t index) {
  T value;
  std::memcpy(&value, static_cast<const char*>(buffer) + (index * sizeof value), sizeof value);
  return value;
}

enum class Layout : std::uint8_t { Nulls, Offsets, LargeOffsets, Views, Dictionary, Struct };

Layout layout_of(const ArrowSchema& schema, int level) {
  require(schema.release != nullptr && schema.format != nullptr, "its schema has been released");
  const std::string_view format = schema.format;
  if (schema.dictionary != nullptr && level + 1 < kMaxLevels) {
    require(format.size() == 1 && format.find_first_of("cCsSiIlL") == 0,
            "a dictionary's indices are not integers");
    return Layout::Dictionary;
  }
  if (format == "+s" && level == 0) {
    if (schema.n_children != 1)
      throw std::invalid_argument("a table or struct to search must have just one column, not " +
                                  std::to_string(schema.n_children));
    require(schema.children != nullptr && schema.children[0] != nullptr, "its schema lacks a child");
    return Layout::Struct;
  }
  if (format == "n") return Layout::Nulls;
  if (format == "u" || format == "z") return Layout::Offsets;
  if (format == "U" || format == "Z") return Layout::LargeOffsets;
  if (format == "vu" || format == "vz") return Layout::Views;
  throw std::invalid_argument(
      "a column to search must be of strings or binaries, and this one has Arrow's format \"" +
      printable(format) + '"');
}

/// Null if `schema` is that of the values themselves.
const ArrowSchema* inner_schema(const ArrowSchema& schema, Layout layout) {
  return layout == Layout::Dictionary ? schema.dictionary
         : layout == Layout::Struct   ? schema.children[0]
                                      : nullptr;
}

class ArrayReader {
 public:
  ArrayReader(const ArrowSchema& schema, const ArrowArray& array, int level)
      : array_(array), layout_(layout_of(schema, level)), index_type_(schema.format[0]) {
    require(array.release != nullptr, "it has been released");
    require(array.length >= 0 && array.offset >= 0 &&
                array.offset < (std::numeric_limits<std::int64_t>::max() / 16) - array.length,
            "its length or offset is out of range");
    require(array.null_count >= -1 && array.null_count <= array.length, "its count of nulls is out of range");
    if (layout_ == Layout::Nulls) return;
    const std::int64_t buffers = layout_ == Layout::Struct ? 1 : layout_ == Layout::Dictionary ? 2 : 3;
    require((layout_ == Layout::Views ? array.n_buffers >= buffers : array.n_buffers == buffers) &&
                array.buffers != nullptr,
            "it has the wrong number of buffers");
    require(array.n_children == (layout_ == Layout::Struct ? 1 : 0), "it has the wrong number of children");
    require((array.dictionary != nullptr) == (layout_ == Layout::Dictionary),
            "it and its schema disagree about a dictionary");
    require(array.buffers[0] != nullptr || array.null_count <= 0, "it has nulls, and no validity bitmap");
    require(buffers == 1 || array.buffers[1] != nullptr || array.length == 0, "a buffer is missing");
    if (array.null_count != 0) validity_ = array.buffers[0];
    if (layout_ == Layout::Dictionary)
      inner_ = std::make_unique<ArrayReader>(*schema.dictionary, *array.dictionary, level + 1);
    if (layout_ != Layout::Struct) return;
    require(array.children != nullptr && array.children[0] != nullptr, "it lacks a child");
    inner_ = std::make_unique<ArrayReader>(*schema.children[0], *array.children[0], level + 1);
    require(array.children[0]->length >= array.offset + array.length, "its child is shorter than it is");
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(array_.length); }

  void read(std::size_t first, std::span<RowText> rows) const {
    first += static_cast<std::size_t>(array_.offset);
    switch (layout_) {
      case Layout::Nulls: std::ranges::fill(rows, RowText()); return;
      case Layout::Offsets: return read_offsets<std::int32_t>(first, rows);
      case Layout::LargeOffsets: return read_offsets<std::int64_t>(first, rows);
      case Layout::Views: return read_valid(first, rows, [&](std::size_t at) { return view(at); });
      case Layout::Dictionary:
        return read_valid(first, rows, [&](std::size_t at) { return inner_->row(index(at)); });
      case Layout::Struct:
        inner_->read(first, rows);
        return read_valid(first, rows, [&](std::size_t at) { return rows[at - first]; });
    }
  }

 private:
  /// What a null row's place holds may be anything.
  void read_valid(std::size_t first, std::span<RowText> rows, const auto& value) const {
    for (std::size_t at = first; RowText & row : rows) {
      const bool is_valid =
          validity_ == nullptr || ((element<std::uint8_t>(validity_, at / 8) >> (at % 8)) & 1) != 0;
      row = is_valid ? value(at) : RowText();
      ++at;
    }
  }

  [[nodiscard]] RowText row(std::size_t at) const {
    require(at < size(), "an index is outside its dictionary");
    RowText text;
    read(at, {&text, 1});
    return text;
  }

  /// The last offset is where the data ends, so no other may be past it.
  template <class Offset>
  void read_offsets(std::size_t first, std::span<RowText> rows) const {
    const void* const offsets = array_.buffers[1];
    const auto* const data = static_cast<const char*>(array_.buffers[2]);
    const auto last = element<Offset>(offsets, static_cast<std::size_t>(array_.offset + array_.length));
    require(data != nullptr || last == 0, "a buffer is missing");
    bool ascend =
        element<Offset>(offsets, first) >= 0 && element<Offset>(offsets, first + rows.size()) <= last;
    for (std::size_t at = first; at < first + rows.size(); ++at)
      ascend &= element<Offset>(offsets, at) <= element<Offset>(offsets, at + 1);
    require(ascend, "its offsets do not ascend");
    read_valid(first, rows, [&](std::size_t at) {
      const auto start = element<Offset>(offsets, at);
      return RowText((data != nullptr ? data : "") + start,
                     static_cast<std::size_t>(element<Offset>(offsets, at + 1) - start));
    });
  }

  /// A view is a size, and then up to twelve bytes; or else a prefix, a data buffer's number, and an offset.
  [[nodiscard]] RowText view(std::size_t at) const {
    const auto [size, prefix, buffer, offset] = element<std::array<std::int32_t, 4>>(array_.buffers[1], at);
    require(size >= 0, "a view's size is negative");
    if (size <= 12)
      return {static_cast<const char*>(array_.buffers[1]) + (16 * at) + 4, static_cast<std::size_t>(size)};
    // The sizes of the data buffers follow them.
    const void* const sizes = array_.buffers[array_.n_buffers - 1];
    require(buffer >= 0 && buffer < array_.n_buffers - 3 && sizes != nullptr &&
                array_.buffers[2 + buffer] != nullptr,
            "a view names no buffer");
    require(offset >= 0 &&
                std::int64_t{offset} + size <= element<std::int64_t>(sizes, static_cast<std::size_t>(buffer)),
            "a view is outside its buffer");
    return {static_cast<const char*>(array_.buffers[2 + buffer]) + offset, static_cast<std::size_t>(size)};
  }

  /// A negative one is huge.
  [[nodiscard]] std::size_t index(std::size_t at) const {
    const auto of = [&]<class T>(T /*type*/) {
      return static_cast<std::size_t>(std::int64_t{element<T>(array_.buffers[1], at)});
    };
    switch (index_type_) {
      case 'c': return of(std::int8_t{});
      case 'C': return of(std::uint8_t{});
      case 's': return of(std::int16_t{});
      case 'S': return of(std::uint16_t{});
      case 'i': return of(std::int32_t{});
      case 'I': return of(std::uint32_t{});
      default: return of(std::int64_t{});
    }
  }

  const ArrowArray& array_;
  Layout layout_;
  char index_type_;
  const void* validity_ = nullptr;
  std::unique_ptr<ArrayReader> inner_;
};

}  // namespace

TextType text_type(const ArrowSchema& schema) {
  const ArrowSchema* values = &schema;
  for (int level = 0;; ++level) {
    const Layout layout = layout_of(*values, level);
    if (inner_schema(*values, layout) == nullptr)
      return {std::string_view(values->format).find_first_of("zZ") != std::string_view::npos,
              layout == Layout::LargeOffsets || layout == Layout::Views};
    values = inner_schema(*values, layout);
  }
}

void for_each_batch(columns::Input column, const std::function<void(std::span<const RowText>)>& visit) {
  static_cast<void>(text_type(*column.schema));  // There may be no chunk.
  std::array<RowText, kBatchRows> rows;
  for (const ArrowArray& chunk : column.chunks) {
    const ArrayReader reader(*column.schema, chunk, 0);
    for (std::size_t first = 0; first < reader.size(); first += kBatchRows) {
      const std::span batch = std::span(rows).first(std::min(kBatchRows, reader.size() - first));
      poll_interrupts();
      reader.read(first, batch);
      visit(batch);
    }
  }
}

}  // namespace rxjit::detail
