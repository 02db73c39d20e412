// Registers a benchmark TASK/WORKLOAD/CONTENDER for each combination. Every run checks its answer.

#include <chrono>
#include <iostream>
#include <map>
#include <memory>
#include <optional>

#include <benchmark/benchmark.h>

#include "answers.h"
#include "contender.h"
#include "rxjit_contenders.h"
#include "support/variants.h"
#include "workloads.h"

namespace rxjit::bench {
namespace {

using testing::Workload;

std::size_t sum_rules_one_by_one(Task task, const std::string& patterns, const Input& input) {
  static std::map<std::pair<Task, std::string>, std::size_t> known;
  const auto [entry, is_new] = known.try_emplace({task, patterns});
  std::size_t id = 0;
  for (const std::string_view pattern :
       is_new ? testing::split_lines(patterns) : std::vector<std::string_view>()) {
    entry->second +=
        ++id * Regex(pattern).count_lines(task == Task::Rules ? input.text : input.lines.front());
  }
  return entry->second;
}

/// For one copy of the corpus: the workload's own count, or else what the lazy DFA, with no filter, finds.
std::size_t right_answer(Task task, const Workload& workload) {
  const Input& input = corpus(workload.corpus, false);
  if (task == Task::Rules || task == Task::FirstRules)
    return sum_rules_one_by_one(task, workload.pattern, input);
  const Regex regex(workload.pattern, {.engine = Engine::LazyDfa, .multi_line = task == Task::FindAll});
  if (task == Task::Construct) return regex.is_match(input.lines.front()) ? 1 : 0;
  if (task == Task::Captures) return group_sizes(regex)(input);
  if (task != Task::FindAll)
    return workload.lines != std::string::npos ? workload.lines : regex.count_lines(input.text);
  std::size_t sum = 0;
  for (const Match match : regex.find_all(input.text)) sum += match.start() + match.end();
  return sum;
}

Job fastest_right_mode(const std::vector<Job>& modes, const Input& input, std::size_t answer) {
  Job best;
  auto best_time = std::chrono::steady_clock::duration::max();
  for (std::size_t round = 0; round < (modes.size() > 1 ? 3 : 1); ++round) {
    for (const Job& job : modes) {
      const auto start = std::chrono::steady_clock::now();
      if (job(input) != answer) continue;
      const auto time = std::chrono::steady_clock::now() - start;
      if (time < best_time) std::tie(best, best_time) = std::pair(job, time);
    }
  }
  return best;
}

/// Peers compile before they are timed. `Engine::Auto` does so when it has run long enough.
void warm_up(const Job& job, const Input& input) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(250);
  while (std::chrono::steady_clock::now() < end) job(input);
}

/// It prepares on its first run, so that a filtered list of benchmarks starts at once.
class Race {
 public:
  Race(Task task, Workload workload, Contender contender)
      : task_(task), workload_(std::move(workload)), contender_(std::move(contender)) {}

  void operator()(benchmark::State& state) {
    const Input& once = corpus(workload_.corpus, false);
    if (!job_) {
      answer_ = right_answer(task_, workload_);
      job_ = fastest_right_mode(contender_.modes(task_, workload_.pattern), once, answer_);
      if (*job_ && contender_.warms_up && task_ < Task::FirstRules) warm_up(*job_, once);
    }
    if (!*job_ && contender_.is_ours) return fail_with_wrong_answer(state);
    if (!*job_) return state.SkipWithError("no mode of this peer gives the right answer");
    const Input& input = corpus(workload_.corpus, task_ == Task::CountLines && !contender_.is_slow);
    const std::size_t answer = answer_ * (input.text.size() / once.text.size());
    for ([[maybe_unused]] auto iteration : state) {
      if ((*job_)(input) != answer) return fail_with_wrong_answer(state);
    }
    if (task_ < Task::FirstRules) state.SetBytesProcessed(state.iterations() * std::ssize(input.text));
  }

 private:
  Task task_;
  Workload workload_;
  Contender contender_;
  std::size_t answer_ = 0;
  std::optional<Job> job_;
};

void register_races() {
  const std::map<Task, std::string> tasks{
      {Task::CountLines, "count_lines"}, {Task::FindAll, "find_all"}, {Task::IsMatch, "is_match"},
      {Task::Captures, "captures"},      {Task::Rules, "rules"},      {Task::FirstRules, "first_rules"},
      {Task::Construct, "construct"}};
  for (const auto& [task, name] : tasks) {
    for (const Workload& workload : workloads_for(task)) {
      for (const Contender& contender : contenders()) {
        if (contender.modes(task, "a").empty()) continue;
        const auto race = std::make_shared<Race>(task, workload, contender);
        benchmark::RegisterBenchmark((name + '/' + workload.name + '/' + contender.name).c_str(),
                                     [race](benchmark::State& state) { (*race)(state); });
      }
    }
  }
}

}  // namespace

std::vector<Contender>& contenders() {
  static std::vector<Contender> all;
  return all;
}

}  // namespace rxjit::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  rxjit::bench::register_races();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  if (!rxjit::bench::has_answered_wrongly) return 0;
  std::cerr << "rxjit_bench: an answer was wrong\n";
  return 1;
}
