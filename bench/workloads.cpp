#include "workloads.h"

#include <map>
#include <utility>

#include "rxjit/rxjit.h"
#include "support/random.h"

namespace rxjit::bench {

std::vector<testing::Workload> workloads() {
  static const std::vector<std::pair<std::string, std::string>> kOwn{
      {"mac-address", R"((?:[0-9A-Fa-f]{2}:){5}[0-9A-Fa-f]{2})"},
      {"clock-time", R"(\b(?:0[0-5]|2[23]):[0-5]\d:[0-5]\d\b)"},
      {"file-path", R"((?:/[\w.-]+){3,}\.(?:jar|dat|xml|log)\b)"},
      {"hex-id", R"(\b0x[0-9a-f]{8,}\b)"},
      {"size", R"(\d+(?:\.\d+)? ?[KMG]i?B\b)"},
      {"user-name", R"((?i)user[= ](?:root|admin|guest|test)\b)"},
      {"camel-case", R"(\b(?:[A-Z][a-z]+){3,}\b)"},
      {"host-name", R"(\b[a-z0-9-]+(?:\.[a-z0-9-]+)+\.(?:com|net|org)\b)"},
      {"slow-request", R"(time: (?:0\.[3-9]|[1-9]\d*\.)\d+$)"},
      {"many-words",
       "(?i)abort|corrupt|crash|deadlock|expired|illegal|interrupted|invalid|killed|missing|overflow|"
       "rejected|retry|unable|unexpected|unknown"},
      {"bracketed-pid", R"(^\w{3} +\d+ [\d:]{8} \S+ [a-z]+\[\d*[05]\]:)"},
      {"long-line", R"(^.{300,}$)"},
  };
  std::vector<testing::Workload> all;
  if (testing::has_shared_data())
    all = testing::read_workloads(testing::shared_data() / "workloads/lines.tsv");
  for (const auto& [name, pattern] : kOwn) all.push_back({"own-" + name, "logs", std::string::npos, pattern});
  return all;
}

std::vector<testing::Workload> workloads_for(Task task) {
  if (task == Task::Rules || task == Task::FirstRules) {
    std::vector<testing::Workload> sets;
    for (const std::filesystem::path file : {"templates.tsv", "secrets.txt", "words.txt"}) {
      if (!testing::has_shared_data()) break;
      const std::string table = testing::read_file(testing::shared_data() / "data/rules" / file);
      sets.push_back(
          {file.stem(), "logs", std::string::npos,
           file.extension() == ".tsv" ? Regex(R"((?m)^[^\t\n]*\t)").replace_all(table, "") : table});
    }
    return sets;
  }
  if (task != Task::Captures) return workloads();
  if (testing::has_shared_data())
    return testing::read_workloads(testing::shared_data() / "workloads/fields.tsv");
  return {{"own-header", "logs", std::string::npos, R"(^(\S+) (\S+) (\w+) (.*)$)"}};
}

const Input& corpus(const std::string& name, bool is_large) {
  constexpr std::size_t kGeneratedBytes = 2 << 20;
  constexpr std::size_t kLargeBytes = 32 << 20;
  static std::map<std::pair<std::string, bool>, std::pair<std::string, Input>> cache;
  auto& [text, input] = cache[{name, is_large}];
  if (text.empty()) {
    const std::string once =
        testing::has_shared_data() ? testing::read_corpus(name) : testing::Random(1).log(kGeneratedBytes);
    do {
      text += once;
    } while (is_large && text.size() < kLargeBytes);
    input = {text, testing::split_lines(text)};
  }
  return input;
}

}  // namespace rxjit::bench
