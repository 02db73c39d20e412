// The column kernels. A `RowFilter` finds the rows that match, and only those are searched again for
// more.

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <variant>

#include "columns/builders.h"
#include "columns/row_filter.h"
#include "rxjit/columns.h"
#include "rxjit/ranges.h"
#include "rxjit/template.h"
#include "search/program.h"

namespace rxjit::columns {
namespace {

using namespace detail;

Output output_of(ArrayData data) { return Output(std::make_shared<const ArrayData>(std::move(data))); }

/// Gives `search` each batch, and for each row whether it may match. That returns how many did.
void search_rows(Input column, const Regex& regex, const auto& search) {
  RowFilter filter(regex);
  std::vector<std::uint8_t> valid;
  bool is_dense = false;
  for_each_batch(column, [&](std::span<const RowText> rows) {
    valid.resize(rows.size());
    if (is_dense) std::ranges::transform(rows, valid.begin(), std::not_fn(is_null));
    // Where most rows match, the filter only adds to their cost.
    is_dense = 2 * search(rows, is_dense ? valid : filter.run(rows)) > rows.size();
  });
}

/// The same a row at a time: `search` says whether one matches, and `pass` gets those that cannot.
void search_each_row(Input column, const Regex& regex, const auto& search, const auto& pass) {
  search_rows(column, regex, [&](std::span<const RowText> rows, std::span<const std::uint8_t> may_match) {
    std::size_t found = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (may_match[i] == 0) {
        pass(rows[i]);
      } else if (search(rows[i])) {
        ++found;
      }
    }
    return found;
  });
}

TextType result_type(Input column, const Regex& regex) {
  TextType type = text_type(*column.schema);
  type.is_binary |= !regex.options().unicode;
  return type;
}

/// A pattern can do so with Unicode on, as by `\C`.
bool reads_raw_bytes(const Regex& regex) {
  return std::ranges::any_of(Program::of(regex).alternatives(), [](const Pattern& pattern) {
    return pattern.encoding == Encoding::Bytes &&
           any_node(pattern.exact_expr(), [](const Expr& node) { return !node.chars.is_ascii(); });
  });
}

/// Arrow's strings must stay valid.
void check_whole_characters(RowText row, const Match& match) {
  if (char_start(row, match.start()) != match.start() || char_start(row, match.end()) != match.end())
    throw Error(ErrorCode::Unsupported, "a match cuts a character of a string column in two",
                "turn Unicode off, for a binary result");
}

void check_whole_characters(RowText row, const Captures& groups) {
  for (std::size_t group = 0; group < groups.size(); ++group)
    check_whole_characters(row, groups[group].value_or(Match()));
}

std::optional<std::int64_t> whole_part(std::string_view number) {
  const std::size_t point = std::min(number.find('.'), number.size());
  if (number.find_first_not_of("0123456789", point + 1) != std::string_view::npos) return std::nullopt;
  const std::string_view whole = number.substr(0, point);
  if (point + 1 < number.size() && (whole.empty() || whole == "-" || whole == "+")) return 0;
  return Match(whole, 0, point).as<std::int64_t>();
}

/// One of the fields of `extract`.
class FieldBuilder {
 public:
  FieldBuilder(std::string name, FieldType type, TextType text_type) : name_(std::move(name)) {
    if (type == FieldType::Text) values_.emplace<TextBuilder>(text_type);
    if (type == FieldType::Float) values_.emplace<NumberBuilder<double>>();
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  void add_group(std::size_t group) { groups_.push_back(group); }

  void begin_batch(std::size_t rows) { batch_.assign(rows, RowText()); }
  void set(std::size_t row, const Captures& captures) {
    for (const std::size_t group : groups_) {
      if (const std::optional<Match> match = captures[group]) return void(batch_[row] = match->str());
    }
  }
  void end_batch() {
    std::visit([&](auto& values) { add_to(values); }, values_);
  }

  [[nodiscard]] ArrayData finish() && {
    ArrayData array = std::visit([](auto& values) { return std::move(values).finish(); }, values_);
    array.name = std::move(name_);
    return array;
  }

 private:
  void add_to(TextBuilder& values) const { values.add_all(batch_); }
  void add_to(NumberBuilder<double>& values) const {
    for (const RowText text : batch_) values.add(Match(text, 0, text.size()).as<double>());
  }
  void add_to(NumberBuilder<std::int64_t>& values) const {
    for (const RowText text : batch_) values.add(whole_part(text));
  }

  std::string name_;
  std::vector<std::size_t> groups_;
  std::vector<RowText> batch_;
  std::variant<NumberBuilder<std::int64_t>, NumberBuilder<double>, TextBuilder> values_;
};

std::vector<FieldBuilder> fields_of(const Regex& regex, const GrokPattern& grok, TextType text_type) {
  std::vector<FieldBuilder> fields;
  const std::span<const std::string> names = regex.group_names();
  for (std::size_t group = 1, number = 0; group < names.size(); ++group) {
    if (group <= grok.is_field.size() && !grok.is_field[group - 1]) continue;
    ++number;
    const std::string name = names[group].empty() ? std::to_string(number) : names[group];
    auto field = std::ranges::find(fields, name, &FieldBuilder::name);
    const auto type = grok.types.find(name);
    if (field == fields.end())
      field =
          fields.emplace(field, name, type != grok.types.end() ? type->second : FieldType::Text, text_type);
    field->add_group(group);
  }
  if (fields.empty())
    throw Error(ErrorCode::Unsupported, "the pattern has no group to extract",
                "put parentheses round what is wanted");
  return fields;
}

ArrayData list_of(Offsets offsets, ArrayData items) {
  ArrayData array = std::move(offsets).finish("+l", "+L");
  items.name = "item";
  array.children.push_back(std::move(items));
  return array;
}

enum class Pieces : std::uint8_t { Matches, BetweenMatches };

Output list_pieces(Input column, const Regex& regex, Pieces wanted) {
  const TextType type = result_type(column, regex);
  const bool may_cut = !type.is_binary && reads_raw_bytes(regex);
  TextBuilder pieces(type);
  Offsets lists(false);
  std::size_t total = 0;
  const auto add = [&](RowText piece) {
    pieces.add(piece);
    ++total;
  };
  const auto end_row = [&](RowText rest) {
    if (wanted == Pieces::BetweenMatches && !is_null(rest)) add(rest);
    lists.add(!is_null(rest), total);
  };
  const auto search = [&](RowText row) {
    const std::size_t before = total;
    std::size_t last_end = 0;
    regex.for_each_match(row, [&](const Match& match) {
      if (may_cut) check_whole_characters(row, match);
      add(wanted == Pieces::Matches ? match.str() : row.substr(last_end, match.start() - last_end));
      last_end = match.end();
    });
    const bool has_match = total != before;
    end_row(row.substr(last_end));
    return has_match;
  };
  search_each_row(column, regex, search, end_row);
  return output_of(list_of(std::move(lists), std::move(pieces).finish()));
}

/// The patterns of a set, by id or by name.
class RuleBuilder {
 public:
  RuleBuilder(const RegexSet& set, std::span<const std::string> names) : names_(names) {
    if (!names.empty() && names.size() != set.size())
      throw std::invalid_argument("there must be one name for each pattern");
  }

