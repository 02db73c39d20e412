// The same job at one size and at ten times that, to show that its time is linear.

#include <chrono>
#include <functional>
#include <map>

#include <benchmark/benchmark.h>

#include "rxjit/rxjit.h"
#include "support/random.h"
#include "support/variants.h"

namespace rxjit::bench {
namespace {

constexpr std::size_t kBaseBytes = 100'000;

using Job = std::function<std::ptrdiff_t(std::string_view)>;

/// Throws `Error` for a pattern that the task cannot take.
Job job_of(const std::string& task, const std::string& pattern) {
  if (task == "lexer") {
    // With a rule for any one character, each failure of the pattern leaves all the rest to be read again.
    return [lexer =
                Lexer({{"", pattern}, {"", "."}}, {.engine = testing::has_jit() ? Engine::Jit : Engine::Table,
                                                   .limits = {.states = 5000}})](std::string_view text) {
      return std::ranges::distance(lexer.tokens(text));
    };
  }
  return [task, regex = Regex(pattern)](std::string_view text) -> std::ptrdiff_t {
    if (task == "is_match") return regex.is_match(text) ? 1 : 0;
    return task == "find_all" ? std::ranges::distance(regex.find_all(text))
                              : std::ranges::distance(regex.captures_all(text));
  };
}

void scan_one_line(benchmark::State& state, const std::string& task, const std::string& pattern,
                   const std::vector<std::string>& units, std::size_t scale) try {
  testing::Random random(1);
  std::string text;
  while (text.size() < scale * kBaseBytes) text += units[random.below(units.size())];
  const Job job = job_of(task, pattern);
  // So that both sizes are timed in the same tier.
  for (const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(60);
       std::chrono::steady_clock::now() < end;)
    job(text);
  // Copies of the smaller take turns, so that both sizes meet the same caches.
  const std::vector<std::string> copies(10 / scale, text);
  std::size_t turn = 0;
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(job(copies[turn++ % copies.size()]));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
} catch (const Error& error) {
  state.SkipWithError(error.message().c_str());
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
  // Each text is one line, of these pieces in a random order.
  const std::map<std::string, std::vector<std::string>> cases{{"(?=.*a)(?=.*b)c", {"cab"}},
                                                              {"(?<=a.*)b", {"ab"}},
                                                              {"(a*)*b", {"a"}},
                                                              {"(?>a|aa)*b", {"a"}},
                                                              {"(?=(a*))a*b", {"a"}},
                                                              {"(a*+)*b", {"a"}},
                                                              {"(x+x+)+y", {"x"}},
                                                              {R"(\w+@\w+!)", {"a@"}},
                                                              {".*[^A-Z]|[A-Z]", {"A"}},
                                                              {"(a)(?:(?:aaa)*b)?", {"a"}},
                                                              {"(a|b)*a(a|b){20}c", {"a", "b"}}};
  for (const auto& [pattern, units] : cases) {
    for (const std::string task : {"is_match", "find_all", "captures_all", "lexer"}) {
      for (const std::size_t scale : {1U, 10U})
        benchmark::RegisterBenchmark(
            ("scaling/" + pattern + '/' + task + ' ' + std::to_string(scale)).c_str(), scan_one_line, task,
            pattern, units, scale);
    }
  }
  for (const std::size_t scale : {1U, 10U})
    benchmark::RegisterBenchmark(("set_scaling/rules/" + std::to_string(scale)).c_str(), build_set, scale);
  return true;
}();

}  // namespace
}  // namespace rxjit::bench
