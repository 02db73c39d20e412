#include "query.h"

#include <algorithm>
#include <stdexcept>

#include "common/rule_file.h"
#include "common/text.h"
#include "common/whole_file.h"
#include "input/counting.h"

namespace rxgrep {
namespace {

/// As in grep, an argument holds a pattern on each of its lines.
std::vector<std::string> patterns_in(const std::string& argument) {
  return tools::split_lines(argument + '\n');
}

/// Whether it has a character outside ASCII, as itself or as an escape.
bool goes_beyond_ascii(std::string_view pattern) {
  if (std::ranges::any_of(pattern, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; }))
    return true;
  if (pattern.find("\\x") == std::string_view::npos || pattern.find("-u") != std::string_view::npos)
    return false;
  return rxjit::Regex(R"(\\x(?i:[89a-f][0-9a-f]|\{0*(?:[89a-f][0-9a-f]|[1-9a-f][0-9a-f]{2,})\}))")
      .is_match(pattern);
}

}  // namespace

std::vector<std::string> Query::expanded(std::vector<std::string> patterns) {
  if (!grok_) return patterns;
  for (std::string& pattern : patterns) {
    rxjit::GrokPattern result = grok_->expand(pattern, options_.limits, options_.syntax);
    groups_before_.push_back(is_field_.size());
    is_field_.insert(is_field_.end(), result.is_field.begin(), result.is_field.end());
    pattern = std::move(result.pattern);
    field_types_.merge(result.types);
  }
  return patterns;
}

Query::Query(const QuerySettings& settings)
    : inverts_(settings.inverts),
      options_(settings.options),
      terminator_(settings.options.line_end == rxjit::LineEnd::Nul ? '\0' : '\n'),
      grok_(settings.uses_grok ? std::optional(tools::load_grok(settings.grok_files, settings.grok_syntax))
                               : std::nullopt),
      regex_(compile_main(settings)) {
  for (const std::string& each : settings.required)
    required_.push_back(rxjit::Regex::any_of(expanded(patterns_in(each)), settings.options));
  for (const std::string& each : settings.forbidden)
    forbidden_.push_back(rxjit::Regex::any_of(expanded(patterns_in(each)), settings.options));
  is_beyond_ascii_ = settings.options.unicode && (goes_beyond_ascii(regex_.pattern()) ||
                                                  std::ranges::any_of(settings.required, goes_beyond_ascii) ||
                                                  std::ranges::any_of(settings.forbidden, goes_beyond_ascii));
}

/// Returns their patterns.
std::vector<std::string> Query::compile_rules(const QuerySettings& settings) {
  if (settings.rule_files.empty()) return {};
  tools::Rules rules = tools::read_rules(settings.rule_files);
  const auto check = [&](const std::string& pattern) {
    const rxjit::RegexSet one(expanded({pattern}), settings.options);
  };
  if (!rules.problems.empty()) rules.report_problems(check);
  for (std::size_t rule = 0; rule < rules.patterns.size(); ++rule) {
    if (rules.patterns[rule].starts_with('\t'))
      cautions_.push_back(rules.places[rule] + ": the second tab is part of the pattern");
  }
  try {
    std::vector<std::string> patterns = expanded(rules.patterns);
    rules_.emplace(patterns, settings.options);
    rule_names_ = std::move(rules.names);
    return patterns;
  } catch (const rxjit::Error& error) {
    if (error.code() != rxjit::ErrorCode::JitUnavailable) rules.report_problems(check);
    throw;
  }
}

