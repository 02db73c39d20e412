// std::regex, where it can express the pattern.

#include <regex>

#include "contender.h"

namespace rxjit::bench {
namespace {

std::vector<Job> modes(Task task, const std::string& pattern) {
  if (task != Task::CountLines && task != Task::IsMatch) return {};
  const bool ignores_case = pattern.starts_with("(?i)");
  try {
    const std::regex regex(pattern.substr(ignores_case ? 4 : 0),
                           ignores_case ? std::regex::optimize | std::regex::icase : std::regex::optimize);
    return {count_each_line(
        [regex](std::string_view line) { return std::regex_search(line.begin(), line.end(), regex); })};
  } catch (const std::regex_error&) {
    return {};
  }
}

const Entry kEntry({"std-regex", modes, true});

}  // namespace
}  // namespace rxjit::bench
