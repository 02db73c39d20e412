// What thousands of compiled regexes do to a process's memory and mappings. It takes minutes.

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <iterator>

#include <benchmark/benchmark.h>

#include "answers.h"
#include "support/variants.h"

namespace rxjit::bench {
namespace {

struct Usage {
  double kilobytes = 0;
  double mappings = 0;

  Usage() {
    std::ifstream("/proc/self/statm") >> kilobytes >> kilobytes;
    kilobytes *= getpagesize() / 1024.0;
    std::ifstream maps("/proc/self/maps");
    mappings = static_cast<double>(std::count(std::istreambuf_iterator<char>(maps), {}, '\n'));
  }
};

void compile_many(benchmark::State& state, std::size_t count, bool keeps) {
  constexpr std::size_t kWarmUp = 100;
  if (!testing::has_jit()) return state.SkipWithError("no JIT");
  const auto make = [](std::size_t id) {
    return Regex('^' + std::to_string(id) + '$',
                 {.engine = Engine::Jit, .instruction_set = InstructionSet::Sse2});
  };
  const auto works = [](const Regex& regex, std::size_t id) {
    return regex.stats().engine == Engine::Jit && regex.is_match(std::to_string(id)) && !regex.is_match("x");
  };
  for (std::size_t id = 0; id < kWarmUp; ++id) make(id);
  const Usage before;
  std::vector<Regex> kept;
  std::size_t working = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::size_t id = 0; id < count; ++id)
      keeps ? kept.push_back(make(id)) : static_cast<void>(working += works(make(id), id) ? 1 : 0);
  }
  for (std::size_t id = 0; id < kept.size(); ++id) working += works(kept[id], id) ? 1 : 0;
  if (working != count) return fail_with_wrong_answer(state);
  state.counters["more_kilobytes"] = Usage().kilobytes - before.kilobytes;
  state.counters["more_mappings"] = Usage().mappings - before.mappings;
}

const bool kIsRegistered = [] {
  benchmark::RegisterBenchmark("many/dropped/5000", compile_many, 5000, false)->Iterations(1);
  benchmark::RegisterBenchmark("many/live/10000", compile_many, 10'000, true)->Iterations(1);
  return true;
}();

}  // namespace
}  // namespace rxjit::bench
