// The same job at one size and at ten times that, to show that its time is linear.

#include <map>

#include <benchmark/benchmark.h>

#include "rxjit/rxjit.h"
#include "support/random.h"

namespace rxjit::bench {
namespace {

void scan_one_line(benchmark::State& state, const std::string& pattern, const std::string& unit,
                   std::size_t scale) {
  std::string text;
  while (text.size() < scale * 100'000) text += unit;
  const Regex regex(pattern);
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(std::ranges::distance(regex.find_all(text)));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

void build_set(benchmark::State& state, std::size_t scale) {
  testing::Random random(1);
  std::vector<std::string> rules(scale * 10'000);
  for (std::string& rule : rules)
    rule = "event " + std::to_string(random.below(1'000'000'000)) + R"( took \d+ ms)";
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(RegexSet(rules).is_match(rules.front()));
  state.SetBytesProcessed(state.iterations() * std::ssize(rules));
}

const bool kIsRegistered = [] {
  const std::map<std::string, std::string> units{{"(?=.*a)(?=.*b)c", "cab"},
                                                 {"(?<=a.*)b", "ab"},
                                                 {"(a*)*b", "a"},
                                                 {"(x+x+)+y", "x"},
                                                 {R"(\w+@\w+!)", "a@"}};
  for (const std::size_t scale : {1U, 10U}) {
    const std::string suffix = '/' + std::to_string(scale);
    for (const auto& [pattern, unit] : units) {
      benchmark::RegisterBenchmark(("scaling/" + pattern + suffix).c_str(), scan_one_line, pattern, unit,
                                   scale);
    }
    benchmark::RegisterBenchmark(("scaling/RegexSet(rules)" + suffix).c_str(), build_set, scale);
  }
  return true;
}();

}  // namespace
}  // namespace rxjit::bench
