// Hyperscan, over bytes and with Unicode. It counts lines in one scan, with a new scan after each matching
// line, or with a scan for each line.

#include <algorithm>
#include <memory>
#include <numeric>
#include <span>
#include <utility>

#include <hs/hs.h>

#include "contender.h"
#include "support/shared_data.h"

namespace rxjit::bench {
namespace {

struct Scan {
  std::string_view text;
  bool restarts = false;
  std::size_t base = 0;
  std::size_t next_line = 0;
  std::size_t count = 0;
};

int on_match(unsigned /*id*/, unsigned long long /*from*/, unsigned long long to, unsigned /*flags*/,
             void* context) {
  Scan& scan = *static_cast<Scan*>(context);
  if (scan.base + to < scan.next_line) return 0;
  ++scan.count;
  scan.next_line = scan.text.find('\n', scan.base + to) + 1;
  return scan.restarts ? 1 : 0;
}

struct Database {
  std::shared_ptr<hs_database_t> database;  ///< Null if it was refused.
  std::shared_ptr<hs_scratch_t> scratch;

  Database(const std::string& patterns, unsigned flag) {
    std::vector<std::string> texts;
    for (const std::string_view line : testing::split_lines(patterns)) texts.emplace_back(line);
    std::vector<const char*> pointers(texts.size());
    std::ranges::transform(texts, pointers.begin(), &std::string::c_str);
    std::vector<unsigned> ids(texts.size());
    std::iota(ids.begin(), ids.end(), 0);
    const std::vector flags(texts.size(), flag);
    hs_database_t* compiled = nullptr;
    hs_compile_error_t* error = nullptr;
    hs_compile_multi(pointers.data(), flags.data(), ids.data(), static_cast<unsigned>(ids.size()),
                     HS_MODE_BLOCK, nullptr, &compiled, &error);
    hs_free_compile_error(error);
    hs_scratch_t* allocated = nullptr;
    if (compiled != nullptr) hs_alloc_scratch(compiled, &allocated);
    database.reset(compiled, hs_free_database);
    scratch.reset(allocated, hs_free_scratch);
  }

  hs_error_t scan(std::string_view text, match_event_handler handler, void* context) const {
    return hs_scan(database.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch.get(), handler,
                   context);
  }
};

/// The lines come ready split, which spares it some work.
std::size_t sum_rules(const Database& rules, std::span<const std::string_view> lines) {
  std::size_t sum = 0;
  const auto add = [](unsigned id, unsigned long long, unsigned long long, unsigned, void* context) {
    *static_cast<std::size_t*>(context) += id + 1;
    return 0;
  };
  for (const std::string_view line : lines) rules.scan(line, add, &sum);
  return sum;
}

/// The whole buffer in one scan, as rxjit gets it. A match that crosses a line end makes this wrong, and so
/// unused.
std::size_t sum_rules_in_one_scan(const Database& rules, std::string_view text) {
  struct Tally {
    std::string_view text;
    std::size_t line_end = 0;
    /// By rule, the end of the last line that it has matched.
    std::vector<std::size_t> counted_to;
    std::size_t sum = 0;
  } tally{text};
  const auto add = [](unsigned id, unsigned long long, unsigned long long to, unsigned, void* context) {
    Tally& own = *static_cast<Tally*>(context);
    if (to >= own.line_end) own.line_end = own.text.find('\n', to) + 1;
    if (id >= own.counted_to.size()) own.counted_to.resize(id + 1);
    if (std::exchange(own.counted_to[id], own.line_end) != own.line_end) own.sum += id + 1;
    return 0;
  };
  rules.scan(text, add, &tally);
  return tally.sum;
}

std::vector<Job> modes(Task task, const std::string& pattern) {
  if (task == Task::Rules) {
    return {[rules = Database(pattern, HS_FLAG_SINGLEMATCH)](const Input& input) {
              return sum_rules(rules, input.lines);
            },
            [rules = Database(pattern, HS_FLAG_MULTILINE)](const Input& input) {
              return sum_rules_in_one_scan(rules, input.text);
            }};
  }
  if (task == Task::FirstRules) {
    return {[pattern](const Input& input) {
      return sum_rules(Database(pattern, HS_FLAG_SINGLEMATCH), std::span(input.lines).first(1));
    }};
  }
  std::vector<Job> jobs;
  if (task != Task::CountLines) return jobs;
  for (const unsigned flags : {0, HS_FLAG_UTF8, HS_FLAG_UTF8 | HS_FLAG_UCP}) {
    const Database database(pattern, flags | HS_FLAG_MULTILINE);
    if (database.database == nullptr) continue;
    for (const bool restarts : {false, true}) {
      jobs.emplace_back([database, restarts](const Input& input) {
        Scan scan{input.text, restarts};
        while (database.scan(input.text.substr(scan.base), on_match, &scan) == HS_SCAN_TERMINATED) {
          scan.base = scan.next_line;
        }
        return scan.count;
      });
    }
    jobs.push_back(count_each_line([database](std::string_view line) {
      Scan scan{line, true};
      return database.scan(line, on_match, &scan) == HS_SCAN_TERMINATED;
    }));
  }
  return jobs;
}

const Entry kEntry({"hyperscan", modes});

}  // namespace
}  // namespace rxjit::bench
