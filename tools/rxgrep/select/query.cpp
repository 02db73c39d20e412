#include "select/query.h"

#include <algorithm>
#include <stdexcept>

#include "common/rule_file.h"
#include "common/text.h"
#include "common/whole_file.h"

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
      grok_(settings.uses_grok
                ? std::optional(tools::load_grok(settings.grok_files, settings.grok_syntax, &warnings_))
                : std::nullopt),
      regex_(compile_main(settings)),
      filter_(settings.options.multi_line ? regex_.line_filter() : regex_) {
  if (settings.record_start) record_start_ = compile_record_start(*settings.record_start);
  for (const std::string& each : settings.required)
    required_.push_back(rxjit::Regex::any_of(expanded(patterns_in(each)), settings.options));
  for (const std::string& each : settings.forbidden)
    forbidden_.push_back(rxjit::Regex::any_of(expanded(patterns_in(each)), settings.options));
  is_linear_ = regex_.is_linear() && std::ranges::all_of(required_, &rxjit::Regex::is_linear) &&
               std::ranges::all_of(forbidden_, &rxjit::Regex::is_linear);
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
  std::ranges::move(rules.warnings(), std::back_inserter(warnings_));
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
  matches_all_ = !rules_ && patterns == std::vector<std::string>{""} &&
                 settings.options.boundary == rxjit::Boundary::None && settings.required.empty() &&
                 settings.forbidden.empty();
  can_select_nothing_ = !rules_ && (inverts_ ? matches_all_ : patterns.empty());
  const std::size_t main_count = patterns.size();
  if (settings.keeps_patterns) patterns_ = patterns;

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

/// It describes the log, not what is sought, so -i, -w, -x and -F leave it alone.
rxjit::Regex Query::compile_record_start(const std::string& pattern) try {
  rxjit::Options options = options_;
  options.ignore_case = options.multi_line = options.boolean = false;
  options.boundary = rxjit::Boundary::None;
  if (options.syntax == rxjit::Syntax::Literal) options.syntax = rxjit::Syntax::Perl;
  return rxjit::Regex::any_of(expanded(patterns_in(pattern)), options);
} catch (const rxjit::Error& error) {
  throw std::runtime_error(std::string("--record-start: ") + error.what());
}

bool Query::meets_conditions(const Forms& forms) const {
  const auto matches = [&](const rxjit::Regex& regex) { return forms.match(regex); };
  return std::ranges::all_of(required_, matches) && std::ranges::none_of(forbidden_, matches);
}

}  // namespace rxgrep
