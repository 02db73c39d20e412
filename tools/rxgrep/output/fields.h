// A regex's groups as the fields of a record.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "query.h"

namespace rxgrep {

struct Field {
  /// The group's name, or else its number.
  std::string name;
  /// All that have the name.
  std::vector<std::size_t> groups;
  rxjit::FieldType type = rxjit::FieldType::Text;

  [[nodiscard]] std::optional<std::string_view> value_in(const rxjit::Captures& captures) const;
};

[[nodiscard]] std::vector<Field> fields_of(const rxjit::Regex& regex, const FieldTypes& types);

/// `text` as a JSON number, if it is a decimal number. An `Int` loses its fraction.
[[nodiscard]] std::optional<std::string> as_number(std::string_view text, rxjit::FieldType type);

}  // namespace rxgrep
