// --count-rules: the lines that each rule matches, in the order of the rules.

#include <algorithm>
#include <functional>
#include <vector>

#include "common/text.h"
#include "output/format.h"

namespace rxgrep {
namespace {

class RuleCountsFormat final : public Format {
 public:
  explicit RuleCountsFormat(const Search& search)
      : search_(search), counts_(search.query.rule_names().size()) {}

  void write(const Line& line, std::string& /*out*/) override {
    for (const std::size_t rule : line.rules) ++counts_[rule];
  }

  void absorb(Format& other) override {
    std::ranges::transform(counts_, dynamic_cast<RuleCountsFormat&>(other).counts_, counts_.begin(),
                           std::plus());
  }

  void end(std::string& out) override {
    for (std::size_t rule = 0; rule < counts_.size(); ++rule) {
      tools::append_number(out, counts_[rule]);
      search_.style.write(out += '\t', search_.query.rule_names()[rule]);
      out += '\n';
    }
  }

 private:
  const Search& search_;
  std::vector<std::uint64_t> counts_;
};

}  // namespace

std::unique_ptr<Format> make_rule_counts_format(const Search& search) {
  return std::make_unique<RuleCountsFormat>(search);
}

}  // namespace rxgrep