  void add(std::optional<std::size_t> id) {
    if (names_.empty()) return ids_.add(id ? std::optional(static_cast<std::int32_t>(*id)) : std::nullopt);
    texts_.add(id ? RowText(names_[*id]) : RowText());
  }
  [[nodiscard]] ArrayData finish() && {
    return names_.empty() ? std::move(ids_).finish() : std::move(texts_).finish();
  }

 private:
  std::span<const std::string> names_;
  NumberBuilder<std::int32_t> ids_;
  TextBuilder texts_{{}};
};

/// Calls `visit` with each row and its first rule, or all its rules.
void classify_rows(Input column, const RegexSet& set, bool wants_all, const auto& visit) {
  RowLines lines(set.options().line_end);
  std::vector<std::vector<std::size_t>> ids;
  const RegexSet::LineVisitor note = [&](const Match& line, std::span<const std::size_t> found) {
    if (const std::optional<std::size_t> row = lines.row_of(line))
      ids[*row].assign(found.begin(), found.end());
  };
  for_each_batch(column, [&](std::span<const RowText> rows) {
    ids.resize(std::max(ids.size(), rows.size()));
    wants_all ? set.matches_by_line(lines.join(rows), note) : set.first_match_by_line(lines.join(rows), note);
    for (const std::size_t row : lines.rows_alone()) {
      if (wants_all) {
        set.matches(rows[row], ids[row]);
      } else if (const std::optional<std::size_t> id = set.first_match(rows[row])) {
        ids[row] = {*id};
      }
    }
    for (std::size_t row = 0; row < rows.size(); ids[row++].clear()) visit(rows[row], ids[row]);
  });
}

}  // namespace

Output contains(Input column, const Regex& regex) {
  RowFilter filter(regex);
  Bitmap validity;
  Bitmap values;
  for_each_batch(column, [&](std::span<const RowText> rows) {
    validity.add_each(rows, std::not_fn(is_null));
    values.add_each(filter.run(rows), std::identity());
  });
  ArrayData array = std::move(validity).validity_of("b");
  array.buffers.push_back(std::move(values).finish());
  return output_of(std::move(array));
}

Output count(Input column, const Regex& regex) {
  NumberBuilder<std::int64_t> counts;
  const auto search = [&](RowText row) {
    std::int64_t found = 0;
    regex.for_each_match(row, [&](const Match&) { ++found; });
    counts.add(found);
    return found > 0;
  };
  search_each_row(column, regex, search,
                  [&](RowText row) { counts.add(is_null(row) ? std::nullopt : std::optional(0)); });
  return output_of(std::move(counts).finish());
}

Output extract(Input column, const Regex& regex) { return extract(column, regex, {}); }

Output extract(Input column, const Regex& regex, const GrokPattern& grok) {
  const TextType type = result_type(column, regex);
  const bool may_cut = !type.is_binary && reads_raw_bytes(regex);
  std::vector<FieldBuilder> fields = fields_of(regex, grok, type);
  Bitmap validity;
  Captures groups;
  std::vector<std::uint8_t> is_found;
  search_rows(column, regex, [&](std::span<const RowText> rows, std::span<const std::uint8_t> may_match) {
    is_found.assign(rows.size(), 0);
    for (FieldBuilder& field : fields) field.begin_batch(rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (may_match[row] == 0 || !regex.captures(rows[row], groups)) continue;
      is_found[row] = 1;
      if (may_cut) check_whole_characters(rows[row], groups);
      for (FieldBuilder& field : fields) field.set(row, groups);
    }
    for (FieldBuilder& field : fields) field.end_batch();
    validity.add_each(is_found, std::identity());
    return static_cast<std::size_t>(std::ranges::count(is_found, 1));
  });
  ArrayData array = std::move(validity).validity_of("+s");
  for (FieldBuilder& field : fields) array.children.push_back(std::move(field).finish());
  return output_of(std::move(array));
}

Output extract_all(Input column, const Regex& regex) { return list_pieces(column, regex, Pieces::Matches); }

Output split(Input column, const Regex& regex) { return list_pieces(column, regex, Pieces::BetweenMatches); }

Output replace_all(Input column, const Regex& regex, std::string_view replacement) {
  TextType type = result_type(column, regex);
  for (std::size_t at = 0; at < replacement.size(); at += char_after(replacement, at).size)
    type.is_binary |= is_stray(char_after(replacement, at).code);
  const bool may_cut = !type.is_binary && reads_raw_bytes(regex);
  const Template pieces(replacement, regex);
  TextBuilder texts(type);
  Captures groups;
  std::string text;
  const auto search = [&](RowText row) {
    std::optional<std::size_t> copied;
    text.clear();
    regex.for_each_match(row, groups, [&](const Captures& found) {
      if (may_cut) check_whole_characters(row, found);
      text += found.before().substr(copied.value_or(0));
      pieces.append_to(text, found);
      copied = row.size() - found.after().size();
    });
    texts.add(text += row.substr(copied.value_or(0)));
    return copied.has_value();
  };
  search_each_row(column, regex, search, [&](RowText row) { texts.add(row); });
  return output_of(std::move(texts).finish());
}

Output first_match(Input column, const RegexSet& set, std::span<const std::string> names) {
  RuleBuilder rules(set, names);
  classify_rows(column, set, false, [&](RowText, std::span<const std::size_t> ids) {
    rules.add(ids.empty() ? std::nullopt : std::optional(ids.front()));
  });
  return output_of(std::move(rules).finish());
}

Output matches(Input column, const RegexSet& set, std::span<const std::string> names) {
  RuleBuilder rules(set, names);
  Offsets lists(false);
  std::size_t total = 0;
  classify_rows(column, set, true, [&](RowText row, std::span<const std::size_t> ids) {
    for (const std::size_t id : ids) rules.add(id);
    lists.add(!is_null(row), total += ids.size());
  });
  return output_of(list_of(std::move(lists), std::move(rules).finish()));
}

}  // namespace rxjit::columns
