// A row for each entry, or with -o for each match.

#include <vector>

#include "print/csv.h"
#include "print/fields.h"
#include "print/redactor.h"
#include "select/forms.h"

namespace rxgrep {
namespace {

class CsvFormat final : public Format {
 public:
  explicit CsvFormat(const Search& search) : search_(search), settings_(search.settings.output) {
    const FileSettings& files = search.settings.files;
    shows_names_ = settings_.shows_names.value_or(files.operands.size() > 1 ||
                                                  files.directories == Directories::Recurse);
    if (shows_names_) headers_.emplace_back("file");
    if (settings_.shows_numbers) headers_.emplace_back("line");
    if (settings_.shows_offsets) headers_.emplace_back("offset");
    if (settings_.shows_times) headers_.emplace_back("time");
    if (search.redaction != nullptr) redactor_.emplace(*search.redaction);
    shows_rules_ = search.query.rules() != nullptr && !redactor_;
    if (shows_rules_) headers_.emplace_back("rules");
    if (!search.settings.query.inverts && !shows_rules_ && !redactor_)
      fields_ = fields_of(search.query, std::nullopt, headers_);
    if (fields_.empty()) headers_.emplace_back("text");
    for (const Field& field : fields_) headers_.push_back(field.name);
  }

  void begin(std::string& out) override {
    const std::size_t start = out.size();
    for (const std::string& header : headers_) write_csv_cell(search_, header, out);
    end_csv_row(start, out);
  }

  void write(const Item& item, std::string& out) override {
    std::string rules;
    for (const std::size_t rule : item.rules)
      rules.append(rules.empty() ? "" : ",").append(search_.query.rule_names()[rule]);
    const std::string_view subject =
        redactor_ ? redactor_->text_of(item)
                  : forms_.field_source_of(item.entries, item.hit, search_.query.regex());
    LineNumbers numbers(item);
    for_each_row(search_, subject, fields_, groups_, [&](const std::optional<rxjit::Match>& match) {
      const std::size_t position = match ? forms_.saved_start(match->start()) : 0;
      const std::size_t start = out.size();
      const auto write_cell = [&](std::string_view cell) { write_csv_cell(search_, cell, out); };
      if (shows_names_) write_cell(item.origin.name);
      if (settings_.shows_numbers) write_cell(std::to_string(numbers.at(position)));
      if (settings_.shows_offsets) write_cell(std::to_string(item.offset_at(position)));
      if (settings_.shows_times) write_cell(instant_to_iso(item.hit.time));
      if (shows_rules_) write_cell(rules);
      if (fields_.empty()) write_cell(match ? match->str() : subject);
      for (const Field& field : fields_) write_cell(field.value_in(groups_).value_or(""));
      end_csv_row(start, out);
    });
  }

 private:
  const Search& search_;
  const OutputSettings& settings_;
  bool shows_names_ = false;
  bool shows_rules_ = false;
  std::optional<Redactor> redactor_;
  std::vector<std::string> headers_;
  std::vector<Field> fields_;
  rxjit::Captures groups_;
  FormMaker forms_;
};

}  // namespace

std::unique_ptr<Format> make_csv_format(const Search& search) { return std::make_unique<CsvFormat>(search); }

}  // namespace rxgrep
