// RE2, as Latin-1 and as UTF-8.

#include <memory>

#include <re2/re2.h>

#include "contender.h"

namespace rxjit::bench {
namespace {

Job group_sizes(const std::shared_ptr<RE2>& regex) {
  const int count = regex->NumberOfCapturingGroups() + 1;
  return [regex, count, groups = std::vector<re2::StringPiece>(static_cast<std::size_t>(count))](
             const Input& input) mutable {
    std::size_t sum = 0;
    for (const std::string_view line : input.lines) {
      if (!regex->Match(line, 0, line.size(), RE2::UNANCHORED, groups.data(), count)) continue;
      for (const re2::StringPiece group : groups) sum += group.size();
    }
    return sum;
  };
}

std::vector<Job> modes(Task task, const std::string& pattern) {
  if (task == Task::Construct) {
    return {[pattern](const Input& input) {
      return RE2::PartialMatch(input.lines.front(), RE2(pattern)) ? 1U : 0U;
    }};
  }
  std::vector<Job> jobs;
  if (task >= Task::Rules) return jobs;
  for (const auto encoding : {RE2::Options::EncodingLatin1, RE2::Options::EncodingUTF8}) {
    RE2::Options options(RE2::Quiet);
    options.set_encoding(encoding);
    options.set_max_mem(256 << 20);
    const auto regex = std::make_shared<RE2>(task >= Task::IsMatch ? pattern : "(?m)" + pattern, options);
    if (!regex->ok()) continue;
    if (task == Task::Captures) {
      jobs.push_back(group_sizes(regex));
      continue;
    }
    const auto find = [regex](std::string_view text, std::size_t from) {
      re2::StringPiece match;
      if (!regex->Match(text, from, text.size(), RE2::UNANCHORED, &match, 1)) return Found();
      const auto start = static_cast<std::size_t>(match.data() - text.data());
      return Found{start, start + match.size()};
    };
    const auto is_match = [regex](std::string_view text) {
      return regex->Match(text, 0, text.size(), RE2::UNANCHORED, nullptr, 0);
    };
    for (Job& job : modes_by_search(task, find, is_match)) jobs.push_back(std::move(job));
  }
  return jobs;
}

const Entry kEntry({"re2", modes});

}  // namespace
}  // namespace rxjit::bench
