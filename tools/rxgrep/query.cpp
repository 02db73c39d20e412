#include "query.h"

#include <algorithm>
#include <stdexcept>

#include "common/decoding.h"
#include "common/text.h"
#include "input/counting.h"

namespace rxgrep {
namespace {

/// As in grep, an argument holds a pattern on each of its lines.
std::vector<std::string> patterns_in(const std::string& argument) {
  return tools::split_lines(argument + '\n');
}

bool has_high_byte(std::string_view text) {
  return std::ranges::any_of(text, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
}

}  // namespace

Query::Query(const QuerySettings& settings)
    : inverts_(settings.inverts),
      terminator_(settings.options.line_end == rxjit::LineEnd::Nul ? '\0' : '\n'),
      regex_(compile_main(settings)) {
  for (const std::string& each : settings.required)
    required_.push_back(rxjit::Regex::any_of(patterns_in(each), settings.options));
  for (const std::string& each : settings.forbidden)
    forbidden_.push_back(rxjit::Regex::any_of(patterns_in(each), settings.options));
  is_beyond_ascii_ = settings.options.unicode && (has_high_byte(regex_.pattern()) ||
                                                  std::ranges::any_of(settings.required, has_high_byte) ||
                                                  std::ranges::any_of(settings.forbidden, has_high_byte));
}

rxjit::Regex Query::compile_main(const QuerySettings& settings) {
  std::vector<std::string> patterns;
  std::vector<std::size_t> firsts;  // The index of each source's first pattern.
  const auto place_of = [&](std::size_t index) {
    const auto source =
        static_cast<std::size_t>(std::ranges::upper_bound(firsts, index) - firsts.begin()) - 1;
    const auto& [path, is_file] = settings.patterns[source];
    return is_file ? tools::for_terminal(path) + ':' + std::to_string(index - firsts[source] + 1) + ": " : "";
  };
  for (const auto& [text, is_file] : settings.patterns) {
    std::vector<std::string> more = is_file ? tools::read_lines(text) : patterns_in(text);
    firsts.push_back(patterns.size());
    if (const auto empty = std::ranges::find(more, "");
        is_file && empty != more.end() && settings.options.boundary == rxjit::Boundary::None) {
      cautions_.push_back(place_of(patterns.size() + static_cast<std::size_t>(empty - more.begin())) +
                          "this line is empty, so every line matches");
    }
    std::ranges::move(more, std::back_inserter(patterns));
  }
  const bool matches_all = patterns == std::vector<std::string>{""} &&
                           settings.options.boundary == rxjit::Boundary::None && settings.required.empty() &&
                           settings.forbidden.empty();
  can_select_nothing_ = inverts_ ? matches_all : patterns.empty();
  const std::size_t main_count = patterns.size();

  try {
    rxjit::Regex regex = rxjit::Regex::any_of(patterns, settings.options);
    for (const std::string& each : settings.required)
      std::ranges::move(patterns_in(each), std::back_inserter(patterns));
    if (!settings.required.empty()) highlighter_ = rxjit::Regex::any_of(patterns, settings.options);
    return regex;
  } catch (const rxjit::Error& error) {
    if (error.offset() == rxjit::Error::npos || error.pattern_index() >= main_count) throw;
    throw std::runtime_error(place_of(error.pattern_index()) + error.what());
  }
}

bool Query::meets_conditions(std::string_view line) const {
  const auto matches = [&](const rxjit::Regex& regex) { return regex.is_match(line); };
  return std::ranges::all_of(required_, matches) && std::ranges::none_of(forbidden_, matches);
}

std::uint64_t Query::count(std::string_view text) const {
  std::uint64_t matching = 0;
  if (required_.empty() && forbidden_.empty()) {
    matching = regex_.count_lines(text);
  } else {
    for (const rxjit::Match line : regex_.matching_lines(text))
      matching += meets_conditions(line.str()) ? 1U : 0U;
  }
  if (!inverts_ || text.empty()) return matching;
  return count_bytes(text, terminator_) + (text.back() == terminator_ ? 0 : 1) - matching;
}

LineSpan Query::line_at(std::string_view text, std::size_t start) const {
  const std::size_t end = text.find(terminator_, start);
  if (end == std::string_view::npos) return {start, text.size(), text.size()};
  const bool has_return =
      regex_.options().line_end == rxjit::LineEnd::LfOrCrlf && end > start && text[end - 1] == '\r';
  return {start, has_return ? end - 1 : end, end + 1};
}

void Query::select(std::string_view text, std::uint64_t limit, std::vector<LineSpan>& lines) const {
  std::size_t next = 0;
  const auto select_up_to = [&](std::size_t end) {
    for (; next < end && lines.size() < limit; next = lines.back().next) lines.push_back(line_at(text, next));
  };
  for (const rxjit::Match line : regex_.matching_lines(text)) {
    if (!meets_conditions(line.str())) continue;
    if (inverts_) select_up_to(line.start());
    if (lines.size() >= limit) return;
    next = line.end() == text.size() ? text.size() : line.end() + (text[line.end()] == terminator_ ? 1 : 2);
    if (!inverts_) lines.push_back({line.start(), line.end(), next});
  }
  if (inverts_) select_up_to(text.size());
}

std::optional<std::string> Query::hint() const {
  static const rxjit::Regex kBasicSyntax(R"((?:^|[^\\])(?:\\\\)*\\(?:\||\{\d|\(.*\\\))|[\].]\\[+?])");
  if (regex_.options().syntax != rxjit::Syntax::Perl || !kBasicSyntax.is_match(regex_.pattern()))
    return std::nullopt;
  return R"(nothing matched; in Perl's syntax \| \( \{ and \+ are plain characters, so drop the backslash, or use -G)";
}

}  // namespace rxgrep
