#include "tally/tally_format.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "common/source.h"
#include "common/text.h"
#include "select/forms.h"
#include "tally/table.h"

namespace rxgrep {
namespace {

class TallyFormat final : public Format {
 public:
  explicit TallyFormat(const Search& search) : search_(search), settings_(search.settings.output.tally) {
    if (settings_.key) key_.emplace(*settings_.key, search.query.regex());
    if (settings_.number) number_.emplace(*settings_.number, search.query.regex());
  }

  void write(const Item& item, std::string& /*out*/) override {
    if (settings_.step && item.hit.time == kNoTime) return;  // Its file has only blank lines.
    go_to_step(item.hit.time);
    if (settings_.counts_rules) {
      for (const std::size_t rule : item.rules) ++known_cell(rule, search_.query.rule_names()[rule]).count;
    } else if (key_ || number_) {
      add_matches(forms_.field_source_of(item.entries, item.hit, search_.query.regex()));
    } else {
      ++known_cell(0, "").count;
    }
    if (cell_count_ > settings_.max_distinct && !settings_.counts_rules) {
      throw tools::InputError("the tally has met more than the limit of " +
                              std::to_string(settings_.max_distinct) +
                              " values, and the search stopped there; --max-distinct raises the limit");
    }
  }

  void absorb(Format& format) override {
    auto& other = dynamic_cast<TallyFormat&>(format);
    for (auto& [time, theirs] : other.steps_) {
      Cells& cells = steps_[time];
      cells.merge(theirs);
      for (auto& [key, their_cell] : theirs) {
        Cell& cell = cells[key];
        cell.count += their_cell.count;
        if (their_cell.summary != nullptr) cell.summary->absorb(*their_cell.summary);
      }
    }
    non_numbers_ += other.non_numbers_;
    if (other.non_numbers_ > 0) note_non_number(other.least_non_number_);
  }

  void end(Console& console) override {
    if (!settings_.step) steps_.try_emplace(0);
    std::vector<Row> rows;
    for (const auto& [time, cells] : steps_) append_rows(time, cells, rows);
    Table table(search_, console, rows.empty() ? 0 : std::ranges::max(rows, {}, &Row::count).count);
    // With keys, an empty step has no row to stand in.
    const bool shows_gaps = settings_.step && !key_ && !settings_.counts_rules;
    if (shows_gaps && !rows.empty()) check_span(rows.front().time, rows.back().time);
    for (const Row& row : rows) {
      table.write(row);
      if (!shows_gaps || &row == &rows.back()) continue;
      for (Seconds time = row.time;
           (time = start_of_next_step(time, *settings_.step)) < std::next(&row)->time;)
        table.write({time});
    }
    if (non_numbers_ == 0) return;
    console.warn("--summarize: " + std::to_string(non_numbers_) +
                 (non_numbers_ == 1 ? " value was not a number, and was left out: '"
                                    : " values were not numbers, and were left out, such as '") +
                 tools::for_terminal(least_non_number_) + "'");
  }

 private:
  struct Cell {
    std::uint64_t count = 0;
    std::unique_ptr<Summary> summary;  ///< With --summarize.
  };
  using Cells = std::unordered_map<std::string, Cell>;

  void go_to_step(Instant instant) {
    const Seconds second = settings_.step ? floor_divide(instant, kNanosPerSecond) : 0;
    if (cells_ != nullptr && second == second_) return;
    second_ = second;
    const Seconds step = settings_.step ? start_of_step(second, *settings_.step) : 0;
    if (cells_ != nullptr && step == step_) return;
    step_ = step;
    cells_ = &steps_[step];
    known_cells_.assign(std::max<std::size_t>(search_.query.rule_names().size(), 1), nullptr);
  }

  Cell& cell_of(const std::string& key) {
    const auto [entry, is_new] = cells_->try_emplace(key);
    cell_count_ += is_new ? 1 : 0;
    if (is_new && number_) entry->second.summary = std::make_unique<Summary>();
    return entry->second;
  }

  /// For a key that has a number, which spares the lookup.
  Cell& known_cell(std::size_t id, std::string_view key) {
    if (known_cells_[id] == nullptr) known_cells_[id] = &cell_of(std::string(key));
    return *known_cells_[id];
  }

  void add_matches(std::string_view subject) {
    bool is_first = true;
    search_.query.regex().for_each_match(subject, groups_, [&](const rxjit::Captures& groups) {
      if (!std::exchange(is_first, false) && groups[0]->empty()) return;
      const auto filled = [&](const rxjit::Template& pattern) -> const std::string& {
        text_.clear();
        pattern.append_to(text_, groups);
        return text_;
      };
      const std::optional<double> value = number_ ? parse_decimal(filled(*number_)) : std::nullopt;
      if (number_ && !value) {
        ++non_numbers_;
        return note_non_number(text_);
      }
      Cell& cell = key_ ? cell_of(filled(*key_)) : known_cell(0, "");
      ++cell.count;
      if (value) cell.summary->add(*value);
    });
  }

  /// The example is the same for any order of the values.
  void note_non_number(std::string_view text) {
    constexpr std::size_t kMaxExampleBytes = 40;
    text = text.substr(0, kMaxExampleBytes);
    if (least_non_number_.empty() || (!text.empty() && text < least_non_number_)) least_non_number_ = text;
  }

  /// Rules come in their order, and keys by falling count.
  void append_rows(Seconds time, const Cells& cells, std::vector<Row>& rows) const {
    if (settings_.counts_rules) {
      for (const std::string& name : search_.query.rule_names()) {
        const auto cell = cells.find(name);
        if (cell != cells.end() || !settings_.step)
          rows.push_back({time, name, cell != cells.end() ? cell->second.count : 0});
      }
      return;
    }
    const auto first = static_cast<std::ptrdiff_t>(rows.size());
    if (cells.empty() && !key_) rows.push_back({time});
    for (const auto& [key, cell] : cells) rows.push_back({time, key, cell.count, cell.summary.get()});
    const auto is_before = [](const Row& a, const Row& b) {
      return std::tie(b.count, a.key) < std::tie(a.count, b.key);
    };
    if (settings_.top < cells.size()) {
      const auto end = rows.begin() + first + static_cast<std::ptrdiff_t>(settings_.top);
      std::nth_element(rows.begin() + first, end, rows.end(), is_before);
      rows.erase(end, rows.end());
    }
    std::sort(rows.begin() + first, rows.end(), is_before);
  }

  void check_span(Seconds first, Seconds last) const {
    if (static_cast<std::uint64_t>((last - first) / *settings_.step) < settings_.max_distinct) return;
    throw tools::InputError("from " + to_iso(first) + " to " + to_iso(last) +
                            " the histogram has more than the limit of " +
                            std::to_string(settings_.max_distinct) +
                            " steps; give a longer step, or --since and --until, or raise --max-distinct");
  }

  const Search& search_;
  const TallySettings& settings_;
  std::optional<rxjit::Template> key_;
  std::optional<rxjit::Template> number_;
  FormMaker forms_;
  rxjit::Captures groups_;
  std::string text_;

  std::map<Seconds, Cells> steps_;
  std::uint64_t cell_count_ = 0;
  std::uint64_t non_numbers_ = 0;
  std::string least_non_number_;

  // Of the last entry.
  Seconds second_ = 0;
  Seconds step_ = 0;
  Cells* cells_ = nullptr;
  std::vector<Cell*> known_cells_;
};

}  // namespace

std::unique_ptr<Format> make_tally_format(const Search& search) {
  return std::make_unique<TallyFormat>(search);
}

}  // namespace rxgrep
