#include "output/format.h"

namespace rxgrep {

std::unique_ptr<Format> make_format(const Search& search) {
  switch (search.settings.output.layout) {
    case Layout::Grep: break;
    case Layout::Json: return make_json_format(search);
    case Layout::Csv: return make_csv_format(search);
    case Layout::Tally: return make_tally_format(search);
    case Layout::RuleCounts: return make_rule_counts_format(search);
  }
  return make_grep_format(search);
}

}  // namespace rxgrep
