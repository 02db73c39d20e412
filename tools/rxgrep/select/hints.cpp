#include "select/hints.h"

#include <algorithm>
#include <optional>
#include <string_view>

#include "common/rule_file.h"

namespace rxgrep {
namespace {

constexpr std::string_view kBasicSyntax =
    R"(nothing matched; in Perl's syntax \| \( \{ and \+ are plain characters, so drop the backslash, or use -G)";

/// Whether an argument that is a pattern has `part`, and `regex` matches in it. Most have no such part, and
/// are spared the compile.
bool any_pattern_has(const QuerySettings& query, std::string_view part, const char* regex) {
  const auto has = [&](std::string_view pattern) {
    return pattern.find(part) != std::string_view::npos &&
           rxjit::Regex(regex, {.unicode = false}).is_match(pattern);
  };
  return std::ranges::any_of(query.patterns,
                             [&](const PatternSource& each) { return !each.is_file && has(each.text); }) ||
         std::ranges::any_of(query.required, has) || std::ranges::any_of(query.forbidden, has);
}

void check_template(const std::optional<std::string>& text, const std::string& flag, bool needs_group,
                    std::vector<std::string>& hints) {
  if (!text) return;
  for (const char* const escape : {"\\t", "\\n"}) {
    if (text->find(escape) == std::string::npos) continue;
    hints.push_back("in a template, " + std::string(escape) + " stays two characters; for a " +
                    (escape[1] == 't' ? "tab" : "line feed") + ", let the shell write it, as in $'$1" +
                    escape + "$2'");
  }
  if (needs_group && text->find('$') == std::string::npos) {
    hints.push_back("the template of " + flag +
                    " has no $, so it is the same for every match; name a group as in " + flag +
                    " '$name' or '$1', in single quotes");
  }
}

}  // namespace

std::vector<std::string> hints_before_search(const Query& query, const Settings& settings) {
  std::vector<std::string> hints = query.warnings();
  check_template(settings.output.replacement, "--replace", false, hints);
  check_template(settings.output.tally.key, "--count-by", true, hints);
  check_template(settings.output.tally.number, "--summarize", true, hints);
  const bool has_line_feeds = settings.input.has_records || settings.input.terminator != '\n';
  // Outside brackets, and not optional or negated.
  constexpr const char* kLineFeed = R"(^(?:[^\\\[]|\\.|\[\^?\]?(?:[^\\\]]|\\.)*\])*(?<!\(\?!)\\n(?:[^?*]|$))";
  if (!has_line_feeds && !settings.output.redaction &&
      settings.query.options.syntax != rxjit::Syntax::Literal &&
      any_pattern_has(settings.query, "\\n", kLineFeed))
    hints.emplace_back(
        "\\n never matches, as each line is searched alone; with --records or --record-start it matches "
        "inside a record");
  return hints;
}

std::vector<std::string> hints_after_no_match(const Query& query, const Settings& settings,
                                              bool is_watching) {
  std::vector<std::string> hints;
  const rxjit::Regex& regex = query.regex();
  const bool is_literal = regex.options().syntax == rxjit::Syntax::Literal;
  const bool has_names = !settings.query.uses_grok && !is_literal &&
                         regex.pattern().find("%{") != std::string::npos &&
                         rxjit::Regex(R"(%\{[A-Za-z_]\w*(?::[^}]+)?\})").is_match(regex.pattern());
  if (has_names) hints.emplace_back("nothing matched; %{NAME} is plain text unless --grok is given");
  if (!is_literal && tools::has_special_space(regex.pattern()) && query.rules() == nullptr)
    hints.emplace_back("nothing matched; the pattern has a no-break or other special space");
  // Between two words, \| is far more often meant as in grep than as a bar.
  const bool is_perl = regex.options().match_kind != rxjit::MatchKind::Longest;
  if (is_perl && !is_watching && any_pattern_has(settings.query, "\\|", R"(\w\\\|\w)"))
    hints.emplace_back(kBasicSyntax);
  if (!is_watching) return hints;
  const rxjit::Regex return_at_end(R"((?:\r|\\r)\$?$)");
  if (regex.options().line_end == rxjit::LineEnd::LfOrCrlf && return_at_end.is_match(regex.pattern()))
    hints.emplace_back("nothing matched; the CR of a CRLF is no part of a line, unless -U is given");
  const rxjit::Regex basic_syntax(R"((?:^|[^\\])(?:\\\\)*\\(?:\||\{\d|\(.*\\\))|[\].]\\[+?])");
  if (is_perl && basic_syntax.is_match(regex.pattern())) hints.emplace_back(kBasicSyntax);
  return hints;
}

}  // namespace rxgrep
