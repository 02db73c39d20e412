// Searching the rows of an Apache Arrow column. It needs no Arrow library, and rxjit.h does not include it.
//
// Each row is a text of its own, and a null row gives a null. A kernel throws `std::invalid_argument` for a
// column that is malformed, or of another type.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "rxjit/arrow_abi.h"
#include "rxjit/export.h"
#include "rxjit/grok.h"
#include "rxjit/regex.h"
#include "rxjit/regex_set.h"

namespace rxjit {

namespace detail {
struct ArrayData;
}

namespace columns {

/// The chunks of a column, which stay the caller's: strings or binaries, plain, large or views; a dictionary
/// of those; or a struct with one of those as its only field.
struct Input {
  Input(const ArrowSchema& type, const ArrowArray& array) noexcept : schema(&type), chunks(&array, 1) {}
  Input(const ArrowSchema& type, std::span<const ArrowArray> arrays) noexcept
      : schema(&type), chunks(arrays) {}

  const ArrowSchema* schema;
  std::span<const ArrowArray> chunks;
};

/// One array, with a row for each of the input's. It is immutable, and cheap to copy.
class RXJIT_API Output {
 public:
  explicit Output(std::shared_ptr<const detail::ArrayData> data) noexcept : data_(std::move(data)) {}

  [[nodiscard]] std::size_t size() const noexcept;
  /// The caller is to release each. An array shares its memory with this, and may outlive it.
  [[nodiscard]] ArrowSchema export_schema() const;
  [[nodiscard]] ArrowArray export_array() const;

 private:
  std::shared_ptr<const detail::ArrayData> data_;
};

/// A boolean.
[[nodiscard]] RXJIT_API Output contains(Input column, const Regex& regex);
/// The matches, as an int64.
[[nodiscard]] RXJIT_API Output count(Input column, const Regex& regex);

// Text in a result is binary if the column is, if the regex has Unicode off, or if a replacement is not
// UTF-8. It is of the large type if the column is large or of views, or if it needs that.

/// A struct of the first match's groups, and null with no match. A group with no name goes by its number, and
/// those of one name share a field.
[[nodiscard]] RXJIT_API Output extract(Input column, const Regex& regex);
/// For a regex of `grok.pattern`: just its fields, as text, int64 or float64. An int loses its fraction, and
/// what is no number of its type is null.
[[nodiscard]] RXJIT_API Output extract(Input column, const Regex& regex, const GrokPattern& grok);
/// A list of the texts of all matches.
[[nodiscard]] RXJIT_API Output extract_all(Input column, const Regex& regex);
/// A list of the texts before, between and after the matches.
[[nodiscard]] RXJIT_API Output split(Input column, const Regex& regex);
/// As `Regex::replace_all`.
[[nodiscard]] RXJIT_API Output replace_all(Input column, const Regex& regex, std::string_view replacement);

/// The least id that matches, or null; and a list of all that do. An id is an int32, or with `names`, which
/// has one for each pattern, a string.
[[nodiscard]] RXJIT_API Output first_match(Input column, const RegexSet& set,
                                           std::span<const std::string> names = {});
[[nodiscard]] RXJIT_API Output matches(Input column, const RegexSet& set,
                                       std::span<const std::string> names = {});

}  // namespace columns
}  // namespace rxjit
