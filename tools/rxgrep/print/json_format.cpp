// One JSON object for each entry, or with -o for each match.

#include <algorithm>
#include <unordered_map>

#include "common/text.h"
#include "print/fields.h"
#include "print/format.h"
#include "print/redactor.h"
#include "select/forms.h"

namespace rxgrep {
namespace {

class JsonFormat final : public Format {
 public:
  explicit JsonFormat(const Search& search) : search_(search), fields_(fields_of(search.query)) {
    if (search.redaction != nullptr) redactor_.emplace(*search.redaction);
    if (search.query.rules() != nullptr || redactor_) fields_.clear();
  }

  void write(const Item& item, std::string& out) override {
    subject_ = redactor_ ? redactor_->text_of(item)
                         : forms_.field_source_of(item.entries, item.hit, search_.query.regex());
    LineNumbers numbers(item);
    for_each_row(search_, subject_, fields_, groups_,
                 [&](const std::optional<rxjit::Match>& match) { write_object(item, numbers, match, out); });
  }

 private:
  void write_object(const Item& item, LineNumbers& numbers, const std::optional<rxjit::Match>& match,
                    std::string& out) {
    const std::size_t position = match ? forms_.saved_start(match->start()) : 0;
    tools::append_json(out += R"({"file":)", item.origin.name);
    tools::append_number(out += R"(,"line":)", numbers.at(position));
    if (search_.settings.output.shows_offsets)
      tools::append_number(out += R"(,"offset":)", item.offset_at(position));
    if (search_.settings.output.shows_times)
      tools::append_json(out += R"(,"time":)", instant_to_iso(item.hit.time));
    tools::append_json(out += R"(,"text":)", match ? match->str() : subject_);
    if (search_.query.rules() != nullptr && !redactor_) {
      write_rules(item, out);
    } else {
      write_fields(fields_, groups_, out += R"(,"fields":)");
    }
    out += "}\n";
  }

  /// The names, and the fields under each.
  void write_rules(const Item& item, std::string& out) {
    const Query& query = search_.query;
    const auto write_name = [&](std::size_t rule) {
      if (rule != item.rules.front()) out += ',';
      tools::append_json(out, query.rule_names()[rule]);
    };
    out += R"(,"rules":[)";
    std::ranges::for_each(item.rules, write_name);
    out += R"(],"fields":{)";
    for (const std::size_t rule : item.rules) {
      const std::vector<Field>& fields = fields_of_rule(rule);
      // With -o, the groups are those of the match at hand, which are null in the other rules.
      if (!fields.empty() && !search_.settings.output.only_matching)
        query.rules()->regex(rule).captures(subject_, groups_);
      write_name(rule);
      write_fields(fields, groups_, out += ':');
    }
    out += '}';
  }

  const std::vector<Field>& fields_of_rule(std::size_t rule) {
    const rxjit::RegexSet& rules = *search_.query.rules();
    const auto [entry, is_new] = rule_fields_.try_emplace(rule);
    std::vector<Field>& fields = entry->second;
    if (is_new) fields = fields_of(search_.query, rule);
    if (!is_new || fields.empty() || !search_.settings.output.only_matching) return fields;
    while (groups_before_.size() <= rule)
      groups_before_.push_back(groups_before_.back() +
                               rules.regex(groups_before_.size() - 1).group_names().size() - 1);
    for (Field& field : fields) {
      for (std::size_t& group : field.groups) group += groups_before_[rule];
    }
    return fields;
  }

  static void write_fields(const std::vector<Field>& fields, const rxjit::Captures& groups,
                           std::string& out) {
    out += '{';
    for (const Field& field : fields) {
      if (&field != fields.data()) out += ',';
      tools::append_json(out, field.name);
      out += ':';
      const std::optional<std::string_view> value = field.value_in(groups);
      const auto number =
          value && field.type != rxjit::FieldType::Text ? as_number(*value, field.type) : std::nullopt;
      if (number || !value) {
        out += number.value_or("null");
      } else {
        tools::append_json(out, *value);
      }
    }
    out += '}';
  }

  const Search& search_;
  std::vector<Field> fields_;
  std::optional<Redactor> redactor_;
  rxjit::Captures groups_;
  FormMaker forms_;
  std::string_view subject_;
  std::unordered_map<std::size_t, std::vector<Field>> rule_fields_;
  std::vector<std::size_t> groups_before_{0};  // By rule, in the regex of them all.
};

}  // namespace

std::unique_ptr<Format> make_json_format(const Search& search) {
  return std::make_unique<JsonFormat>(search);
}

}  // namespace rxgrep
