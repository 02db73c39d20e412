#include "print/fields.h"

#include <algorithm>

namespace rxgrep {

std::optional<std::string_view> Field::value_in(const rxjit::Captures& captures) const {
  for (const std::size_t group : groups) {
    if (const std::optional<rxjit::Match> match = captures[group]) return match->str();
  }
  return std::nullopt;
}

std::vector<Field> fields_of(const Query& query, std::optional<std::size_t> rule,
                             std::span<const std::string> taken) {
  std::vector<Field> fields;
  const FieldTypes& types = query.field_types();
  const auto names = (rule ? query.rules()->regex(*rule) : query.regex()).group_names();
  const auto has = [](std::span<const std::string> all, const std::string& name) {
    return std::ranges::find(all, name) != all.end();
  };
  for (std::size_t group = 1; group < names.size(); ++group) {
    if (!query.is_field(group + (rule ? query.grok_groups_before(*rule) : 0))) continue;
    std::string name = names[group].empty() ? std::to_string(group) : names[group];
    while (has(taken, name) || (name != names[group] && has(names, name))) name += '_';
    auto field = std::ranges::find(fields, name, &Field::name);
    if (field == fields.end()) field = fields.insert(field, {name});
    field->groups.push_back(group);
    if (const auto type = types.find(names[group]); type != types.end()) field->type = type->second;
  }
  return fields;
}

std::optional<std::string> as_number(std::string_view text, rxjit::FieldType type) {
  static const rxjit::Regex kNumber(R"(^(?:(-)|\+)?0*([0-9]*)(?:(\.[0-9]+)|\.)?([eE][-+]?[0-9]+)?$)",
                                    {.unicode = false});
  thread_local rxjit::Captures parts;
  if (!kNumber.captures(text, parts) || (text.find_first_of("0123456789") >= text.find_first_of("eE")))
    return std::nullopt;
  const auto part = [&](std::size_t group) { return std::string(parts[group] ? parts[group]->str() : ""); };
  const bool is_whole = type == rxjit::FieldType::Int;
  std::string number = part(1) + (part(2).empty() ? "0" : part(2)) + (is_whole ? "" : part(3) + part(4));
  const bool fits = rxjit::Match(number, 0, number.size()).as<double>().has_value();
  return fits && !(is_whole && parts[4]) ? std::optional(std::move(number)) : std::nullopt;
}

}  // namespace rxgrep