rxjit::Regex Query::compile_main(const QuerySettings& settings) {
  std::vector<std::string> patterns = compile_rules(settings);
  std::vector<std::size_t> firsts;  // The index of each source's first pattern.
  const auto place_of = [&](std::size_t index) {
    const auto source =
        static_cast<std::size_t>(std::ranges::upper_bound(firsts, index) - firsts.begin()) - 1;
    const auto& [path, is_file] = settings.patterns[source];
    return is_file ? tools::for_terminal(path) + ':' + std::to_string(index - firsts[source] + 1) + ": " : "";
  };
  for (const auto& [text, is_file] : settings.patterns) {
    std::vector<std::string> more = expanded(is_file ? tools::read_lines(text) : patterns_in(text));
    firsts.push_back(patterns.size());
    if (const auto empty = std::ranges::find(more, "");
        is_file && empty != more.end() && settings.options.boundary == rxjit::Boundary::None) {
      cautions_.push_back(place_of(patterns.size() + static_cast<std::size_t>(empty - more.begin())) +
                          "this line is empty, so every line matches");
    }
    patterns.insert(patterns.end(), std::make_move_iterator(more.begin()),
                    std::make_move_iterator(more.end()));
  }
  const bool matches_all = patterns == std::vector<std::string>{""} &&
                           settings.options.boundary == rxjit::Boundary::None && settings.required.empty() &&
                           settings.forbidden.empty();
  can_select_nothing_ = !rules_ && (inverts_ ? matches_all : patterns.empty());
  const std::size_t main_count = patterns.size();

  try {
    rxjit::Regex regex = rxjit::Regex::any_of(patterns, settings.options);
    for (const std::string& each : settings.required)
      std::ranges::move(expanded(patterns_in(each)), std::back_inserter(patterns));
    if (!settings.required.empty()) highlighter_ = rxjit::Regex::any_of(patterns, settings.options);
    return regex;
  } catch (const rxjit::Error& error) {
    if (error.offset() == rxjit::Error::npos || error.pattern_index() >= main_count || rules_) throw;
    throw std::runtime_error(
        place_of(error.pattern_index()) + error.what() +
        (grok_ ? tools::blame_definition(*grok_, patterns[error.pattern_index()], settings.options) : ""));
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

void Query::select(std::string_view text, std::uint64_t limit, Selection& selection) const {
  std::vector<LineSpan>& lines = selection.lines;
  const auto span_of = [&](const rxjit::Match& line) {
    const std::size_t ending = line.end() == text.size() ? 0 : text[line.end()] == terminator_ ? 1 : 2;
    return LineSpan{line.start(), line.end(), line.end() + ending};
  };
  if (rules_ && !inverts_) {
    return rules_->matches_by_line(text, [&](const rxjit::Match& line, std::span<const std::size_t> ids) {
      if (selection.lines.size() >= limit || !meets_conditions(line.str())) return;
      LineSpan& span = selection.lines.emplace_back(span_of(line));
      span.first_rule = static_cast<std::uint32_t>(selection.rules.size());
      span.rule_count = static_cast<std::uint32_t>(ids.size());
      selection.rules.insert(selection.rules.end(), ids.begin(), ids.end());
    });
  }
  std::size_t next = 0;
  const auto select_up_to = [&](std::size_t end) {
    for (; next < end && lines.size() < limit; next = lines.back().next) lines.push_back(line_at(text, next));
  };
  for (const rxjit::Match line : regex_.matching_lines(text)) {
    if (!meets_conditions(line.str())) continue;
    if (inverts_) select_up_to(line.start());
    if (lines.size() >= limit) return;
    next = span_of(line).next;
    if (!inverts_) lines.push_back(span_of(line));
  }
  if (inverts_) select_up_to(text.size());
}

std::optional<std::string> Query::hint() const {
  static const rxjit::Regex kReturnAtEnd(R"((?:\r|\\r)\$?$)");
  if (regex_.options().line_end == rxjit::LineEnd::LfOrCrlf && kReturnAtEnd.is_match(regex_.pattern()))
    return "nothing matched; the CR of a CRLF is no part of a line, unless -U is given";
  static const rxjit::Regex kBasicSyntax(R"((?:^|[^\\])(?:\\\\)*\\(?:\||\{\d|\(.*\\\))|[\].]\\[+?])");
  if (regex_.options().match_kind == rxjit::MatchKind::Longest || !kBasicSyntax.is_match(regex_.pattern()))
    return std::nullopt;
  return R"(nothing matched; in Perl's syntax \| \( \{ and \+ are plain characters, so drop the backslash, or use -G)";
}

}  // namespace rxgrep
