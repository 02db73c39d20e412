#include "common/rule_file.h"

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

#include "common/text.h"
#include "common/whole_file.h"

namespace tools {
namespace {

bool ends_in_space(std::string_view pattern) {
  return (pattern.ends_with(' ') || pattern.ends_with('\t')) && !pattern.ends_with("\\ ");
}

/// About the blanks of a `pattern` that is a rule or a definition, as `kind` says.
void warn_of_blanks(const std::string& place, const char* kind, std::string_view pattern,
                    bool may_end_in_space, std::vector<std::string>& warnings) {
  const bool is_special = has_special_space(pattern);
  if (!is_special && (may_end_in_space || !ends_in_space(pattern))) return;
  warnings.push_back(place + ": warning: the " + kind +
                     (is_special                ? " has a no-break or other special space"
                      : pattern.ends_with('\t') ? " ends in a tab"
                                                : " ends in a space") +
                     ", which a line must have too; if that is meant, put it in brackets");
}

/// What shows that a rule was saved as a table's row, and is not what its writer meant. Null if nothing does.
const char* sign_of_spreadsheet(std::string_view name, std::string_view pattern) {
  const auto is_quoted = [](std::string_view text) { return text.starts_with('"') && text.ends_with('"'); };
  if (is_quoted(name) && is_quoted(pattern)) return "the quotes are part of the name and of the pattern";
  if (name.find('\\') != std::string_view::npos) return "the name looks like a pattern; the name comes first";
  const std::size_t tab = pattern.find('\t');
  const bool is_column =
      tab < pattern.size() - 1 && pattern.rfind('[', tab) + 1 <= pattern.rfind(']', tab) + 1;
  return is_column ? R"(the second tab is part of the pattern; if that is meant, write \t)" : nullptr;
}

}  // namespace

bool has_special_space(std::string_view pattern) {
  if (std::ranges::all_of(pattern, [](unsigned char byte) { return byte < 0x80; })) return false;
  static const rxjit::Regex kOutsideBrackets(
      R"(^(?:[^\\\[]|\\.|\[\^?\]?(?:[^\\\]]|\\.)*\])*?[\x{A0}\x{2007}\x{2009}\x{202F}\x{200B}\x{3000}])",
      {.match_invalid_utf8 = true});
  return kOutsideBrackets.is_match(pattern);
}

Rules read_rules(std::span<const std::string> paths) {
  Rules rules;
  std::unordered_map<std::string, std::size_t> known;
  for (const std::string& path : paths) {
    std::size_t number = 0;
    for (const std::string& line : read_lines(path)) {
      const std::string place = for_terminal(path) + ':' + std::to_string(++number);
      const std::size_t start = line.find_first_not_of(" \t");
      if (start == std::string::npos || line[start] == '#') continue;
      const std::size_t tab = line.find('\t');
      if (tab == std::string::npos || tab < start || tab + 1 == line.size()) {
        rules.problems.emplace_back(rules.names.size(), place + ": expected a name, a tab and a pattern");
      } else if (const auto [first, is_new] = known.try_emplace(line.substr(0, tab), rules.names.size());
                 !is_new) {
        rules.problems.emplace_back(rules.names.size(), place + ": the name " + for_terminal(first->first) +
                                                            " is already used at " +
                                                            rules.places[first->second]);
      } else {
        rules.names.push_back(first->first);
        rules.patterns.push_back(line.substr(tab + 1));
        rules.places.push_back(place);
      }
    }
  }
  return rules;
}

std::vector<std::string> Rules::warnings() const {
  // Rules that are made from message templates often stop before a field. A slip is in a few rules, or in
  // most.
  constexpr std::size_t kMinHabit = 10;
  const auto spaced = static_cast<std::size_t>(std::ranges::count_if(patterns, ends_in_space));
  const bool is_meant = spaced >= kMinHabit && 2 * spaced < patterns.size();
  std::vector<std::string> found;
  for (std::size_t rule = 0; rule < patterns.size(); ++rule) {
    warn_of_blanks(places[rule], "rule", patterns[rule], is_meant, found);
    if (const char* const sign = sign_of_spreadsheet(names[rule], patterns[rule]))
      found.push_back(places[rule] + ": warning: " + sign);
  }
  return found;
}

void Rules::report_problems(const std::function<void(const std::string&)>& check) const {
  std::string report;
  auto problem = problems.begin();
  for (std::size_t rule = 0; rule <= patterns.size(); ++rule) {
    for (; problem != problems.end() && problem->first == rule; ++problem) report += '\n' + problem->second;
    try {
      if (rule < patterns.size()) check(patterns[rule]);
    } catch (const std::exception& error) {
      report += '\n' + places[rule] + ": " + error.what();
    }
  }
  if (!report.empty()) throw std::runtime_error("the rules have errors:" + report);
}

rxjit::Grok load_grok(std::span<const std::string> paths, rxjit::Syntax syntax,
                      std::vector<std::string>* warnings) {
  rxjit::Grok grok;
  for (const std::string& path : paths) {
    for (const std::filesystem::path& file : rxjit::Grok::files_in(path)) {
      const std::string text = read_text_file(file);
      try {
        grok.load(text, syntax);
      } catch (const rxjit::Error& error) {
        throw error_in_file(file.string(), error);
      }
      std::size_t number = 0;
      for (const std::string& line : split_lines(warnings != nullptr ? text : "")) {
        const std::string place = for_terminal(file.string()) + ':' + std::to_string(++number);
        const std::size_t start = line.find_first_not_of(" \t");
        if (start != std::string::npos && line[start] != '#')
          warn_of_blanks(place, "definition", line, false, *warnings);
      }
    }
  }
  return grok;
}

std::string blame_definition(const rxjit::Grok& grok, std::string_view expanded,
                             const rxjit::Options& options) {
  std::string blame;
  std::size_t least_size = std::string::npos;
  for (const auto& [name, definition] : grok.definitions()) {
    std::string body;
    try {
      body = grok.expand("%{" + name + "}", options.limits).pattern;
    } catch (const rxjit::Error&) {
      continue;  // Had it been used, nothing would have expanded.
    }
    // Without its flag and the brackets around it, which depend on where it is used.
    std::string_view bare = std::string_view(body).substr(body.find("(?:") + 3);
    const bool is_in_dialect = bare.starts_with("(*oniguruma:");
    bare =
        bare.substr(0, bare.size() - (is_in_dialect ? 1 : 0)).substr(is_in_dialect ? bare.find(':') + 1 : 0);
    if (bare.size() >= least_size || expanded.find(bare) == std::string_view::npos ||
        rxjit::Regex::compile(body, {.unicode = options.unicode,
                                     .limits = options.limits,
                                     .allow_backtracking = options.allow_backtracking}))
      continue;
    least_size = bare.size();
    blame = "\n  that comes from the grok definition " + name + ' ' + for_terminal(definition);
  }
  return blame;
}

}  // namespace tools
