// The engines in a race. Each file that defines some enters them, so a peer is optional at build time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rxjit::bench {

enum class Task : std::uint8_t {
  CountLines,  ///< The matching lines of a buffer.
  FindAll,     ///< The sum of the start and end of each match in a buffer, with `^` and `$` at each line.
  IsMatch,     ///< The matching lines, with a call for each.
  Captures,    ///< The sum of the sizes of all groups, with a call for each line.
  Rules,  ///< Over the lines of a buffer, the sum of one plus the id of each matching rule. The pattern is a
          ///< rule a line.
  FirstRules,  ///< The same for the first line, from the patterns on.
  Construct,   ///< Whether the first line matches, with a new regex.
};

struct Input {
  std::string_view text;
  std::vector<std::string_view> lines;
};

/// Does a task, and returns a number that shows whether it did so rightly.
using Job = std::function<std::size_t(const Input&)>;

struct Contender {
  std::string name;
  /// Each way in which it can do the task. The fastest that gives the right answer runs.
  std::function<std::vector<Job>(Task task, const std::string& pattern)> modes;
  /// Too slow for memory to matter, so one copy of a corpus is enough.
  bool is_slow = false;
  bool warms_up = false;
  bool is_ours = false;
};

[[nodiscard]] std::vector<Contender>& contenders();

struct Entry {
  explicit Entry(Contender contender) noexcept { contenders().push_back(std::move(contender)); }
};

[[nodiscard]] Job count_each_line(const auto& is_match) {
  return [is_match](const Input& input) {
    std::size_t count = 0;
    for (const std::string_view line : input.lines) count += is_match(line) ? 1U : 0U;
    return count;
  };
}

struct Found {
  std::size_t start = std::string_view::npos;
  std::size_t end = 0;
};

/// The modes for an engine that has only `find(text, from)` and `is_match(text)`.
[[nodiscard]] std::vector<Job> modes_by_search(Task task, const auto& find, const auto& is_match) {
  constexpr std::size_t kNone = std::string_view::npos;
  if (task == Task::IsMatch) return {count_each_line(is_match)};
  if (task == Task::FindAll) {
    return {[find](const Input& input) {
      std::size_t sum = 0;
      for (Found match = find(input.text, 0); match.start != kNone; match = find(input.text, match.end)) {
        sum += match.start + match.end;
      }
      return sum;
    }};
  }
  const auto skipping = [find](const Input& input) {
    std::size_t count = 0;
    for (Found match = find(input.text, 0); match.start != kNone; ++count) {
      match = find(input.text, input.text.find('\n', match.end) + 1);
    }
    return count;
  };
  const auto splitting = [is_match](const Input& input) {
    std::size_t count = 0;
    for (std::size_t at = 0, end = 0; at < input.text.size(); at = end + 1) {
      end = input.text.find('\n', at);
      count += is_match(input.text.substr(at, end - at)) ? 1U : 0U;
    }
    return count;
  };
  return {skipping, splitting};
}

}  // namespace rxjit::bench
