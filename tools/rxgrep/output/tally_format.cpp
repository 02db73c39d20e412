// --count-by: each thread counts on its own, and the counts meet at the end.

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "common/source.h"
#include "common/text.h"
#include "output/format.h"

namespace rxgrep {
namespace {

constexpr std::size_t kBarColumns = 24;

class TallyFormat final : public Format {
 public:
  explicit TallyFormat(const Search& search)
      : search_(search), key_(search.settings.output.text_template.value(), search.query.regex()) {}

  void write(const Line& line, std::string& /*out*/) override {
    bool is_first = true;
    search_.query.regex().for_each_match(line.text, groups_, [&](const rxjit::Captures& groups) {
      if (!std::exchange(is_first, false) && groups[0]->empty()) return;
      value_.clear();
      key_.append_to(value_, groups);
      ++counts_[value_];
    });
    if (const std::uint64_t limit = search_.settings.output.max_distinct; counts_.size() > limit) {
      throw tools::InputError("--count-by has met more than the limit of " + std::to_string(limit) +
                              " values, and the search stopped there; --max-distinct raises the limit");
    }
  }

  void absorb(Format& other) override {
    auto& theirs = dynamic_cast<TallyFormat&>(other).counts_;
    counts_.merge(theirs);
    for (const auto& [value, count] : theirs) counts_[value] += count;
  }

  void end(std::string& out) override {
    std::vector<std::pair<std::string_view, std::uint64_t>> rows(counts_.begin(), counts_.end());
    const auto is_before = [](const auto& a, const auto& b) {
      return std::tie(b.second, a.first) < std::tie(a.second, b.first);
    };
    if (const std::uint64_t top = search_.settings.output.top; top < rows.size()) {
      std::ranges::nth_element(rows, rows.begin() + static_cast<std::ptrdiff_t>(top), is_before);
      rows.resize(top);
    }
    std::ranges::sort(rows, is_before);
    for (const auto& [value, count] : rows) {
      if (search_.style.is_terminal()) {
        write_bar(count, rows.front().second, out);
      } else {
        tools::append_number(out, count);
        out += '\t';
      }
      search_.style.write(out, value);
      out += search_.settings.input.terminator;
    }
  }

 private:
  void write_bar(std::uint64_t count, std::uint64_t most, std::string& out) const {
    const std::uint64_t columns = ((count * kBarColumns) + most - 1) / most;
    tools::append_number(out, count, std::to_string(most).size());
    search_.style.begin(out += ' ', search_.style.number);
    for (std::size_t column = 0; column < kBarColumns; ++column) out += column < columns ? "█" : " ";
    search_.style.end(out, search_.style.number);
    out += ' ';
  }

  const Search& search_;
  rxjit::Template key_;
  rxjit::Captures groups_;
  std::string value_;
  std::unordered_map<std::string, std::uint64_t> counts_;
};

}  // namespace

std::unique_ptr<Format> make_tally_format(const Search& search) {
  return std::make_unique<TallyFormat>(search);
}

}  // namespace rxgrep
