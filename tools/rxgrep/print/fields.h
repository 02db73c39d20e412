// A regex's groups as the fields of a row.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "print/format.h"
#include "select/query.h"

namespace rxgrep {

struct Field {
  /// The group's name, or else its number, with `_` added until it is distinct.
  std::string name;
  /// All that have the name.
  std::vector<std::size_t> groups;
  rxjit::FieldType type = rxjit::FieldType::Text;

  [[nodiscard]] std::optional<std::string_view> value_in(const rxjit::Captures& captures) const;
};

/// Of the main patterns, or of one `rule`. None has a name that is `taken`.
[[nodiscard]] std::vector<Field> fields_of(const Query& query, std::optional<std::size_t> rule = std::nullopt,
                                           std::span<const std::string> taken = {});

/// Calls `write` for each row of `text`: with -o for each match, and otherwise once, with no match.
/// `groups` then holds the row's, if there are `fields` to fill.
void for_each_row(const Search& search, std::string_view text, const std::vector<Field>& fields,
                  rxjit::Captures& groups, const auto& write) {
  const rxjit::Regex& regex = search.query.regex();
  if (search.settings.output.only_matching) {
    return regex.for_each_match(text, groups, [&](const rxjit::Captures& found) {
      if (!found[0]->empty()) write(found[0]);
    });
  }
  if (!fields.empty()) regex.captures(text, groups);
  write(std::nullopt);
}

/// `text` as a JSON number, if it is a decimal number that a double can hold. An `Int` loses its fraction,
/// and has no exponent.
[[nodiscard]] std::optional<std::string> as_number(std::string_view text, rxjit::FieldType type);

}  // namespace rxgrep
