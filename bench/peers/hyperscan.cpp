// Hyperscan, over bytes and with Unicode. It counts lines in one scan, or with a new scan after each matching
// line.

#include <memory>

#include <hs/hs.h>

#include "contender.h"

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

std::vector<Job> modes(Task task, const std::string& pattern) {
  std::vector<Job> jobs;
  if (task != Task::CountLines) return jobs;
  for (const unsigned flags : {0, HS_FLAG_UTF8, HS_FLAG_UTF8 | HS_FLAG_UCP}) {
    hs_database_t* compiled = nullptr;
    hs_compile_error_t* error = nullptr;
    if (hs_compile(pattern.c_str(), flags | HS_FLAG_MULTILINE, HS_MODE_BLOCK, nullptr, &compiled, &error) !=
        HS_SUCCESS) {
      hs_free_compile_error(error);
      continue;
    }
    const std::shared_ptr<hs_database_t> database(compiled, hs_free_database);
    hs_scratch_t* allocated = nullptr;
    hs_alloc_scratch(compiled, &allocated);
    const std::shared_ptr<hs_scratch_t> scratch(allocated, hs_free_scratch);
    for (const bool restarts : {false, true}) {
      jobs.emplace_back([database, scratch, restarts](const Input& input) {
        Scan scan{input.text, restarts};
        while (hs_scan(database.get(), input.text.data() + scan.base,
                       static_cast<unsigned>(input.text.size() - scan.base), 0, scratch.get(), on_match,
                       &scan) == HS_SCAN_TERMINATED) {
          scan.base = scan.next_line;
        }
        return scan.count;
      });
    }
  }
  return jobs;
}

const Entry kEntry({"hyperscan", modes});

}  // namespace
}  // namespace rxjit::bench
