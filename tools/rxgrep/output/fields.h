// A regex's groups as the fields of a record.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "output/format.h"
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

/// Of the main patterns, or of one `rule`.
[[nodiscard]] std::vector<Field> fields_of(const Query& query,
                                           std::optional<std::size_t> rule = std::nullopt);

/// Calls `write` for each record of `line`: with -o for each match, and otherwise once, with no match.
/// `groups` then holds the record's, if there are `fields` to fill.
void for_each_record(const Search& search, std::string_view line, const std::vector<Field>& fields,
                     rxjit::Captures& groups, const auto& write) {
  const rxjit::Regex& regex = search.query.regex();
  if (search.settings.output.only_matching) {
    return regex.for_each_match(line, groups, [&](const rxjit::Captures& found) {
      if (!found[0]->empty()) write(found[0]);
    });
  }
  if (!fields.empty()) regex.captures(line, groups);
  write(std::nullopt);
}

/// `text` as a JSON number, if it is a decimal number. An `Int` loses its fraction.
[[nodiscard]] std::optional<std::string> as_number(std::string_view text, rxjit::FieldType type);

}  // namespace rxgrep
