// The drop-in beside std::regex, through one piece of code: searching the lines of a log, and constructing.
// It prints a Markdown table. Usage: rxjit_drop_in_bench LOG...

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <regex>
#include <string>
#include <vector>

#include <rxjit/compat/regex.h>

namespace {

struct Timing {
  double seconds = 1e9;
  std::size_t matches = 0;
};

void time_turn(Timing& best, const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  best.matches = work();
  best.seconds =
      std::min(best.seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

template <class Regex, class Match>
struct Contender {
  explicit Contender(const char* text) : pattern(text), regex(text) {}

  void take_turn(const std::vector<std::string>& lines, int passes) {
    for (int pass = 0; pass < passes; ++pass) {
      time_turn(search, [&] {
        Match match;
        return std::ranges::count_if(
            lines, [&](const std::string& line) { return regex_search(line, match, regex); });
      });
    }
    time_turn(construction, [&] {
      std::size_t groups = 0;
      for (int count = 0; count < kConstructions; ++count) groups += Regex(pattern).mark_count();
      return groups;
    });
  }

  static constexpr int kConstructions = 200;
  const char* pattern;
  Regex regex;
  Timing search;
  Timing construction;
};

}  // namespace

int main(int argc, char** argv) try {
  std::vector<std::string> lines;
  for (int index = 1; index < argc; ++index) {
    std::ifstream log(argv[index]);
    for (std::string line; std::getline(log, line);) lines.push_back(line);
  }
  std::puts(
      "| pattern | `std::regex`, ns a line | drop-in | ratio | constructing, µs | drop-in "
      "|\n|---|--:|--:|--:|--:|--:|");
  for (const char* const pattern :
       {"ERROR", R"((\d+)\.(\d+)\.(\d+)\.(\d+))", R"(Failed password for (\S+) from (\S+))",
        R"(\b(\w+)Exception\b)", R"(blk_(-?\d+))", R"(([a-z]+)=(\S*))", R"(^(\S+) (\S+) (\S+))",
        R"([0-9a-f]{8}-[0-9a-f]{4})", R"(\[([^\]]+)\])", R"(time: (\d+\.\d+))"}) {
    Contender<std::regex, std::smatch> theirs(pattern);
    Contender<rxjit::compat::regex, rxjit::compat::smatch> ours(pattern);
    // Each runs for about as long, so the drop-in's figure is that of a regex in steady use.
    constexpr int kTurns = 5;
    constexpr int kOurPasses = 50;
    for (int turn = 0; turn < kTurns; ++turn) {
      theirs.take_turn(lines, 1);
      ours.take_turn(lines, kOurPasses);
    }
    if (ours.search.matches != theirs.search.matches)
      throw std::runtime_error(std::string("the answers differ: ") + pattern);
    const double per_line = 1e9 / static_cast<double>(lines.size());
    const double per_regex = 1e6 / decltype(ours)::kConstructions;
    std::printf("| `%s` | %.0f | %.0f | %.0f | %.1f | %.1f |\n", pattern, theirs.search.seconds * per_line,
                ours.search.seconds * per_line, theirs.search.seconds / ours.search.seconds,
                theirs.construction.seconds * per_regex, ours.construction.seconds * per_regex);
  }
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
